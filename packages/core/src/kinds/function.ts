import type { ValidationError } from '../errors/validation-error';
import type { Builder } from '../schema/builder';
import type { CoreSchema } from '../schema/core-schema';
import type {
  FunctionAfterSchema,
  FunctionBeforeSchema,
  FunctionPlainSchema,
  FunctionWrapSchema,
} from '../schema/functions';
import { holdsSecret } from '../schema/secrets';
import { inferringSerializer } from '../serialization/infer';
import { BARELY_FITS, MAY_FIT, NO_FIT, Serializer } from '../serialization/serializer';
import { assertNotPromise, callValidator, infoMaker, reportThrown } from '../validation/callbacks';
import { inheritUnfinished } from '../validation/partial-json';
import { INVALID, type Issue } from '../validation/state';
import { type Validate, Validator } from '../validation/validator';
import type { Kind } from './kind';

/**
 * Dumps by `schema`, but falls back to the runtime type without a warning: a validator function may change the type.
 */
function lenientSerializer(schema: CoreSchema, builder: Builder<Serializer>): Serializer {
  const inner = builder.build(schema);
  const { dump } = inferringSerializer(builder);
  // No fallback for secrets, so that a value derived from one is still masked.
  if (holdsSecret(schema)) return inner;
  const hasOtherType = (value: unknown): boolean => inner.fit(value, 0) === NO_FIT;
  return new Serializer(
    (value, state, filter) => (hasOtherType(value) ? dump(value, state, filter) : inner.dump(value, state, filter)),
    (value, levels) => inner.fit(value, levels) || (hasOtherType(value) ? MAY_FIT : BARELY_FITS),
    { form: 'lenient', inner },
  );
}

/** Runs a validator function on the raw input, then validates its result. */
export const functionBeforeKind: Kind<FunctionBeforeSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const inner = builder.build(schema.schema);
    const infoOf = infoMaker(builder);
    return new Validator(inner.label, (input, state) => {
      const value = callValidator(schema.function, input, input, infoOf(state), state);
      return value === INVALID ? value : inner.validate(inheritUnfinished(input, value, state), state);
    });
  },
  serializer: ({ schema }, builder) => builder.build(schema),
};

/** Validates the input, then runs a validator function on the result. */
export const functionAfterKind: Kind<FunctionAfterSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const inner = builder.build(schema.schema);
    const infoOf = infoMaker(builder);
    const interpret: Validate = (input, state) => {
      const value = inner.validate(input, state);
      // The function expects a complete value, so skip it for partial JSON.
      return value === INVALID || state.isUnfinished(input)
        ? value
        : callValidator(schema.function, value, input, infoOf(state), state);
    };
    return new Validator(inner.label, interpret, { form: 'after', inner, run: schema.function, infoOf });
  },
  serializer: ({ schema }, builder) => lenientSerializer(schema, builder),
};

/**
 * Runs a validator function with a `handler` that invokes the inner schema. If the function lets the handler's error
 * propagate, the original issues are reported.
 */
export const functionWrapKind: Kind<FunctionWrapSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const inner = builder.build(schema.schema);
    const infoOf = infoMaker(builder);
    const { fieldName } = builder;
    return new Validator(inner.label, (input, state) => {
      // The handler's last error and last result. The latter may hold secrets that a thrown message quotes.
      let failure: { error: ValidationError; issues: Issue[]; truncated: boolean } | undefined;
      let validated: unknown;
      const handler = (value: unknown): never => {
        const checkpoint = state.checkpoint();
        let result: unknown;
        try {
          result = inner.validate(inheritUnfinished(input, value, state), state);
        } catch (error) {
          state.thrownAt = Math.max(state.thrownAt, state.depth);
          // Restore the state, because the function may catch this error and continue.
          state.restore(checkpoint);
          throw error;
        }
        if (result !== INVALID) return (validated = result) as never;
        const issues = state.issues.slice(checkpoint.issueCount);
        failure = { error: state.reporter.error(issues, state, fieldName), issues, truncated: state.truncated };
        // If the function recovers, an enclosing union must still learn that the input was not an exact match.
        state.restore({ ...checkpoint, exactness: state.exactness, fieldsFound: state.fieldsFound });
        throw failure.error;
      };
      try {
        const result = schema.function(input as never, handler, infoOf(state));
        if (result !== input) assertNotPromise(result);
        state.thrownAt = 0;
        return result;
      } catch (error) {
        if (failure === undefined || error !== failure.error)
          return reportThrown(error, input, state, { value: validated, earlier: state.earlier });
        for (const issue of failure.issues) state.issues.push(issue);
        state.truncated = failure.truncated;
        return INVALID;
      }
    });
  },
  serializer: ({ schema, keepsValue }, builder) =>
    keepsValue === true ? builder.build(schema) : lenientSerializer(schema, builder),
};

/** Runs a validator function in place of any built-in validation. */
export const functionPlainKind: Kind<FunctionPlainSchema> = {
  constraints: {},
  scalarInput: 'other',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const infoOf = infoMaker(builder);
    return new Validator(schema.name ?? 'function-plain', (input, state) =>
      callValidator(schema.function, input, input, infoOf(state), state),
    );
  },
  serializer: ({ outputSchema }, builder) =>
    outputSchema === undefined ? inferringSerializer(builder) : lenientSerializer(outputSchema, builder),
};
