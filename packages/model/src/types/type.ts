import {
  arrayRule,
  brand,
  checkOptions,
  type Class,
  type CoreSchema,
  getOwn,
  INSPECT,
  isObject,
  type Metadata,
  oneOf,
  type OnError,
  onErrorRule,
  type OptionRule,
  type OptionRules,
  preview,
  type SerializationInfo,
  type SerializationOverride,
  type SerializerHandler,
  stringRule,
  UsageError,
  type ValidationInfo,
  type ValidatorHandler,
  type WhenUsed,
} from '#core';
import { type JsonSchemaMode, modeRule } from '#json-schema';
import type { IfExact } from './checks';
import type { BuildContext } from './context';
import type { Brand, SerializedAs } from './markers';
import { type AnyFunction, type ValidatorMode, withMetadata, withSerializer, withValidator } from './wrapping';

/** A `t.*` value, a model class, or a class with a static `[getCoreSchema]`. */
export type TypeLike<Output = unknown> = Type<Output> | Class<Output>;

/** The TypeScript type of the values that a type produces. */
export type Infer<Given> = Given extends { readonly '~output': infer Output }
  ? Output
  : Given extends Class<infer Instance>
    ? Instance
    : never;

/**
 * What a type reads, where that differs from what it produces: `t.string().after(Number)` reads a string. Models and
 * secrets are left as they are; `Input` and `InferInput` replace them with plain data.
 */
export type DeclaredInput<Given> =
  Given extends Type<infer Output, infer Input>
    ? Reads<Output, Input>
    : Given extends Class<infer Instance>
      ? '~input' extends keyof Given
        ? WithFieldInputs<Instance, NonNullable<Given['~input']>>
        : Instance
      : never;

/** The input types of a class's fields. As the `Input` of a `Type`, they do not affect assignability. */
type RecordedFields<Fields> = { readonly '~fields': Type<unknown, Fields> };

/** The static type of a class made by `createModel` or `RootModel`, which records the input types of its fields. */
export type ReadsFields<Fields> = { readonly '~input'?: RecordedFields<Fields> };

/**
 * An instance type in which the recorded input types replace those of the properties. With `modelith/exact`, the
 * instance type has them already, in its field notes.
 */
export type WithFieldInputs<Instance, Recorded> = IfExact<
  Instance,
  Recorded extends RecordedFields<infer Fields> ? Omit<Instance, keyof Fields> & Fields : Instance
>;

/** Resolves the `Input` parameter of a `Type`, in which `never` means "the same as the output". */
type Reads<Output, Input> = [Input] extends [never] ? Output : Input;

/** What a type reads under a validator of raw input: the `jsonSchemaInputType`, if there is one. */
type RawInput<Output, Input, Accepted> = TypeLike extends Accepted
  ? Reads<Output, Input>
  : DeclaredInput<Accepted> | (Output & undefined);

/** The internal description of a `Type`. Two types with equal `kind`, `parts` and `options` are interchangeable. */
export interface Definition {
  /** The builder or method that created the type, such as `'array'` or `'after'`. */
  readonly kind: string;
  /** The nested types, such as an array's item type. */
  readonly parts: readonly TypeLike[];
  readonly options: unknown;
  /** Builds the core schema. `parts` is a parameter because generic models substitute type arguments into it. */
  readonly build: (parts: readonly TypeLike[], context: BuildContext) => CoreSchema;
}

const DEFINITION = Symbol.for('modelith.definition');

/** Options of a validator that runs on raw input. */
export interface InputOptions<Accepted extends TypeLike = TypeLike> {
  /** The input type that the function accepts, as it should appear in JSON Schema. */
  readonly jsonSchemaInputType?: Accepted;
}

/** Options of a serializer function. */
export interface SerializerOptions<Mode = 'plain' | 'wrap'> {
  readonly mode?: Mode;
  readonly whenUsed?: WhenUsed;
  /** The type of the function's result. If omitted, the result is serialized by its runtime type. */
  readonly returnType?: TypeLike;
}

export const isTypeLike = (value: unknown): value is TypeLike =>
  value instanceof Type || (typeof value === 'function' && value.prototype !== undefined);
export const typeRule: OptionRule = [isTypeLike, 'a type'];

export const serializerRules: OptionRules<SerializerOptions> = {
  mode: oneOf('plain', 'wrap'),
  whenUsed: oneOf('always', 'unless-none', 'json', 'json-unless-none'),
  returnType: typeRule,
};

const objectOrFunctionRule: OptionRule = [
  (value) => isObject(value) || typeof value === 'function',
  'an object or a function',
];

export const metadataRules: OptionRules<Metadata> = {
  title: stringRule,
  description: stringRule,
  examples: arrayRule,
  deprecated: [(value) => typeof value === 'boolean' || typeof value === 'string', 'true, false or a message'],
  jsonSchema: objectOrFunctionRule,
  jsonSchemaExtra: objectOrFunctionRule,
};

type Present<Output> = Exclude<Output, undefined>;

/**
 * An immutable description of valid values, created by the `t.*` builders. Each method returns a new type. Validators
 * and serializers are not called for absent (`undefined`) values.
 *
 * `Input` is what the type reads, if that may differ from `Output`. No member has that type, so it does not affect
 * assignability, and `Type<Output>` fits any such type. For the same reason, methods that mark the output read it from
 * a parameter `Value`, which the compiler erases when it compares types.
 */
export class Type<Output = unknown, Input = never> {
  static {
    brand(this, 'Type');
  }

  /** Exists only at compile time. Use `Infer` to read it. */
  declare readonly '~output': Output;

  /** Use the `t.*` builders to create types. */
  private constructor() {}

  /** Runs a function on the raw input, then validates its result. */
  before<Accepted extends TypeLike = TypeLike>(
    run: (input: unknown, info: ValidationInfo) => unknown,
    options?: InputOptions<Accepted>,
  ): Type<Output, TypeLike extends Accepted ? Input : RawInput<Output, Input, Accepted>> {
    return addValidator(this, 'before', run, options);
  }

  /**
   * Runs a function on the validated value. Its result replaces the value.
   * @example t.string().after((text) => text.normalize())
   */
  after<Result>(
    run: (value: Present<Output>, info: ValidationInfo) => Result,
  ): Type<Result | (Output & undefined), Reads<Output, Input>> {
    return addValidator(this, 'after', run, undefined);
  }

  /** Runs a function around validation. It calls `handler` to validate, and may catch the resulting error. */
  wrap<Result, Accepted extends TypeLike = TypeLike>(
    run: (input: unknown, handler: ValidatorHandler<Present<Output>>, info: ValidationInfo) => Result,
    options?: InputOptions<Accepted>,
  ): Type<Result | (Output & undefined), RawInput<Output, Input, Accepted>> {
    return addValidator(this, 'wrap', run, options);
  }

  /** Replaces validation with a function. Serialization is not affected. */
  plain<Result, Accepted extends TypeLike = TypeLike>(
    run: (input: unknown, info: ValidationInfo) => Result,
    options?: InputOptions<Accepted>,
  ): Type<Result | (Output & undefined), RawInput<Output, Input, Accepted>> {
    return addValidator(this, 'plain', run, options);
  }

  /** Adds an async check, which throws `ValueError` to reject the value. Requires an async validation method. */
  checkAsync(run: (value: Present<Output>, info: ValidationInfo) => PromiseLike<unknown> | void): Type<Output, Input> {
    return addValidator(this, 'async', run, undefined);
  }

  /**
   * Replaces or wraps the serialization of the value.
   * @example t.datetime().serialize((date) => date.getTime(), { whenUsed: 'json' })
   */
  serialize<Result, Value>(
    this: { readonly '~output': Value },
    run: (value: Present<Output>, handler: SerializerHandler, info: SerializationInfo) => Result,
    options: SerializerOptions<'wrap'> & { readonly mode: 'wrap' },
  ): Type<IfExact<SerializedAs<Value, Result>, Output>, Input>;
  serialize<Result, Value>(
    this: { readonly '~output': Value },
    run: (value: Present<Output>, info: SerializationInfo) => Result,
    options?: SerializerOptions<'plain'>,
  ): Type<IfExact<SerializedAs<Value, Result>, Output>, Input>;
  serialize(this: Type, run: (...args: never) => unknown, options: SerializerOptions = {}): Type {
    checkFunction('.serialize()', run);
    checkOptions('.serialize()', options, serializerRules);
    const { returnType, ...rest } = options;
    return defineType(
      'serialize',
      returnType ? [this, returnType] : [this],
      [run, rest],
      ([inner, returned], context) =>
        withSerializer(context.schemaOf(inner!), {
          ...rest,
          function: run,
          returnSchema: returned && context.schemaOf(returned),
        } as SerializationOverride),
    );
  }

  /**
   * Recovers from an invalid value: `'default'` gives a field its default, and `'omit'` leaves an item out of its
   * container or makes a field absent. Where neither is possible, the errors are reported.
   * @example t.array(t.int().onError('omit'))
   */
  onError(onError: OnError): Type<Output, Input> {
    checkOptions('.onError()', { onError: onError ?? null }, { onError: onErrorRule });
    return defineType('onError', [this], onError, ([inner], context) => ({ ...context.schemaOf(inner!), onError }));
  }

  /** Attaches JSON Schema metadata, such as a title or description. With `mode`, it applies in that mode only. */
  meta(metadata: Metadata, options?: { readonly mode?: JsonSchemaMode }): Type<Output, Input> {
    checkOptions('.meta()', options, { mode: modeRule });
    const mode = options?.mode;
    checkOptions('.meta()', metadata, metadataRules);
    const copied = { ...metadata };
    return defineType('meta', [this], [copied, mode], ([inner], context) =>
      withMetadata(context.schemaOf(inner!), copied, mode),
    );
  }

  /**
   * Makes the output a nominal type, which no other value is assignable to. It has no effect at run time.
   * @example const UserId = t.uuid().brand<'UserId'>();
   */
  brand<Name extends string, Value = Output>(): Type<Brand<Value, Name>, Input>;
  brand(): Type {
    return this;
  }

  toString(): string {
    return nameOfType(this);
  }

  /** @internal */
  [INSPECT](): string {
    return `Type<${nameOfType(this)}>`;
  }
}

/** Throws a usage error unless `run` is a function. `owner` names the caller in the message. */
export function checkFunction(owner: string, run: unknown): void {
  if (typeof run !== 'function')
    throw new UsageError('invalid-option', `${owner} takes a function, but got ${preview(run)}.`);
}

/** Implements `.before()`, `.after()`, `.wrap()`, `.plain()` and `.checkAsync()`. */
function addValidator<Output>(
  type: Type,
  mode: ValidatorMode,
  run: AnyFunction,
  options: InputOptions | undefined,
): Type<Output> {
  const name = mode === 'async' ? '.checkAsync()' : `.${mode}()`;
  checkFunction(name, run);
  checkOptions(name, options, { jsonSchemaInputType: typeRule });
  const input = options?.jsonSchemaInputType;
  return defineType(mode, input ? [type, input] : [type], run, ([inner, inputType], context) =>
    withValidator(
      context.schemaOf(inner!),
      mode,
      run,
      `The function given to ${name}`,
      inputType && context.schemaOf(inputType),
    ),
  );
}

/** Throws a usage error, with a hint at the likely mistake, unless `value` is a type. `owner` names the caller. */
export function assertType(owner: string, value: unknown): asserts value is TypeLike {
  if (isTypeLike(value)) return;
  const hint =
    value === undefined
      ? "If it is a class that is imported in a circle or defined later, use t.lazy(() => Class) or t.ref('Class')."
      : typeof value === 'function'
        ? 'Call a builder, as in t.string(), and wrap a thunk in t.lazy().'
        : 'Use a t.* value or a model class.';
  throw new UsageError('schema-for-unknown-type', `${owner} takes a type, but got ${preview(value)}. ${hint}`);
}

/** Creates a `Type`. `Output` is not checked: the caller must make sure that it matches the schema from `build`. */
export function defineType<Output>(
  kind: string,
  parts: readonly TypeLike[],
  options: unknown,
  build: Definition['build'],
): Type<Output> {
  for (const part of parts) assertType(`t.${kind}()`, part);
  const type = Object.create(Type.prototype) as Type<Output> & { [DEFINITION]: Definition };
  type[DEFINITION] = { kind, parts, options, build };
  return type;
}

export const definitionOfType = (type: Type): Definition => (type as Type & { [DEFINITION]: Definition })[DEFINITION];

/** The key under which `@Model` stores a model's name on its class. */
export const MODEL_NAME = Symbol.for('modelith.modelName');

/** Wrapper kinds that do not show in a type's name: `t.int().after(fn)` is still called `int`. */
const TRANSPARENT_KINDS = [
  'before',
  'after',
  'wrap',
  'plain',
  'async',
  'serialize',
  'meta',
  'onError',
  'model',
  'tag',
  'serializeAsAny',
];

/** Returns a short display name for a type, such as `Page[array[User]]`. */
export function nameOfType(type: TypeLike): string {
  if (typeof type === 'function') return (getOwn(type, MODEL_NAME) as string | undefined) ?? type.name;
  const { kind, parts, options } = definitionOfType(type);
  if (TRANSPARENT_KINDS.includes(kind)) return nameOfType(parts[0]!);
  if (kind === 'literal') return `literal[${(options as unknown[]).map(String).join(', ')}]`;
  const name = (options as { name?: unknown } | undefined)?.name;
  if (typeof name === 'string') return name;
  return parts.length === 0 ? kind : `${kind}[${parts.map(nameOfType).join(', ')}]`;
}
