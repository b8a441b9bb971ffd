import { withBlanks } from '../forms/blanks';
import { indexedLists, splitItems } from '../forms/lists';
import { booleanRule, type OptionRule } from '../options/rules';
import type { ArraySchema } from '../schema/containers';
import { ANY } from '../schema/scalars';
import { dumpItems } from '../serialization/containers';
import { wrongType } from '../serialization/infer';
import { fitOfAll, NO_FIT, Serializer } from '../serialization/serializer';
import { checkSize, itemsOf, validateItems } from '../validation/items';
import { isLastMemberTruncated } from '../validation/partial-json';
import { findRepeats } from '../validation/repeats';
import { INVALID, type ValidationState } from '../validation/state';
import { type Validate, Validator } from '../validation/validator';
import { untypedItemValidator } from './any';
import { containerRules } from './constraints';
import type { Kind } from './kind';

/** Reports repeated items. `keptIndexes` gives the index in `items` of each result, since `onError` can omit some. */
function checkUnique(
  result: unknown[],
  items: readonly unknown[],
  keptIndexes: readonly number[],
  state: ValidationState,
): unknown {
  // Skip the truncated last item of partial JSON, which may still turn out to be different.
  const finished =
    isLastMemberTruncated(items, state) && keptIndexes.at(-1) === items.length - 1 ? result.slice(0, -1) : result;
  const repeats = findRepeats(finished, state, state.maxErrors + 1);
  if (repeats === INVALID) return repeats;
  for (const repeat of repeats) {
    const index = keptIndexes[repeat]!;
    state.fail('unique_items', items[index]);
    state.label(state.issues.length - 1, index);
  }
  return repeats.size > 0 ? INVALID : result;
}

const separatorRule: OptionRule = [(value) => typeof value === 'string' && value !== '', "a text such as ','"];

/** Validates and dumps arrays. In lax mode, other iterables such as sets are converted. */
export const arrayKind: Kind<ArraySchema> = {
  constraints: { ...containerRules, uniqueItems: booleanRule, separator: separatorRule },
  scalarInput: 'none',
  ignoresRounding: ({ items }) => items !== undefined,
  validator(schema, builder) {
    const { maxLength = Infinity, failFast = false, uniqueItems = false, separator } = schema;
    const strict = builder.isStrict(schema);
    const { items: itemSchema = ANY } = schema;
    const items = itemSchema.type === 'any' ? untypedItemValidator() : builder.build(itemSchema);
    const label = `list[${items.label}]`;
    const interpret: Validate = (input, state) => {
      let given = Array.isArray(input) ? (input as unknown[]) : itemsOf(input, strict, maxLength, state);
      if (given === undefined) return state.fail('list_type', input);
      // In a form, an array holds the texts of a repeated name. Elsewhere, as in settings, it holds finished items.
      if (separator !== undefined && state.mode === 'strings' && (state.isForm || typeof input === 'string'))
        given = splitItems(given, separator);
      // Check the maximum length first, to avoid validating the items of an oversized array.
      if (given.length > maxLength && !checkSize(schema, given.length, 'List', input, state)) return INVALID;
      const keptIndexes = uniqueItems ? [] : undefined;
      // A blank value on its own is not an item but a hidden input, which the field handles.
      const isPositional = state.isForm && (given.length > 1 || given[0] !== '' || indexedLists.has(given));
      const member = isPositional ? withBlanks(items, itemSchema, state) : items;
      const result = validateItems(given, member, failFast, state, keptIndexes);
      if (result === INVALID || !checkSize(schema, result.length, 'List', input, state)) return INVALID;
      return keptIndexes ? checkUnique(result, given, keptIndexes, state) : result;
    };
    return new Validator(label, interpret, uniqueItems || separator ? undefined : { form: 'array', schema, items });
  },
  serializer(schema, builder) {
    const items = builder.build(schema.items ?? ANY);
    const otherwise = wrongType('an array', builder, schema);
    const serializerAt = (): Serializer => items;
    return new Serializer(
      (value, state, filter) =>
        Array.isArray(value) ? dumpItems(value, serializerAt, state, filter) : otherwise(value, state, filter),
      (value, levels) => (Array.isArray(value) ? fitOfAll(value, items, levels) : NO_FIT),
      { form: 'array', items },
    );
  },
};
