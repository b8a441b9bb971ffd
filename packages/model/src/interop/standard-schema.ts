// Implements Standard Schema and Standard JSON Schema (https://standardschema.dev), the interfaces through which
// routers and form libraries accept schemas from any validation library.
import type { JsonSchema, SafeResult, SchemaValidator, ValidateOptions } from '#core';
import type { JsonSchemaMode } from '#json-schema';
import type { JsonSchemaOptions } from './json-schema';
import { toSafeResult } from './safe-result';

/** The result of a validation, in the Standard Schema format. */
export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

interface StandardOptions {
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

type StandardConverter = (options: StandardOptions & { readonly target: string }) => JsonSchema;

/**
 * The `~standard` property of Standard Schema and Standard JSON Schema. `libraryOptions` are those of
 * `modelValidate` and `modelJsonSchema`.
 * @example declare static readonly '~standard': StandardProps<User>;
 */
export interface StandardProps<Output, Input = unknown> {
  readonly version: 1;
  readonly vendor: 'modelith';
  /** Exists only at compile time. */
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  /** Returns a promise only if the type has async checks. */
  readonly validate: (
    value: unknown,
    options?: StandardOptions,
  ) => StandardResult<Output> | Promise<StandardResult<Output>>;
  readonly jsonSchema: { readonly input: StandardConverter; readonly output: StandardConverter };
}

const toStandardResult = <Output>(result: SafeResult<Output>): StandardResult<Output> =>
  result.success ? { value: result.data } : { issues: result.error.inputIssues() };

/**
 * Creates the `~standard` object. The arguments are functions so that nothing is built before first use, which lets a
 * router accept a model whose references are not defined yet.
 */
export function standardProps<Output, Input>(
  validatorOf: () => SchemaValidator<Output>,
  jsonSchemaOf: (options: JsonSchemaOptions) => JsonSchema,
): StandardProps<Output, Input> {
  // `byAlias: 'configured'` makes the output schema use the same keys as `JSON.stringify(instance)`. `inlineRoot` is
  // for LLM tool calls, which need an object at the root instead of a `$ref`.
  const converter =
    (mode: JsonSchemaMode): StandardConverter =>
    (options) =>
      jsonSchemaOf({
        byAlias: 'configured',
        inlineRoot: true,
        ...options?.libraryOptions,
        target: options?.target as never,
        mode,
      });
  return {
    version: 1,
    vendor: 'modelith',
    validate(input, options) {
      const validator = validatorOf();
      const own: ValidateOptions | undefined = options?.libraryOptions;
      return validator.hasAsyncChecks
        ? toSafeResult(validator.validateAsync(input, own)).then(toStandardResult)
        : toStandardResult(validator.safeValidate(input, own));
    },
    jsonSchema: { input: converter('validation'), output: converter('serialization') },
  };
}
