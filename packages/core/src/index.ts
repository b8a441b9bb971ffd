export {
  type ErrorContext,
  type ErrorDescription,
  type ErrorType,
  listAllErrors,
  type Message,
  type MessageInfo,
  type Messages,
} from './errors/catalogue';
export { formatLocation, type Location } from './errors/location';
export { SerializationError } from './errors/serialization-error';
export { UsageError, type UsageErrorCode } from './errors/usage-error';
export { type ErrorDetails, type ErrorListOptions, ValidationError } from './errors/validation-error';
export { CustomError, KnownError, OmitValue, UseDefault, ValueError } from './errors/validator-errors';
export { type AliasChoices, aliasChoices, type AliasPath, aliasPath, type ValidationAlias } from './schema/aliases';
export type { ComputedFieldSchema, FieldSchema } from './schema/fields';
export { type DatetimeParts, inferTimestampUnit, parseIsoDatetime, parseIsoTime, type TimeParts } from './formats/iso';
export { decodeText, EncodingError } from './formats/decode';
export type { LiteralValue } from './schema/scalars';
export { mapChildSchemas } from './schema/map-children';
export { type SchemaStructure, structureOf, unwrapSchema } from './schema/walker';
export { checkOptions, type OptionRule } from './options/rules';
export type {
  CoreConfig,
  ExtraBehaviour,
  JsonSchema,
  JsonSchemaExtra,
  JsonSchemaHandler,
  Metadata,
  OnError,
} from './schema/base';
export type { CoreSchema, SchemaOf } from './schema/core-schema';
export type { DumpJsonOptions, DumpOptions, Selection, SerializeOptions } from './options/dump-options';
export type {
  SerializationInfo,
  SerializationOverride,
  SerializerHandler,
  ValidationInfo,
  ValidatorFunction,
  ValidatorHandler,
  WhenUsed,
} from './schema/callbacks';
export { SchemaSerializer } from './api/schema-serializer';
export { type Configuration, configure, type Limits } from './options/settings';
export type { ValidateJsonOptions, ValidateOptions } from './validation/options';
export { type JsonInput, type SafeResult, SchemaValidator } from './api/schema-validator';
export { Complex } from './values/complex';
export { Secret } from './values/secret';
export type { Class } from './base/objects';
