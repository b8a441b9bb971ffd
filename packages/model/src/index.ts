import './setup';

export {
  aliasChoices,
  aliasPath,
  Complex,
  configure,
  CustomError,
  KnownError,
  listAllErrors,
  OmitValue,
  Secret,
  SerializationError,
  UsageError,
  UseDefault,
  ValidationError,
  ValueError,
} from '#core';
export type {
  AliasChoices,
  AliasPath,
  Class,
  Configuration,
  CoreSchema,
  DumpJsonOptions,
  DumpOptions,
  ErrorContext,
  ErrorDetails,
  ErrorType,
  JsonInput,
  JsonSchema,
  JsonSchemaHandler,
  Limits,
  Message,
  MessageInfo,
  Messages,
  Metadata,
  SafeResult,
  Selection,
  SerializationInfo,
  SerializerHandler,
  UsageErrorCode,
  ValidateJsonOptions,
  ValidateOptions,
  ValidationInfo,
  ValidatorHandler,
} from '#core';
export {
  GenerateJsonSchema,
  type GeneratorOptions,
  type JsonSchemaMode,
  type JsonSchemaTarget,
  type JsonSchemaWarningKind,
  omitFromJsonSchema,
  type SharedJsonSchemas,
} from '#json-schema';
export { toCamel, toPascal, toSnake } from './alias-generators';
export { AutoModel } from './api/auto-model';
export { declareAnnotations } from './classes/annotations';
export { NotField } from './decorators/not-field';
export type { Email, HttpUrl, Int, IsoDate, PositiveInt, Url, Uuid } from './types/aliases';
export { BaseModel, type CopyOptions, type ModelClass } from './api/base-model';
export type { AliasGenerator, ModelConfig } from './types/config';
export type { ComputedFieldInfo, FieldInfo } from './schemas/field-info';
export type { FieldDefinitions, FieldOptions, InferFields } from './types/fields';
export type { ModelDefinition } from './classes/definition';
export { parametrize } from './classes/generics';
export type { RebuildOptions } from './runtime/runtime';
export { ComputedField, type ComputedFieldOptions, Field } from './decorators/field';
export type { FieldDecorator } from './decorators/field-checks';
export type { CheckedMethodDecorator } from './decorators/method-checks';
export type { CheckedFilters } from './api/selection';
export {
  FieldSerializer,
  type FieldSerializerOptions,
  FieldValidator,
  type FieldValidatorOptions,
  ModelSerializer,
  ModelValidator,
  type ModelValidatorOptions,
} from './decorators/methods';
export { Model, type ModelOptions } from './decorators/model';
export {
  type ComputedFieldDefinition,
  createModel,
  type CreateModelOptions,
  type SerializerDefinition,
  type ValidatorDefinition,
} from './factories/create-model';
export {
  type DeepPartial,
  type DeriveOptions,
  merge,
  omit,
  partial,
  type PartialOptions,
  pick,
} from './factories/derive';
export { applyPatch, assignFields, type Patch, type PatchOptions } from './patches/patch';
export { type Root, RootModel } from './factories/root-model';
export type { JsonSchemaOptions } from './interop/json-schema';
export { modelsJsonSchema, type ModelsJsonSchemaOptions } from './api/models-json-schema';
export { getModelConfig } from './api/model-config';
export { llmSchema, type LlmSchemaOptions } from './api/llm-schema';
export { nullsAsAbsent } from './interop/nulls-as-absent';
export { forgetModule, type Namespace } from './classes/registry';
export type { PartialValue } from './api/partial-value';
export { RecordError } from './streams/record-error';
export type { JsonSource } from './streams/source';
export { type StreamOptions, validateJsonArray, validateJsonLines } from './streams/validate-stream';
export type { StandardProps } from './interop/standard-schema';
export { TypeAdapter, type TypeAdapterOptions } from './api/type-adapter';
export { type CoreSchemaHandler, getCoreSchema, getJsonSchema } from './types/custom';
export * as t from './types/t';
export type { Infer, SerializerOptions, Type, TypeLike } from './types/type';
export { ValidateCall, validateCall, type ValidateCallOptions } from './api/validate-call';
export { type StandardSchema, standardSchema } from './api/exact-standard-schema';
export { type InferInput, type JsonData, type Plain, toJsonData, toPlain } from './api/exact-types';
export type { TypeChecks } from './types/checks';
export type { Brand, Defaulted, Encoded } from './types/markers';
export type { FieldName, FieldsOf, Input, ValuesOf } from './api/values';
export type { FileOptions, UploadedFile } from './types/file';
export type { JsonValue } from './types/json-value';
