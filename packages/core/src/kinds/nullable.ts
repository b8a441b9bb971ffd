import { type Code, js } from '../codegen/code';
import type { NullableSchema, OptionalSchema } from '../schema/combinators';
import { emitFastText, type FastDump, FITS_EXACTLY, Serializer } from '../serialization/serializer';
import { emitCall, Validator } from '../validation/validator';
import type { Kind } from './kind';

/** Builds the kind that accepts `null` or `undefined` as it is, and passes every other value to the inner schema. */
function emptyKind(empty: null | undefined, code: Code): Kind<NullableSchema | OptionalSchema> {
  return {
    validator(outer, builder) {
      const { type, schema } = outer;
      const inner = builder.build(schema);
      if (type === 'optional' && outer.validatesAbsent === true) return inner;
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
      const { fastDump } = inner;
      const orNull: FastDump | undefined = fastDump && {
        test: (value, bindings) => js`(${value} === null || ${fastDump.test(value, bindings)})`,
        text: (value, bindings) => js`(${value} === null ? 'null' : ${emitFastText(fastDump, value, bindings)})`,
        converts: fastDump.converts,
      };
      const serializer = new Serializer(
        (value, state, filter) => (value === empty ? empty : inner.dump(value, state, filter)),
        (value, levels) => (value === empty ? FITS_EXACTLY : inner.fit(value, levels)),
        empty === null ? orNull : fastDump,
      );
      serializer.write = (value, state, filter) => (value === empty ? 'null' : inner.write(value, state, filter));
      serializer.nonEmpty = { empty: code, inner };
      return serializer;
    },
  };
}

export const nullableKind: Kind<NullableSchema> = emptyKind(null, js`null`);
export const optionalKind: Kind<OptionalSchema> = emptyKind(undefined, js`undefined`);
