import { anyOf, js, literal } from '../codegen/code';
import { listChoices } from '../errors/preview';
import { integerDigits, parseNumber } from '../formats/numbers';
import type { Builder } from '../schema/builder';
import type { EnumSchema, LiteralSchema, LiteralValue } from '../schema/scalars';
import { stringFastDump } from '../serialization/fast-dumps';
import { scalarSerializer } from '../serialization/infer';
import type { FastDump, Serializer } from '../serialization/serializer';
import type { ValidationState } from '../validation/state';
import { type FastCheck, Validator } from '../validation/validator';
import { readBoolean, readCheckbox } from './boolean';
import type { Kind } from './kind';

/** Beyond this many values, one lookup is faster than comparing with each. */
const MAX_COMPARISONS = 8;

function fastCheckOf(values: readonly LiteralValue[]): FastCheck {
  // Zero is left to the interpreter, which normalizes -0 to 0.
  const nonZero = values.filter((value) => value !== 0);
  return (input, bindings) =>
    nonZero.length > MAX_COMPARISONS
      ? js`${bindings.constant(new Set(nonZero))}.has(${input})`
      : anyOf(nonZero.map((value) => js`${input} === ${literal(value)}`));
}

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
  const test = fastCheckOf(values);
  let fastDump: FastDump | undefined;
  if (values.every((value) => typeof value === 'string')) {
    const needEscapes = values.some((value) => JSON.stringify(value) !== `"${value}"`);
    fastDump = needEscapes ? { ...stringFastDump, test } : { test, text: (value) => value, quoted: true };
  } else if (values.every((value) => typeof value === 'boolean' || Number.isFinite(value))) {
    fastDump = { test, text: (value) => value };
  }
  return scalarSerializer(listChoices(values), (value) => choices.has(value), builder, fastDump);
}

const byValue = (values: readonly LiteralValue[]): Map<unknown, LiteralValue> =>
  new Map(values.map((value) => [value, value]));

/** Accepts one of a fixed list of values, without coercion. */
export const literalKind: Kind<LiteralSchema> = {
  validator({ values }) {
    const choices = byValue(values);
    const ctx = { expected: listChoices(values) };
    return new Validator(
      `literal[${values.map((value) => listChoices([value])).join(',')}]`,
      (input, state) => {
        const choice = choices.has(input) ? input : decodeChoice(choices, input, state);
        return choice === undefined ? state.fail('literal_error', input, ctx) : choices.get(choice);
      },
      fastCheckOf(values),
    );
  },
  serializer: choiceSerializer,
};

/** Accepts one of an enum's values. Lax mode also converts strings, booleans and bigints to numeric values. */
export const enumKind: Kind<EnumSchema> = {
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
      fastCheckOf(values),
    );
  },
  serializer: choiceSerializer,
};
