import { js } from '../codegen/code';
import type { BooleanSchema } from '../schema/scalars';
import { booleanFastDump } from '../serialization/fast-dumps';
import { scalarSerializer } from '../serialization/infer';
import type { ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

export function readBoolean(text: string): boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^(?:true|yes|on|[ty1])$/i.test(text) ? true : /^(?:false|no|off|[fn0])$/i.test(text) ? false : undefined;
}

function convert(input: unknown, strict: boolean, state: ValidationState): unknown {
  if (typeof input === 'string' && state.mayReadText(strict))
    return readBoolean(input) ?? state.fail('bool_parsing', input);
  const number = typeof input === 'bigint' ? Number(input) : input;
  if (!Number.isInteger(number) || Math.abs(number as number) >= 2 ** 63 || !state.mayCoerce(strict))
    return state.fail('bool_type', input);
  return number === 0 || number === 1 ? number === 1 : state.fail('bool_parsing', input);
}

/** Validates booleans. Lax mode also accepts 0, 1 and strings such as `'yes'` or `'off'`. */
export const booleanKind: Kind<BooleanSchema> = {
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    return new Validator(
      'bool',
      (input, state) => (typeof input === 'boolean' ? input : convert(input, strict, state)),
      (input) => js`typeof ${input} === 'boolean'`,
    );
  },
  serializer: (_, builder) =>
    scalarSerializer('a boolean', (value) => typeof value === 'boolean', builder, booleanFastDump),
};
