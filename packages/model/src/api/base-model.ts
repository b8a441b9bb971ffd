import {
  cached,
  type Class,
  deepEqual,
  type DumpJsonOptions,
  type DumpOptions,
  EXTRA,
  fieldsSet,
  INSPECT,
  type Instance,
  type JsonInput,
  type JsonSchema,
  type SafeResult,
  type Selection,
  setHidden,
  UsageError,
  type ValidateJsonOptions,
  type ValidateOptions,
  type SchemaValidator,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import { referenceTo } from '../schemas/class-schema';
import { IS_BASE } from '../classes/declarations';
import { type ComputedFieldInfo, computedFieldInfosOf, type FieldInfo, fieldInfosOf } from '../schemas/field-info';
import { defaultParametrizedName } from '../classes/type-params';
import { installHooks } from '../runtime/hooks';
import { viewOf } from '../runtime/inspect';
import { copy } from '../runtime/instances';
import { rebuild, type RebuildOptions, runtimeOf } from '../runtime/runtime';
import { jsonSchemaOf, type JsonSchemaOptions } from '../interop/json-schema';
import { toSafeResult } from '../interop/safe-result';
import { type StandardProps, standardProps } from '../interop/standard-schema';
import type { IfExact } from '../types/checks';
import { CORE_SCHEMA_HOOK, DEFAULT_HOOKS, getJsonSchema } from '../types/custom';
import type { PartialValue } from './partial-value';
import type { TypeLike } from '../types/type';
import type { CheckedOptions, Dumped } from './selection';
import type { CreateArguments, Input, MemberName, ReadBy } from './values';

/** Options of `modelCopy`. */
export interface CopyOptions<Model> {
  /** New values by field name. They are validated, and then the model validators run on the copy. */
  readonly update?: { readonly [Name in MemberName<Model>]?: Input<IfExact<ReadBy<Model, Name>, Model[Name]>> };
  /** Copy nested models and containers too. */
  readonly deep?: boolean;
  /** Passed to validators as `info.context`. */
  readonly context?: unknown;
}

/** Returns a class's validator, typed as producing instances of that class. */
const validatorOf = <Model extends object>(model: Class<Model>): SchemaValidator<Model> =>
  runtimeOf(model).validator as SchemaValidator<Model>;

/** Returns an instance's class. Reading it from the prototype also works when the instance is wrapped in a Proxy. */
const classOf = (instance: object): Class => (Object.getPrototypeOf(instance) as { constructor: Class }).constructor;

const asInstance = (model: BaseModel): Instance => model as unknown as Instance;

function jsonSchemaOfModel(model: Class, options: JsonSchemaOptions | undefined): JsonSchema {
  const { config } = runtimeOf(model);
  return jsonSchemaOf('modelJsonSchema()', { schema: referenceTo(model), config }, options);
}

const standards = new WeakMap<Class, StandardProps<object>>();

const standardOf = (model: Class): StandardProps<object> =>
  cached(standards, model, () =>
    standardProps(
      () => validatorOf(model),
      (options) => jsonSchemaOfModel(model, options),
    ),
  );

/** Creates the error for a misused constructor. It is separate so that the constructor stays small enough to inline. */
function constructorError({ name }: Class, argumentCount: number): UsageError {
  return argumentCount > 0
    ? new UsageError(
        'model-constructor-arguments',
        `new ${name}(data) validates nothing. Write ${name}.modelCreate(data).`,
      )
    : new UsageError('base-model-instantiated', 'BaseModel has no fields. Use a subclass of it.');
}

// These are frozen, so that the engine can recognize them by identity and check them only once.
const JSON_MODE: DumpOptions = /* @__PURE__ */ Object.freeze({ mode: 'json' });
const BY_NAME: ValidateOptions = /* @__PURE__ */ Object.freeze({ byAlias: false, byName: true, fromValues: true });

/**
 * The base class of all models. Declare fields with `@Field`, and create instances with the static methods.
 * @example
 * class User extends BaseModel {
 *   \@Field(t.int()) id!: number;
 * }
 * User.modelValidate({ id: '7' }).id; // 7
 */
export class BaseModel {
  static {
    setHidden(this, IS_BASE, true);
    installHooks(this);
    // These are not declared as members, which would force existing hooks of subclasses to add `override`.
    for (const key of [CORE_SCHEMA_HOOK, getJsonSchema] as const) setHidden(this, key, DEFAULT_HOOKS[key]);
    Object.defineProperty(this, '~standard', {
      get(this: Class) {
        return standardOf(this);
      },
    });
  }

  /**
   * Standard Schema and Standard JSON Schema. The type of a static property cannot follow a subclass: to have it
   * inferred, declare it again as `StandardProps<User>`, or pass `new TypeAdapter(User)`.
   */
  declare static readonly '~standard': StandardProps<BaseModel>;

  constructor() {
    if (arguments.length > 0 || new.target === BaseModel) throw constructorError(new.target, arguments.length);
  }

  /** Validates data and returns an instance, or throws a `ValidationError`. */
  static modelValidate<Model extends BaseModel>(this: Class<Model>, data: unknown, options?: ValidateOptions): Model {
    return validatorOf(this).validate(data, options);
  }

  /** Parses and validates JSON text or bytes. Large integers keep their precision. */
  static modelValidateJson<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateJsonOptions & { readonly allowPartial?: false },
  ): Model;
  /** With `allowPartial`, returns the valid part of incomplete JSON, or `undefined` if there is none yet. */
  static modelValidateJson<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateJsonOptions,
  ): PartialValue<Model> | undefined;
  static modelValidateJson<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateJsonOptions,
  ): unknown {
    return validatorOf(this).validateJson(json, options);
  }

  /** Validates a form, a query or a CSV row: `FormData`, `URLSearchParams` or a record of strings. */
  static modelValidateStrings<Model extends BaseModel>(
    this: Class<Model>,
    data: unknown,
    options?: ValidateOptions,
  ): Model {
    return validatorOf(this).validateStrings(data, options);
  }

  /** Like `modelValidate`, and then runs the async checks. */
  static async modelValidateAsync<Model extends BaseModel>(
    this: Class<Model>,
    data: unknown,
    options?: ValidateOptions,
  ): Promise<Model> {
    return validatorOf(this).validateAsync(data, options);
  }

  /** Like `modelValidateJson`, and then runs the async checks. */
  static modelValidateJsonAsync<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateJsonOptions & { readonly allowPartial?: false },
  ): Promise<Model>;
  /** With `allowPartial`, returns the valid part of incomplete JSON, or `undefined` if there is none yet. */
  static modelValidateJsonAsync<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateJsonOptions,
  ): Promise<PartialValue<Model> | undefined>;
  static async modelValidateJsonAsync<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateJsonOptions,
  ): Promise<unknown> {
    return validatorOf(this).validateJsonAsync(json, options);
  }

  /** Like `modelValidate`, but returns `{ success: false, error }` for invalid input instead of throwing. */
  static modelSafeValidate<Model extends BaseModel>(
    this: Class<Model>,
    data: unknown,
    options?: ValidateOptions,
  ): SafeResult<Model> {
    return validatorOf(this).safeValidate(data, options);
  }

  /** Like `modelValidateJson`, but returns `{ success: false, error }` for invalid input. */
  static modelSafeValidateJson<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateOptions,
  ): SafeResult<Model> {
    return validatorOf(this).safeValidateJson(json, options);
  }

  /** Like `modelValidateStrings`, but returns `{ success: false, error }` for invalid input. */
  static modelSafeValidateStrings<Model extends BaseModel>(
    this: Class<Model>,
    data: unknown,
    options?: ValidateOptions,
  ): SafeResult<Model> {
    return validatorOf(this).safeValidateStrings(data, options);
  }

  /** Like `modelValidateAsync`, but returns `{ success: false, error }` for invalid input. */
  static async modelSafeValidateAsync<Model extends BaseModel>(
    this: Class<Model>,
    data: unknown,
    options?: ValidateOptions,
  ): Promise<SafeResult<Model>> {
    return toSafeResult(validatorOf(this).validateAsync(data, options));
  }

  /** Like `modelValidateJsonAsync`, but returns `{ success: false, error }` for invalid input. */
  static async modelSafeValidateJsonAsync<Model extends BaseModel>(
    this: Class<Model>,
    json: JsonInput,
    options?: ValidateOptions,
  ): Promise<SafeResult<Model>> {
    return toSafeResult(validatorOf(this).validateJsonAsync(json, options));
  }

  /** Validates values that are also type-checked at compile time. Keys are field names, never aliases. */
  static modelCreate<Model extends BaseModel>(
    this: Class<Model>,
    ...given: CreateArguments<Model, Omit<ValidateOptions, 'byAlias' | 'byName'>>
  ): Model;
  static modelCreate(this: Class, values?: unknown, options?: ValidateOptions): object {
    const data = values === undefined && !blueprintOf(this).isRoot ? {} : values;
    return validatorOf(this).validate(data, options === undefined ? BY_NAME : { ...options, ...BY_NAME });
  }

  /** Creates an instance from trusted values. Defaults apply, but nothing is validated or converted. */
  static modelConstruct<Model extends BaseModel>(
    this: Class<Model>,
    values?: NoInfer<Model extends { readonly '~root': true; root: infer Root } ? Root : Partial<Model>>,
  ): Model {
    return runtimeOf(this).construction.construct(values) as Model;
  }

  /**
   * Returns the JSON Schema of the model's input or of its dumps. Each call returns a new object.
   * @example User.modelJsonSchema({ mode: 'serialization', target: 'openapi-3.0' })
   */
  static modelJsonSchema(this: Class, options?: JsonSchemaOptions): JsonSchema {
    return jsonSchemaOfModel(this, options);
  }

  /** Resolves the model's type references now. Returns `true`, or `undefined` if they were already resolved. */
  static modelRebuild(this: Class, options?: RebuildOptions): boolean | undefined {
    return rebuild(this, options);
  }

  /** The fields by name, inherited ones first. */
  static get modelFields(): Record<string, FieldInfo> {
    return fieldInfosOf(this);
  }

  /** The computed fields by name. */
  static get modelComputedFields(): Record<string, ComputedFieldInfo> {
    return computedFieldInfosOf(this);
  }

  /** Names the classes that `parametrize` makes from this one. Override it to change `Page[User]`. */
  static modelParametrizedName(args: readonly TypeLike[]): string {
    return defaultParametrizedName(this, args);
  }

  /** The names of the fields that were provided or no longer hold their default, plus any extra keys. */
  get modelFieldsSet(): Set<string> {
    return fieldsSet(asInstance(this), [...blueprintOf(classOf(this)).fields.keys()]);
  }

  /** The input's unknown keys and their values, under `extra: 'allow'`. */
  get modelExtra(): Record<string, unknown> | undefined {
    return asInstance(this)[EXTRA];
  }

  /** Serializes the model to plain data. */
  modelDump<Model, Shape, const Include extends Selection = never, const Exclude extends Selection = never>(
    this: Dumped<Model, Shape>,
    options?: CheckedOptions<DumpOptions, Include, Exclude, Model, Shape>,
  ): Record<string, unknown>;
  modelDump(options?: DumpOptions): Record<string, unknown> {
    return runtimeOf(classOf(this)).serializer.dump(this, options) as Record<string, unknown>;
  }

  /** Serializes the model to a JSON string. */
  modelDumpJson<Model, Shape, const Include extends Selection = never, const Exclude extends Selection = never>(
    this: Dumped<Model, Shape>,
    options?: CheckedOptions<DumpJsonOptions, Include, Exclude, Model, Shape>,
  ): string;
  modelDumpJson(options?: DumpJsonOptions): string {
    return runtimeOf(classOf(this)).serializer.dumpJson(this, options);
  }

  // The compiler erases `Model` when it compares two models, so their updates need not be of the same type.
  /** Returns a new instance with the same values. `#private` members are reinitialized, not copied. */
  modelCopy<Model extends this = this>(options?: CopyOptions<NoInfer<Model>>): this;
  // Inside a model's own methods `this` is a generic type, and the compiler can check `update` only with this overload.
  modelCopy<Name extends keyof this>(
    options: Omit<CopyOptions<this>, 'update'> & Record<'update', Pick<this, Name>>,
  ): this;
  modelCopy(options?: { readonly update?: object }): object {
    return copy(classOf(this), asInstance(this), options);
  }

  /** Whether `other` is of the same class and holds equal values. */
  modelEquals(other: unknown): boolean {
    return deepEqual(this, other);
  }

  /** Override this method to run code on each new instance, once its fields are valid. */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the parameter is for overrides
  modelPostInit(context: unknown): void {}

  /** Makes `JSON.stringify` honour exclusions, secrets and serializers. */
  toJSON(): unknown {
    return runtimeOf(classOf(this)).serializer.dump(this, JSON_MODE);
  }
}

// Defined outside the class body to keep it out of the TypeScript type of every model.
setHidden(BaseModel.prototype, INSPECT, function (this: Instance) {
  return viewOf(classOf(this), this);
});

/** A class that extends `BaseModel`. */
export type ModelClass<Model extends BaseModel = BaseModel> = (new () => Model) & Omit<typeof BaseModel, 'prototype'>;
