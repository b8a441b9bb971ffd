import { isSet } from '../base/objects';
import type { SetSchema } from '../schema/containers';
import { ANY } from '../schema/scalars';
import { dumpItems } from '../serialization/containers';
import { wrongType } from '../serialization/infer';
import { fitOfAll, NO_FIT, Serializer } from '../serialization/serializer';
import { checkSize, itemsOf, validateItems } from '../validation/items';
import { findRepeats } from '../validation/repeats';
import { INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

/** Validates items into a `Set`, removing duplicates by value. Its JSON form is an array. */
export const setKind: Kind<SetSchema> = {
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const items = builder.build(schema.items ?? ANY);
    return new Validator(`set[${items.label}]`, (input, state) => {
      let given: unknown[] | undefined;
      if (isSet(input)) given = [...input];
      else if (Array.isArray(input) && state.mayReadWireForm(strict)) given = input;
      else given = itemsOf(input, strict, Infinity, state);
      if (given === undefined) return state.fail('set_type', input);
      if (!isSet(input)) state.markCompatible();
      const values = validateItems(given, items, schema.failFast ?? false, state);
      if (values === INVALID) return values;
      const repeats = findRepeats(values, state);
      if (repeats === INVALID) return repeats;
      const result = new Set(repeats.size === 0 ? values : values.filter((_, index) => !repeats.has(index)));
      return checkSize(schema, result.size, 'Set', input, state) ? result : INVALID;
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
