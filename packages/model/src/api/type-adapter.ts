import {
  checkOptions,
  type Class,
  CLASS_SCHEMA,
  type CoreConfig,
  type CoreSchema,
  type DumpJsonOptions,
  type DumpOptions,
  innerSchemas,
  type JsonInput,
  type JsonSchema,
  objectRule,
  type SafeResult,
  type Selection,
  SchemaSerializer,
  SchemaValidator,
  UsageError,
  type ValidateJsonOptions,
  type ValidateOptions,
} from '#core';
import { assertComplete } from '../schemas/completeness';
import type { IfExact } from '../types/checks';
import { configRules, mergeConfig, type ModelConfig } from '../types/config';
import { NO_ARGUMENTS } from '../classes/type-params';
import { type RebuildOptions, tryRebuild } from '../runtime/runtime';
import { SchemaContext } from '../schemas/schema-context';
import { jsonSchemaOf, type JsonSchemaOptions } from '../interop/json-schema';
import { moduleRule, type Namespace } from '../classes/registry';
import { toSafeResult } from '../interop/safe-result';
import { type StandardProps, standardProps } from '../interop/standard-schema';
import type { PartialValue } from './partial-value';
import { assertType, nameOfType, type Type, type TypeLike, type WithFieldInputs } from '../types/type';
import type { CheckedOptions } from './selection';
import type { Input } from './values';

/** What an adapter reads. `Reads` is `any` or `never` if that is the same as the output. */
type AdapterInput<Output, Reads> = unknown extends Reads
  ? Output
  : [Reads] extends [never]
    ? Output
    : Reads extends { readonly '~fields': unknown }
      ? WithFieldInputs<Output, Reads>
      : Reads;

/** Without `modelith/exact`, generic code may rely on a `TypeAdapter<Output>` having the input `Input<Output>`. */
type StandardRules<Reads> = IfExact<'wire', unknown extends Reads ? 'partial' : 'partial' | 'wire'>;

/**
 * The input type of an adapter's Standard Schema. It must not affect which adapters are assignable to each other, so
 * it takes a detour through `Type`, whose second parameter the compiler ignores when it compares two types. The first
 * element keeps the condition unresolved until `Reads` is known.
 */
type StandardInput<Output, Reads> = [[Reads] extends [never] ? true : true, Type<unknown, [Output, Reads]>] extends [
  true,
  Type<unknown, [infer KnownOutput, infer KnownReads]>,
]
  ? Input<AdapterInput<KnownOutput, KnownReads>, StandardRules<KnownReads>>
  : never;

/** The `this` of a dump method. Its options cannot name `Output`, which would make adapters less assignable. */
type Dumping<Value> = IfExact<{ validate(data: unknown): Value } | object, unknown>;

/** Options of a `TypeAdapter`. */
export interface TypeAdapterOptions {
  /** The configuration for the adapter's type. Nested models keep their own. */
  readonly config?: ModelConfig;
  /** The module in which `t.ref` starts its search. */
  readonly module?: string;
  readonly parentNamespace?: Namespace;
}

/** Finds the configuration of the model inside any wrapper schemas, so that errors use the model's title. */
function configOfClass(schema: CoreSchema): CoreConfig | undefined {
  if (schema.type === 'model' || schema.type === 'root-model') return schema.config;
  const [inner] = innerSchemas(schema);
  return inner && configOfClass(inner);
}

/**
 * Validates and serializes any type without declaring a model.
 * @example new TypeAdapter(t.array(t.int())).validate(['1', 2]); // [1, 2]
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `TypeAdapter<Output>` must fit an adapter that reads anything
export class TypeAdapter<Output = unknown, Reads = any> {
  readonly #type: TypeLike<Output>;
  readonly #config: ModelConfig;
  readonly #module: string;
  #namespace: Namespace | undefined;
  #schema: CoreSchema | undefined;
  #validator: SchemaValidator<Output> | undefined;
  #serializer: SchemaSerializer | undefined;
  #standard: StandardProps<Output, never> | undefined;

  constructor(
    type: Type<Output, Reads> | (Class<Output> & { readonly '~input'?: Reads }),
    options?: TypeAdapterOptions,
  ) {
    assertType('TypeAdapter', type);
    checkOptions('TypeAdapter', options, { config: objectRule, module: moduleRule, parentNamespace: objectRule });
    checkOptions('The config of a TypeAdapter', options?.config, configRules);
    if (options?.config !== undefined && CLASS_SCHEMA in type) {
      throw new UsageError(
        'type-adapter-config-unused',
        `${nameOfType(type)} has a configuration of its own, so the adapter's would be ignored. Put it in @Model().`,
      );
    }
    this.#type = type;
    this.#config = mergeConfig('TypeAdapter', {}, options?.config ?? {});
    this.#module = options?.module ?? '';
    this.#namespace = options?.parentNamespace;
  }

  /** The core schema of the type, with all references resolved. */
  get coreSchema(): CoreSchema {
    if (this.#schema !== undefined) return this.#schema;
    const namespaces = (): Namespace[] => (this.#namespace === undefined ? [] : [this.#namespace]);
    const scope = { owner: undefined, module: this.#module, typeArguments: NO_ARGUMENTS, namespaces };
    const schema = new SchemaContext(scope, this.#config, 'TypeAdapter', undefined).schemaOf(this.#type);
    assertComplete(schema);
    return (this.#schema = schema);
  }

  /** The adapter's configuration. Nested models keep their own. */
  get config(): ModelConfig {
    return this.#config;
  }

  /** Standard Schema and Standard JSON Schema, for routers, forms and tool calls. */
  get '~standard'(): StandardProps<Output, StandardInput<Output, Reads>> {
    return (this.#standard ??= standardProps(
      () => this.#validating,
      (options) => this.jsonSchema(options),
    ));
  }

  /** Whether the type contains an async check, and so may need the async methods. */
  get hasAsyncChecks(): boolean {
    return this.#validating.hasAsyncChecks;
  }

  /** Returns the validated value, or throws a `ValidationError`. */
  validate(data: unknown, options?: ValidateOptions): Output {
    return this.#validating.validate(data, options);
  }

  /** Validates JSON text or bytes. */
  validateJson(json: JsonInput, options?: ValidateJsonOptions & { readonly allowPartial?: false }): Output;
  /** With `allowPartial`, returns the valid part of incomplete JSON, or `undefined` if there is none yet. */
  validateJson(json: JsonInput, options?: ValidateJsonOptions): PartialValue<Output> | undefined;
  validateJson(json: JsonInput, options?: ValidateJsonOptions): unknown {
    return this.#validating.validateJson(json, options);
  }

  /** Validates a string, a record of strings, `URLSearchParams` or `FormData`. */
  validateStrings(data: unknown, options?: ValidateOptions): Output {
    return this.#validating.validateStrings(data, options);
  }

  /** Like `validate`, but returns `{ success: false, error }` for invalid input instead of throwing. */
  safeValidate(data: unknown, options?: ValidateOptions): SafeResult<Output> {
    return this.#validating.safeValidate(data, options);
  }

  /** Like `validate`, and then runs the async checks. */
  async validateAsync(data: unknown, options?: ValidateOptions): Promise<Output> {
    return this.#validating.validateAsync(data, options);
  }

  /** Like `validateJson`, and then runs the async checks. */
  validateJsonAsync(
    json: JsonInput,
    options?: ValidateJsonOptions & { readonly allowPartial?: false },
  ): Promise<Output>;
  /** With `allowPartial`, returns the valid part of incomplete JSON, or `undefined` if there is none yet. */
  validateJsonAsync(json: JsonInput, options?: ValidateJsonOptions): Promise<PartialValue<Output> | undefined>;
  async validateJsonAsync(json: JsonInput, options?: ValidateJsonOptions): Promise<unknown> {
    return this.#validating.validateJsonAsync(json, options);
  }

  /** Like `validateStrings`, and then runs the async checks. */
  async validateStringsAsync(data: unknown, options?: ValidateOptions): Promise<Output> {
    return this.#validating.validateStringsAsync(data, options);
  }

  /** Like `validateJson`, but returns `{ success: false, error }` for invalid input. */
  safeValidateJson(json: JsonInput, options?: ValidateOptions): SafeResult<Output> {
    return this.#validating.safeValidateJson(json, options);
  }

  /** Like `validateStrings`, but returns `{ success: false, error }` for invalid input. */
  safeValidateStrings(data: unknown, options?: ValidateOptions): SafeResult<Output> {
    return this.#validating.safeValidateStrings(data, options);
  }

  /** Like `validateAsync`, but returns `{ success: false, error }` for invalid input. */
  safeValidateAsync(data: unknown, options?: ValidateOptions): Promise<SafeResult<Output>> {
    return toSafeResult(this.validateAsync(data, options));
  }

  /** Like `validateJsonAsync`, but returns `{ success: false, error }` for invalid input. */
  safeValidateJsonAsync(json: JsonInput, options?: ValidateOptions): Promise<SafeResult<Output>> {
    return toSafeResult(this.validateJsonAsync(json, options));
  }

  /** Like `validateStringsAsync`, but returns `{ success: false, error }` for invalid input. */
  safeValidateStringsAsync(data: unknown, options?: ValidateOptions): Promise<SafeResult<Output>> {
    return toSafeResult(this.validateStringsAsync(data, options));
  }

  /** Serializes a value to plain data. */
  dump<Value, const Include extends Selection = never, const Exclude extends Selection = never>(
    this: Dumping<Value>,
    value: Output,
    options?: CheckedOptions<DumpOptions, Include, Exclude, Value>,
  ): unknown;
  dump(value: Output, options?: DumpOptions): unknown {
    return this.#serializing.dump(value, options);
  }

  /** Serializes a value to a JSON string. */
  dumpJson<Value, const Include extends Selection = never, const Exclude extends Selection = never>(
    this: Dumping<Value>,
    value: Output,
    options?: CheckedOptions<DumpJsonOptions, Include, Exclude, Value>,
  ): string;
  dumpJson(value: Output, options?: DumpJsonOptions): string {
    return this.#serializing.dumpJson(value, options);
  }

  /** Returns the JSON Schema of the type's input or of its dumps. Each call returns a new object. */
  jsonSchema(options?: JsonSchemaOptions): JsonSchema {
    return jsonSchemaOf('jsonSchema()', { schema: this.coreSchema, config: this.#config }, options);
  }

  /** Resolves the type's references now. Returns `true`, or `undefined` if they were already resolved. */
  rebuild(options?: RebuildOptions): boolean | undefined {
    return tryRebuild(options, () => {
      if (options?.parentNamespace !== undefined) this.#namespace = { ...this.#namespace, ...options.parentNamespace };
      if (this.#schema !== undefined && options?.force !== true) return undefined;
      this.#schema = this.#validator = this.#serializer = undefined;
      this.#schema = this.coreSchema;
      return true;
    });
  }

  get #validating(): SchemaValidator<Output> {
    return (this.#validator ??= new SchemaValidator(
      this.coreSchema,
      (CLASS_SCHEMA in this.#type && configOfClass(this.coreSchema)) || this.#config,
    ));
  }

  get #serializing(): SchemaSerializer {
    return (this.#serializer ??= new SchemaSerializer(this.coreSchema, this.#config));
  }
}
