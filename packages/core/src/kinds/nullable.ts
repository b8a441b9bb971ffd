import type { NullableSchema, OptionalSchema } from '../schema/combinators';
import { FITS_EXACTLY, Serializer } from '../serialization/serializer';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

/** Builds the kind that accepts `null` or `undefined` as it is, and passes every other value to the inner schema. */
function emptyKind(empty: null | undefined): Kind<NullableSchema | OptionalSchema> {
  return {
    constraints: {},
    scalarInput: 'none',
    ignoresRounding: () => true,
    validator(outer, builder) {
      const { type, schema } = outer;
      const inner = builder.build(schema);
      if (type === 'optional' && outer.validatesAbsent === true) return inner;
      return new Validator(
        `${type}[${inner.label}]`,
        (input, state) => (input === empty ? empty : inner.validate(input, state)),
        { form: 'or-empty', empty, inner },
      );
    },
    serializer({ schema }, builder) {
      const inner = builder.build(schema);
      return new Serializer(
        (value, state, filter) => (value === empty ? empty : inner.dump(value, state, filter)),
        (value, levels) => (value === empty ? FITS_EXACTLY : inner.fit(value, levels)),
        { form: 'or-empty', empty, inner },
      );
    },
  };
}

export const nullableKind: Kind<NullableSchema> = emptyKind(null);
export const optionalKind: Kind<OptionalSchema> = emptyKind(undefined);
