import { brandError } from '../base/brand';

/** The codes of `UsageError`. `docs/usage-errors.md` explains how to fix each. */
export type UsageErrorCode =
  | 'abstract-model-instantiated'
  | 'ambiguous-reference'
  | 'async-validator'
  | 'base-model-instantiated'
  | 'build-step-missing'
  | 'callable-discriminator-no-tag'
  | 'cannot-generate'
  | 'circular-reference-schema'
  | 'class-not-fully-defined'
  | 'config-both'
  | 'create-model-field-definitions'
  | 'decorator-missing-field'
  | 'decorator-misplaced'
  | 'discriminator-alias'
  | 'discriminator-alias-type'
  | 'discriminator-duplicate-tag'
  | 'discriminator-needs-literal'
  | 'discriminator-no-field'
  | 'discriminator-validator'
  | 'duplicate-key'
  | 'erased-parameter-type'
  | 'invalid-annotated-type'
  | 'invalid-core-schema'
  | 'invalid-for-json-schema'
  | 'invalid-option'
  | 'json-schema-already-used'
  | 'light-build'
  | 'missing-dependency'
  | 'model-constructor-arguments'
  | 'model-field-missing-annotation'
  | 'model-field-overridden'
  | 'model-field-reserved-name'
  | 'model-serializer-instance-method'
  | 'multiple-field-serializers'
  | 'root-model-extra'
  | 'schema-for-unknown-type'
  | 'secret-cloned'
  | 'type-adapter-config-unused'
  | 'type-arguments'
  | 'undefined-annotation'
  | 'unknown-option'
  | 'unsupported-nestjs-version'
  | 'validate-by-alias-and-name-false'
  | 'validate-call-type'
  | 'validator-input-type'
  | 'validator-instance-method'
  | 'validator-invalid-fields'
  | 'validator-no-fields'
  | 'validator-no-result';

/** Thrown for a mistake in a definition or a call, never for invalid data. The message says how to fix it. */
export class UsageError extends Error {
  static {
    brandError(this, 'UsageError');
  }

  constructor(
    readonly code: UsageErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
