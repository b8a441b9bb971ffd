import { listChoices } from '../errors/preview';
import { integerDigits, parseNumber } from '../formats/numbers';
import type { Builder } from '../schema/builder';
import type { EnumSchema, LiteralSchema, LiteralValue } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import type { Serializer } from '../serialization/serializer';
import type { ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { readBoolean, readCheckbox } from './boolean';
import { strictRules } from './constraints';
import type { Kind } from './kind';

/** The number that prints as these digits, if any. JSON writes 1e20 in full, and it is then parsed as a bigint. */
const numberWithDigits = (digits: bigint): number | undefined =>
  String(Number(digits)) === String(digits) ? Number(digits) : undefined;

/**
 * Finds the key of `choices` that the input encodes, for sources that cannot represent the key's type: `'1'` for 1 in a
 * query string, or 1 for `1n` in JSON.
 */
export function decodeChoice(choices: ReadonlyMap<unknown, unknown>, input: unknown, state: ValidationState): unknown {
  let meanings: unknown[] = [];
  if (typeof input === 'string' && state.textual) {
    const digits = input.length < 100 ? integerDigits(input) : undefined;
    meanings = [digits && BigInt(digits), parseNumber(input), readBoolean(input)];
  } else if (Array.isArray(input)) {
    meanings = [readCheckbox(input, state)];
  } else if (state.mode === 'json' && Number.isSafeInteger(input)) {
    meanings = [BigInt(input as number)];
  } else if (state.mode === 'json' && typeof input === 'bigint') {
    meanings = [numberWithDigits(input)];
  }
  return meanings.find((meaning) => meaning !== undefined && choices.has(meaning));
}

function choiceSerializer({ values }: LiteralSchema | EnumSchema, builder: Builder<Serializer>): Serializer {
  const choices = new Set<unknown>(values);
  return scalarSerializer(listChoices(values), (value) => choices.has(value), builder, { form: 'choice', values });
}

const hasOnlySafeValues = ({ values }: LiteralSchema | EnumSchema): boolean =>
  values.every((value) => typeof value === 'string' || Number.isSafeInteger(Number(value)));

const byValue = (values: readonly LiteralValue[]): Map<unknown, LiteralValue> =>
  new Map(values.map((value) => [value, value]));

/** Accepts one of a fixed list of values, without coercion. */
export const literalKind: Kind<LiteralSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: hasOnlySafeValues,
  validator({ values }) {
    const choices = byValue(values);
    const ctx = { expected: listChoices(values) };
    return new Validator(
      `literal[${values.map((value) => listChoices([value])).join(',')}]`,
      (input, state) => {
        const choice = choices.has(input) ? input : decodeChoice(choices, input, state);
        return choice === undefined ? state.fail('literal_error', input, ctx) : choices.get(choice);
      },
      { form: 'choice', values },
    );
  },
  serializer: choiceSerializer,
};

/** Accepts one of an enum's values. Lax mode also converts strings, booleans and bigints to numeric values. */
export const enumKind: Kind<EnumSchema> = {
  constraints: strictRules,
  scalarInput: 'none',
  ignoresRounding: hasOnlySafeValues,
  validator(schema, builder) {
    const { values, name } = schema;
    const strict = builder.isStrict(schema);
    const choices = byValue(values);
    const ctx = { expected: listChoices(values) };
    const coerce = (input: unknown, state: ValidationState): unknown => {
      if (typeof input === 'bigint') {
        const choice = choices.get(numberWithDigits(input));
        return choice !== undefined && (state.mode === 'json' || state.mayCoerce(strict)) ? choice : undefined;
      }
      const isText = typeof input === 'string';
      const number = isText ? parseNumber(input) : typeof input === 'boolean' ? Number(input) : undefined;
      return choices.has(number) && (isText ? state.mayReadText(strict) : state.mayCoerce(strict))
        ? choices.get(number)
        : undefined;
    };
    return new Validator(
      name === undefined ? 'enum' : `enum[${name}]`,
      (input, state) => choices.get(input) ?? coerce(input, state) ?? state.fail('enum', input, ctx),
      { form: 'choice', values },
    );
  },
  serializer: choiceSerializer,
};
