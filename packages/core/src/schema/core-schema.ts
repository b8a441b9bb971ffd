import type {
  ChainSchema,
  CustomErrorSchema,
  DefinitionRefSchema,
  DefinitionsSchema,
  JsonOrObjectSchema,
  JsonTextSchema,
  LaxOrStrictSchema,
  LazySchema,
  NullableSchema,
  OptionalSchema,
  SecretSchema,
  TaggedUnionSchema,
  UnionSchema,
} from './combinators';
import type { ArraySchema, IterableSchema, MapSchema, RecordSchema, SetSchema, TupleSchema } from './containers';
import type { ModelSchema, ObjectSchema, RootModelSchema } from './fields';
import type {
  AsyncCheckSchema,
  FunctionAfterSchema,
  FunctionBeforeSchema,
  FunctionPlainSchema,
  FunctionWrapSchema,
} from './functions';
import type {
  AnySchema,
  BigintSchema,
  BooleanSchema,
  BytesSchema,
  CallableSchema,
  ComplexSchema,
  DatetimeSchema,
  EmailSchema,
  EnumSchema,
  IntSchema,
  IpSchema,
  IsInstanceSchema,
  IsoDateSchema,
  IsSubclassSchema,
  LiteralSchema,
  NullSchema,
  NumberSchema,
  StringSchema,
  UrlSchema,
  UuidSchema,
} from './scalars';

/** A type as plain data. Validators, serializers and JSON Schema are each built from it. */
export type CoreSchema =
  | AnySchema
  | NullSchema
  | BooleanSchema
  | IntSchema
  | BigintSchema
  | NumberSchema
  | StringSchema
  | LiteralSchema
  | EnumSchema
  | DatetimeSchema
  | IsoDateSchema
  | BytesSchema
  | ComplexSchema
  | EmailSchema
  | UuidSchema
  | UrlSchema
  | IpSchema
  | JsonTextSchema
  | SecretSchema
  | ArraySchema
  | TupleSchema
  | SetSchema
  | RecordSchema
  | MapSchema
  | IterableSchema
  | ObjectSchema
  | ModelSchema
  | RootModelSchema
  | NullableSchema
  | OptionalSchema
  | UnionSchema
  | TaggedUnionSchema
  | LazySchema
  | DefinitionsSchema
  | DefinitionRefSchema
  | FunctionBeforeSchema
  | FunctionAfterSchema
  | FunctionWrapSchema
  | FunctionPlainSchema
  | AsyncCheckSchema
  | ChainSchema
  | LaxOrStrictSchema
  | JsonOrObjectSchema
  | CustomErrorSchema
  | IsInstanceSchema
  | IsSubclassSchema
  | CallableSchema;

/** The schema of one kind, such as `SchemaOf<'int'>`. */
export type SchemaOf<Type extends CoreSchema['type']> = CoreSchema extends infer Schema
  ? Schema extends { readonly type: infer Types }
    ? Type extends Types
      ? Schema
      : never
    : never
  : never;
