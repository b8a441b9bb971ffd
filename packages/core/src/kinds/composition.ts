import { fillTemplate, templateOf } from '../errors/catalogue';
import { UsageError } from '../errors/usage-error';
import type { CustomErrorSchema, JsonOrObjectSchema, LaxOrStrictSchema } from '../schema/combinators';
import { COERCED, INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

/** Selects one of two schemas, depending on whether strict mode is on. */
export const laxOrStrictKind: Kind<LaxOrStrictSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const isStrict = builder.isStrict(schema);
    const lax = builder.build(schema.laxSchema);
    const strict = builder.build(schema.strictSchema);
    return new Validator(strict.label, (input, state) => {
      if (state.strict ?? isStrict) return strict.validate(input, state);
      if (state.unionDepth > 0) {
        // A smart union must learn whether the input needed the lax schema.
        const checkpoint = state.checkpoint();
        const result = strict.validate(input, state);
        if (result !== INVALID) return result;
        state.restore(checkpoint);
        state.exactness = COERCED;
      }
      return lax.validate(input, state);
    });
  },
  serializer: (schema, builder) => builder.build(schema.strictSchema),
};

/** Selects one of two schemas, depending on whether the input comes from text or from objects. */
export const jsonOrObjectKind: Kind<JsonOrObjectSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const json = builder.build(schema.jsonSchema);
    const object = builder.build(schema.objectSchema);
    return new Validator(object.label, (input, state) =>
      (state.mode === 'object' && !state.textual ? object : json).validate(input, state),
    );
  },
  serializer: (schema, builder) => builder.build(schema.objectSchema),
};

/** Replaces all errors of the inner schema with a single custom error. */
export const customErrorKind: Kind<CustomErrorSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator({ schema, errorType, message, ctx }, builder) {
    if (message === undefined && templateOf(errorType) === undefined) {
      throw new UsageError(
        'invalid-core-schema',
        `"${errorType}" is not in listAllErrors(), so the custom-error schema needs a message.`,
      );
    }
    const inner = builder.build(schema);
    return new Validator(
      inner.label,
      (input, state) => {
        const checkpoint = state.checkpoint();
        const result = inner.validate(input, state);
        if (result !== INVALID) return result;
        state.restore({ ...checkpoint, exactness: state.exactness });
        return state.report(errorType, input, ctx, message && fillTemplate(message, ctx));
      },
      { form: 'on-failure', inner },
    );
  },
  serializer: ({ schema }, builder) => builder.build(schema),
};
