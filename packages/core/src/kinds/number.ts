import { commaMessage, parseNumber } from '../formats/numbers';
import { booleanRule } from '../options/rules';
import type { NumberSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { hasBounds, numberCheck } from '../validation/bounds';
import { type Invalid, INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { numberRules } from './constraints';
import type { Kind } from './kind';

function convert(input: unknown, strict: boolean, state: ValidationState): number | Invalid {
  if (typeof input === 'string' && state.mayReadText(strict)) {
    return parseNumber(input) ?? state.report('float_parsing', input, undefined, commaMessage(input));
  }
  if (typeof input === 'bigint' && state.mayReadWireForm(strict)) {
    state.markCompatible();
    return Number(input);
  }
  return typeof input === 'boolean' && state.mayCoerce(strict) ? Number(input) : state.fail('float_type', input);
}

/** Validates numbers, which must be finite unless `allowInfNan` is set. Lax mode also accepts strings and booleans. */
export const numberKind: Kind<NumberSchema> = {
  constraints: { ...numberRules, allowInfNan: booleanRule },
  scalarInput: 'other',
  ignoresRounding: ({ allowInfNan }) => allowInfNan !== true,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const allowInfNan = schema.allowInfNan ?? builder.config.allowInfNan ?? false;
    const check = numberCheck(schema);
    return new Validator(
      hasBounds(schema) ? 'constrained-float' : 'float',
      (input, state) => {
        const value = typeof input === 'number' ? input : convert(input, strict, state);
        if (value === INVALID) return value;
        return allowInfNan || Number.isFinite(value) ? check(value, input, state) : state.fail('finite_number', input);
      },
      { form: 'number', isInteger: false, bounds: schema },
    );
  },
  serializer: (_, builder) =>
    scalarSerializer('a number', (value) => typeof value === 'number', builder, { form: 'scalar', type: 'number' }),
};
