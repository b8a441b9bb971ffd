import { isIterable } from '../base/objects';
import type { IterableSchema } from '../schema/containers';
import { ANY } from '../schema/scalars';
import { dumpItems } from '../serialization/containers';
import { wrongType } from '../serialization/infer';
import { MAY_FIT, NO_FIT, Serializer } from '../serialization/serializer';
import { checkSize, replayable } from '../validation/items';
import { OMITTED, PathTracker, validateMember } from '../validation/path-tracker';
import { INVALID, ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { lengthRules } from './constraints';
import type { Kind } from './kind';

/** The validated iterable. It is a class so that copying and equality do not mistake it for an empty plain object. */
class LazyItems implements Iterable<unknown> {
  declare readonly [Symbol.iterator]: () => Iterator<unknown>;

  constructor(iterate: () => Iterator<unknown>) {
    Object.defineProperty(this, Symbol.iterator, { value: iterate, configurable: true });
  }
}

/** Wraps an iterable so that its items are validated during iteration, which throws on the first invalid one. */
export const iterableKind: Kind<IterableSchema> = {
  constraints: lengthRules,
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const items = builder.build(schema.items ?? ANY);
    const { maxLength } = schema;
    const { fieldName } = builder;
    return new Validator(`generator[${items.label}]`, (input, outer) => {
      if (!isIterable(input)) return outer.fail('iterable_type', input);
      outer.markCompatible();
      const { reporter, mode, options, context, depth, secretDepth } = outer;
      const earlier = outer.useEarlier();
      const document = outer.tracker?.document;
      const source = replayable(input, outer);
      return new LazyItems(function* () {
        const state = new ValidationState(reporter, mode, options);
        state.context = context;
        state.earlier = earlier;
        state.depth = depth;
        state.secretDepth = secretDepth;
        if (document !== undefined) PathTracker.of(state).document = document;
        let count = 0;
        let index = -1;
        for (const item of source) {
          if (!checkSize({ maxLength }, count + 1, 'Generator', undefined, state)) break;
          const value = validateMember(items, item, input, ++index, state);
          if (value === OMITTED) break;
          if (value === INVALID) {
            if (state.recover()) continue;
            state.locate(index);
            break;
          }
          count++;
          yield value;
        }
        if (state.issues.length === 0 && !state.isUnfinished(input))
          checkSize(schema, count, 'Generator', undefined, state);
        if (state.issues.length > 0) throw reporter.error(state.issues, state, fieldName);
      });
    });
  },
  serializer(schema, builder) {
    const items = builder.build(schema.items ?? ANY);
    const otherwise = wrongType('an iterable', builder, schema);
    return new Serializer(
      (value, state, filter) => {
        // Dumping may use the iterable up, which leaves nothing to compare with.
        state.roundTripCheck = undefined;
        return isIterable(value) ? dumpItems([...value], () => items, state, filter) : otherwise(value, state, filter);
      },
      (value) => (isIterable(value) ? MAY_FIT : NO_FIT),
    );
  },
};
