import { anyOf, js, literal } from '../codegen/code';
import { listChoices } from '../errors/preview';
import { integerDigits, parseNumber } from '../formats/numbers';
import type { Builder } from '../schema/builder';
import type { EnumSchema, LiteralSchema, LiteralValue } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { stringLeaf } from '../serialization/leaves';
import type { Leaf, Serializer } from '../serialization/serializer';
import type { ValidationState } from '../validation/state';
import { type FastCheck, Validator } from '../validation/validator';
import { readBoolean } from './boolean';
import type { Kind } from './kind';

/** Beyond this many values, one lookup is faster than comparing with each. */
const MOST_COMPARISONS = 8;

function fastCheckOf(values: readonly LiteralValue[]): FastCheck {
  // Zero is left to the interpreter, which turns -0 into it.
  const guarded = values.filter((value) => value !== 0);
  return (input, bindings) =>
    guarded.length > MOST_COMPARISONS
      ? js`${bindings.constant(new Set(guarded))}.has(${input})`
      : anyOf(guarded.map((value) => js`${input} === ${literal(value)}`));
}

/** The number that is written with these digits. JSON writes 1e20 in full, which then reads as a bigint. */
const numberSpelledAs = (digits: bigint): number | undefined =>
  String(Number(digits)) === String(digits) ? Number(digits) : undefined;

/** The key of `choices` that the input stands for, where its source cannot write that key as it is. */
export function spelledChoice(choices: ReadonlyMap<unknown, unknown>, input: unknown, state: ValidationState): unknown {
  let meanings: unknown[] = [];
  if (typeof input === 'string' && state.textual) {
    const digits = input.length < 100 ? integerDigits(input) : undefined;
    meanings = [digits && BigInt(digits), parseNumber(input), readBoolean(input)];
  } else if (state.mode === 'json' && Number.isSafeInteger(input)) {
    meanings = [BigInt(input as number)];
  } else if (state.mode === 'json' && typeof input === 'bigint') {
    meanings = [numberSpelledAs(input)];
  }
  return meanings.find((meaning) => meaning !== undefined && choices.has(meaning));
}

function choiceSerializer({ values }: LiteralSchema | EnumSchema, builder: Builder<Serializer>): Serializer {
  const choices = new Set<unknown>(values);
  const test = fastCheckOf(values);
  let leaf: Leaf | undefined;
  if (values.every((value) => typeof value === 'string')) {
    const needEscapes = values.some((value) => JSON.stringify(value) !== `"${value}"`);
    leaf = needEscapes ? { ...stringLeaf, test } : { test, text: (value) => value, quoted: true };
  } else if (values.every((value) => typeof value === 'boolean' || Number.isFinite(value))) {
    leaf = { test, text: (value) => value };
  }
  return scalarSerializer(listChoices(values), (value) => choices.has(value), builder, leaf);
}

const byValue = (values: readonly LiteralValue[]): Map<unknown, LiteralValue> =>
  new Map(values.map((value) => [value, value]));

export const literalKind: Kind<LiteralSchema> = {
  validator({ values }) {
    const choices = byValue(values);
    const ctx = { expected: listChoices(values) };
    return new Validator(
      `literal[${values.map((value) => listChoices([value])).join(',')}]`,
      (input, state) => {
        const choice = choices.has(input) ? input : spelledChoice(choices, input, state);
        return choice === undefined ? state.fail('literal_error', input, ctx) : choices.get(choice);
      },
      fastCheckOf(values),
    );
  },
  serializer: choiceSerializer,
};

export const enumKind: Kind<EnumSchema> = {
  validator(schema, builder) {
    const { values, name } = schema;
    const strict = builder.isStrict(schema);
    const choices = byValue(values);
    const ctx = { expected: listChoices(values) };
    const coerce = (input: unknown, state: ValidationState): unknown => {
      if (typeof input === 'bigint') {
        const choice = choices.get(numberSpelledAs(input));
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
