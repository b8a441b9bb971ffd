import { type Code, js } from '../codegen/code';
import type { NullableSchema, OptionalSchema } from '../schema/combinators';
import { FITS_EXACTLY, type Leaf, leafText, Serializer } from '../serialization/serializer';
import { emitCall, Validator } from '../validation/validator';
import type { Kind } from './kind';

/** The kind that lets one empty value through, and hands all others to the inner schema. */
function emptyKind(empty: null | undefined, code: Code): Kind<NullableSchema | OptionalSchema> {
  return {
    validator({ type, schema }, builder) {
      const inner = builder.build(schema);
      const { fastCheck } = inner;
      const validator = new Validator(
        `${type}[${inner.label}]`,
        (input, state) => (input === empty ? empty : inner.validate(input, state)),
        fastCheck && empty === null
          ? (input, bindings) => js`(${input} === null || ${fastCheck(input, bindings)})`
          : fastCheck,
      );
      validator.inline = (input, bindings) =>
        js`(${input} === ${code} ? ${code} : ${emitCall(inner, input, bindings)})`;
      return validator;
    },
    serializer({ schema }, builder) {
      const inner = builder.build(schema);
      const { leaf } = inner;
      const orNull: Leaf | undefined = leaf && {
        test: (value, bindings) => js`(${value} === null || ${leaf.test(value, bindings)})`,
        text: (value, bindings) => js`(${value} === null ? 'null' : ${leafText(leaf, value, bindings)})`,
        converts: leaf.converts,
      };
      const serializer = new Serializer(
        (value, state, filter) => (value === empty ? empty : inner.dump(value, state, filter)),
        (value, levels) => (value === empty ? FITS_EXACTLY : inner.fit(value, levels)),
        empty === null ? orNull : leaf,
      );
      serializer.write = (value, state) => (value === empty ? 'null' : inner.write(value, state));
      serializer.nonEmpty = { empty: code, inner };
      return serializer;
    },
  };
}

export const nullableKind: Kind<NullableSchema> = emptyKind(null, js`null`);
export const optionalKind: Kind<OptionalSchema> = emptyKind(undefined, js`undefined`);
