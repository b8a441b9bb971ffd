import { commaMessage, integerDigits, MAX_INTEGER_DIGITS } from '../formats/numbers';
import type { BigintSchema, IntSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { Serializer } from '../serialization/serializer';
import { hasBounds, numberCheck } from '../validation/bounds';
import { type Invalid, INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { boundRules, numberRules, strictRules } from './constraints';
import type { Kind } from './kind';

/**
 * Converts an input to an integer. A number outside the safe range is rejected, as it may already have been rounded.
 */
function readInteger(
  input: unknown,
  strict: boolean,
  state: ValidationState,
  isWireForm = false,
): number | bigint | Invalid {
  if (typeof input === 'bigint') return input;
  if (typeof input === 'number') {
    // Adding zero turns -0 into 0.
    if (Number.isSafeInteger(input)) return input + 0;
    if (Number.isInteger(input)) return state.fail('int_parsing_size', input);
    if (!state.mayCoerce(strict)) return state.fail('int_type', input);
    return state.fail(Number.isFinite(input) ? 'int_from_float' : 'finite_number', input);
  }
  if (typeof input === 'boolean' && state.mayCoerce(strict)) return Number(input);
  if (typeof input !== 'string' || !(isWireForm || state.mayReadText(strict))) return state.fail('int_type', input);
  const digits = integerDigits(input);
  if (digits === undefined) return state.report('int_parsing', input, undefined, commaMessage(input));
  if (digits.length < 16) return Number(digits) + 0;
  return digits.replace(/^[+-]/, '').length > MAX_INTEGER_DIGITS
    ? state.fail('int_parsing_size', input)
    : BigInt(digits);
}

/** Validates safe integers. Lax mode also accepts integer strings, booleans and bigints. */
export const intKind: Kind<IntSchema> = {
  constraints: numberRules,
  scalarInput: 'other',
  ignoresRounding: () => true,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const check = numberCheck(schema);
    return new Validator(
      hasBounds(schema) ? 'constrained-int' : 'int',
      (input, state) => {
        const value = readInteger(input, strict, state);
        if (typeof value === 'number') return check(value, input, state);
        if (value === INVALID) return value;
        if (!Number.isSafeInteger(Number(value))) return state.fail('int_parsing_size', input);
        if (value === input && !state.mayCoerce(strict)) return state.fail('int_type', input);
        return check(Number(value), input, state);
      },
      { form: 'number', isInteger: true, bounds: schema },
    );
  },
  serializer: (_, builder) =>
    scalarSerializer('an integer', Number.isInteger, builder, { form: 'scalar', type: 'integer' }),
};

const isInteger = (value: unknown): boolean => typeof value === 'bigint' || Number.isSafeInteger(value);

/** Validates integers of any size into a `bigint`. */
export const bigintKind: Kind<BigintSchema> = {
  constraints: {
    ...strictRules,
    ...boundRules([isInteger, 'a bigint or an integer']),
    multipleOf: [(value) => isInteger(value) && (value as number) > 0, 'a positive integer'],
    json: [(value) => value === 'string', "'string'"],
  },
  scalarInput: 'other',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const check = numberCheck(schema);
    return new Validator(hasBounds(schema) ? 'constrained-int' : 'int', (input, state) => {
      // JSON has no bigint syntax, so strict mode accepts from JSON what a dump writes: a number, or else a string.
      const isWireForm = typeof input === (schema.json ?? 'number');
      if (isWireForm ? !state.mayReadWireForm(strict) : typeof input === 'number' && !state.mayCoerce(strict))
        return state.fail('int_type', input);
      const value = readInteger(input, strict, state, isWireForm);
      return value === INVALID ? value : check(BigInt(value), input, state);
    });
  },
  serializer({ json }, builder) {
    const isBigint = (value: unknown): value is bigint => typeof value === 'bigint';
    const usual = scalarSerializer('a bigint', isBigint, builder, { form: 'scalar', type: 'bigint' });
    if (json === undefined) return usual;
    return new Serializer(
      (value, state, filter) => (state.json && isBigint(value) ? String(value) : usual.dump(value, state, filter)),
      usual.fit,
    );
  },
};
