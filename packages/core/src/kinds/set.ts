import { isSet } from '../base/objects';
import type { SetSchema } from '../schema/containers';
import { ANY } from '../schema/scalars';
import { dumpItems } from '../serialization/containers';
import { wrongType } from '../serialization/infer';
import { fitOfAll, NO_FIT, Serializer } from '../serialization/serializer';
import { checkSize, iterableOf } from '../validation/items';
import { OMITTED, validateMember } from '../validation/path-tracker';
import { repeatTest } from '../validation/repeats';
import { INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import { containerRules } from './constraints';
import type { Kind } from './kind';

/** Validates items into a `Set`, removing duplicates by value. Its JSON form is an array. */
export const setKind: Kind<SetSchema> = {
  constraints: containerRules,
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const items = builder.build(schema.items ?? ANY);
    return new Validator(`set[${items.label}]`, (input, state) => {
      const isComplete = isSet(input) || (Array.isArray(input) && state.mayReadWireForm(strict));
      const source = isComplete ? (input as Iterable<unknown>) : iterableOf(input, strict, state);
      if (source === undefined) return state.fail('set_type', input);
      if (!isSet(input)) state.markCompatible();
      if (!state.enter()) return INVALID;
      const isRepeat = repeatTest(state);
      const result = new Set<unknown>();
      let index = -1;
      let failures = 0;
      for (const item of source) {
        const value = validateMember(items, item, input, ++index, state);
        if (value === INVALID && state.recover()) continue;
        const repeats = value === INVALID ? value : value === OMITTED || isRepeat(value);
        if (repeats === false) result.add(value);
        if (repeats === INVALID) {
          failures++;
          if (state.locate(index) || schema.failFast === true) break;
        }
        // Stop as soon as the set is known to be too large. A generator may be endless, even if its items are invalid.
        if (result.size + (isComplete ? 0 : failures) > (schema.maxLength ?? Infinity)) break;
      }
      state.depth--;
      if (failures > 0) return INVALID;
      // The items that were not read count as distinct.
      const unread = isComplete ? (isSet(input) ? input.size : (input as unknown[]).length) - index - 1 : 0;
      return checkSize(schema, result.size + unread, 'Set', input, state) ? result : INVALID;
    });
  },
  serializer(schema, builder) {
    const items = builder.build(schema.items ?? ANY);
    const otherwise = wrongType('a Set', builder, schema);
    return new Serializer(
      (value, state, filter) => {
        if (!isSet(value)) return otherwise(value, state, filter);
        const dumped = dumpItems([...value], () => items, state, filter);
        return state.json ? dumped : new Set(dumped);
      },
      (value, levels) => (isSet(value) ? fitOfAll(value, items, levels) : NO_FIT),
    );
  },
};
