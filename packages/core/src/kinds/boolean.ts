import type { BooleanSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { COERCED, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { strictRules } from './constraints';
import type { Kind } from './kind';

export function readBoolean(text: string): boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^(?:true|yes|on|[ty1])$/i.test(text) ? true : /^(?:false|no|off|[fn0])$/i.test(text) ? false : undefined;
}

/**
 * Reads a checkbox that has a hidden input of the same name. When it is checked, the browser sends both values, in
 * either order. Returns `undefined` if the input is not such a pair.
 */
export function readCheckbox(input: unknown, state: ValidationState): boolean | undefined {
  if (!Array.isArray(input) || input.length !== 2 || !state.isForm) return undefined;
  const values = input.map((text) => (typeof text === 'string' ? text !== '' && readBoolean(text) : undefined));
  if (values.includes(undefined)) return undefined;
  // In a union, a member that takes the pair as a list is the better match.
  state.exactness = COERCED;
  return values.includes(true);
}

function convert(input: unknown, strict: boolean, state: ValidationState): unknown {
  if (Array.isArray(input)) return readCheckbox(input, state) ?? state.fail('bool_type', input);
  if (typeof input === 'string' && state.mayReadText(strict))
    return readBoolean(input) ?? state.fail('bool_parsing', input);
  const number = typeof input === 'bigint' ? Number(input) : input;
  if (!Number.isInteger(number) || Math.abs(number as number) >= 2 ** 63 || !state.mayCoerce(strict))
    return state.fail('bool_type', input);
  return number === 0 || number === 1 ? number === 1 : state.fail('bool_parsing', input);
}

/** Validates booleans. Lax mode also accepts 0, 1 and strings such as `'yes'` or `'off'`. */
export const booleanKind: Kind<BooleanSchema> = {
  constraints: strictRules,
  scalarInput: 'other',
  ignoresRounding: () => true,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    return new Validator(
      'bool',
      (input, state) => (typeof input === 'boolean' ? input : convert(input, strict, state)),
      { form: 'boolean' },
    );
  },
  serializer: (_, builder) =>
    scalarSerializer('a boolean', (value) => typeof value === 'boolean', builder, { form: 'scalar', type: 'boolean' }),
};
