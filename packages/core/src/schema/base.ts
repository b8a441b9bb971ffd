import type { SerializationOverride } from './callbacks';
import type { CoreSchema } from './core-schema';

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** The handler passed to a JSON Schema hook. Call it to get the default JSON Schema of a core schema. */
export interface JsonSchemaHandler {
  (schema: CoreSchema): JsonSchema;
  readonly mode: 'validation' | 'serialization';
  /** True in targets for LLMs, which generate text to match `format`. Use a `pattern` if a format is not exact. */
  readonly enforcesFormats?: boolean;
  /** The definition behind a `$ref`, to be read or changed in place. Any other schema is returned as it is. */
  resolveRef(jsonSchema: JsonSchema): JsonSchema;
}

/** Additions to a JSON Schema: keys to merge in, or a function that changes the schema or returns another. */
export type JsonSchemaExtra = JsonSchema | ((jsonSchema: JsonSchema) => JsonSchema | void);

/** Documentation for a type. It has no effect on validation or dumps. */
export interface Metadata {
  readonly title?: string;
  readonly description?: string;
  readonly examples?: readonly unknown[];
  readonly deprecated?: boolean | string;
  /** Replaces the generated JSON Schema. */
  readonly jsonSchema?: JsonSchema | ((schema: CoreSchema, handler: JsonSchemaHandler) => JsonSchema);
  readonly jsonSchemaExtra?: JsonSchemaExtra;
}

/** What an invalid value causes: an error, its field's default, or being left out of its container. */
export type OnError = 'raise' | 'default' | 'omit';

/** Properties shared by all core schemas. */
export interface BaseSchema {
  /** Replaces or wraps the default serialization. `'any'` dumps the value by its runtime type. */
  readonly serialization?: SerializationOverride | 'any';
  /** `validation` and `serialization` hold what applies in that mode of JSON Schema only. */
  readonly metadata?: Metadata & { readonly validation?: Metadata; readonly serialization?: Metadata };
  /** Names the schema as a member of a union. */
  readonly tag?: string;
  /** The default is `'raise'`, which also applies where there is no default to use or the value cannot be left out. */
  readonly onError?: OnError;
}

/** A schema that can coerce its input. */
export interface Coercing extends BaseSchema {
  /** Reject input of another type instead of converting it. */
  readonly strict?: boolean;
}

/** How to treat input keys that match no field. */
export type ExtraBehaviour = 'ignore' | 'allow' | 'forbid';

/** Defaults for the schemas of one model or validator. They do not apply to nested models. */
export interface CoreConfig {
  /** The title of errors and of the JSON Schema. */
  readonly title?: string;
  readonly strict?: boolean;
  readonly extra?: ExtraBehaviour;
  /** Under `extra: 'allow'`, also sets the extra keys as properties, unless they would hide a field or a method. */
  readonly assignExtra?: boolean | undefined;
  /** Also read fields from instances of other classes, through getters too. */
  readonly fromAttributes?: boolean;
  readonly revalidateInstances?: 'never' | 'always' | 'subclass-instances';
  readonly validateDefault?: boolean;
  readonly validateByAlias?: boolean;
  readonly validateByName?: boolean;
  readonly serializeByAlias?: boolean;
  readonly locByAlias?: boolean;
  readonly strStripWhitespace?: boolean;
  readonly strToLower?: boolean;
  readonly strToUpper?: boolean;
  readonly strMinLength?: number;
  readonly strMaxLength?: number;
  readonly coerceNumbersToStr?: boolean;
  readonly allowInfNan?: boolean;
  readonly urlPreserveEmptyPath?: boolean;
  readonly hideInputInErrors?: boolean;
  /** The JSON form of dates, times and durations. It overrides `serJsonTimedelta`. */
  readonly serJsonTemporal?: 'iso8601' | 'seconds' | 'milliseconds';
  readonly serJsonTimedelta?: 'iso8601' | 'float';
  readonly serJsonBytes?: 'utf8' | 'base64' | 'hex';
  readonly valJsonBytes?: 'utf8' | 'base64' | 'hex';
  /** `'constants'` writes the bare words `NaN` and `Infinity`, which are not standard JSON. */
  readonly serJsonInfNan?: 'null' | 'constants' | 'strings';
  /** In the JSON Schema of dumps, list fields with defaults as required. */
  readonly jsonSchemaSerializationDefaultsRequired?: boolean;
  /** Describe the model in this mode, whichever is asked for. */
  readonly jsonSchemaModeOverride?: 'validation' | 'serialization';
}
