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
import type { BuildContext } from './context';
import { type AnyFunction, type ValidatorMode, withMetadata, withSerializer, withValidator } from './wrapping';

/** A `t.*` value, a model class, or a class with a static `[getCoreSchema]`. */
export type TypeLike<Output = unknown> = Type<Output> | Class<Output>;

/** The TypeScript type of the values of a type. */
export type Infer<Given> = Given extends { readonly '~output': infer Output }
  ? Output
  : Given extends Class<infer Instance>
    ? Instance
    : never;

/** What a type is made of. Types of equal kind, parts and options are the same type. */
export interface Definition {
  readonly kind: string;
  readonly parts: readonly TypeLike[];
  readonly options: unknown;
  /** The parts are handed in, since generics replace them. */
  readonly build: (parts: readonly TypeLike[], context: BuildContext) => CoreSchema;
}

const DEFINITION = Symbol.for('modelith.definition');

/** Options of a validator that runs on raw input. */
export interface InputOptions {
  /** What the function accepts, for JSON Schema. */
  readonly jsonSchemaInputType?: TypeLike;
}

/** Options of a serializer function. */
export interface SerializerOptions<Mode = 'plain' | 'wrap'> {
  readonly mode?: Mode;
  readonly whenUsed?: WhenUsed;
  /** The type of the result. Without it, the result is dumped by what it is. */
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

/** An immutable description of values. Each method gives a new type, and none runs on an absent value. */
export class Type<Output = unknown> {
  static {
    brand(this, 'Type');
  }

  /** Only there for the compiler. Use `Infer`. */
  declare readonly '~output': Output;

  /** Types come from `t`. */
  private constructor() {}

  /** Runs a function on the input, and validates what it returns. */
  before(run: (input: unknown, info: ValidationInfo) => unknown, options?: InputOptions): Type<Output> {
    return validated(this, 'before', run, options);
  }

  /**
   * Runs a function on the valid value, which returns the value to keep.
   * @example t.string().after((text) => text.normalize())
   */
  after<Result>(run: (value: Present<Output>, info: ValidationInfo) => Result): Type<Result | (Output & undefined)> {
    return validated(this, 'after', run, undefined);
  }

  /** Runs a function that calls `handler` to validate, and may catch its error. */
  wrap<Result>(
    run: (input: unknown, handler: ValidatorHandler<Present<Output>>, info: ValidationInfo) => Result,
    options?: InputOptions,
  ): Type<Result | (Output & undefined)> {
    return validated(this, 'wrap', run, options);
  }

  /** Replaces validation by a function. Dumps stay as they are. */
  plain<Result>(
    run: (input: unknown, info: ValidationInfo) => Result,
    options?: InputOptions,
  ): Type<Result | (Output & undefined)> {
    return validated(this, 'plain', run, options);
  }

  /** Adds a check that may wait, and throws `ValueError` to refuse. It needs the async methods of validation. */
  checkAsync(run: (value: Present<Output>, info: ValidationInfo) => PromiseLike<unknown> | void): Type<Output> {
    return validated(this, 'async', run, undefined);
  }

  /**
   * Replaces or wraps the way in which the value is dumped.
   * @example t.datetime().serialize((date) => date.getTime(), { whenUsed: 'json' })
   */
  serialize(
    run: (value: Present<Output>, handler: SerializerHandler, info: SerializationInfo) => unknown,
    options: SerializerOptions<'wrap'> & { readonly mode: 'wrap' },
  ): Type<Output>;
  serialize(
    run: (value: Present<Output>, info: SerializationInfo) => unknown,
    options?: SerializerOptions<'plain'>,
  ): Type<Output>;
  serialize(run: (...args: never) => unknown, options: SerializerOptions = {}): Type<Output> {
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

  /** Documents the type for JSON Schema. */
  meta(metadata: Metadata): Type<Output> {
    checkOptions('.meta()', metadata, metadataRules);
    const kept = { ...metadata };
    return defineType('meta', [this], kept, ([inner], context) => withMetadata(context.schemaOf(inner!), kept));
  }

  toString(): string {
    return nameOfType(this);
  }

  /** @internal */
  [INSPECT](): string {
    return `Type<${nameOfType(this)}>`;
  }
}

export function checkFunction(owner: string, run: unknown): void {
  if (typeof run !== 'function')
    throw new UsageError('invalid-option', `${owner} takes a function, but got ${preview(run)}.`);
}

function validated<Output>(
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

/** `Output` is the builder's word for what its schema gives. */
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

/** Kinds that leave their first part's name as it is. */
const UNNAMED = ['before', 'after', 'wrap', 'plain', 'async', 'serialize', 'meta', 'model', 'tag', 'serializeAsAny'];

/** A short name, as in `Page[array[User]]`. */
export function nameOfType(type: TypeLike): string {
  if (typeof type === 'function') return (getOwn(type, MODEL_NAME) as string | undefined) ?? type.name;
  const { kind, parts, options } = definitionOfType(type);
  if (UNNAMED.includes(kind)) return nameOfType(parts[0]!);
  if (kind === 'literal') return `literal[${(options as unknown[]).map(String).join(', ')}]`;
  const name = (options as { name?: unknown } | undefined)?.name;
  if (typeof name === 'string') return name;
  return parts.length === 0 ? kind : `${kind}[${parts.map(nameOfType).join(', ')}]`;
}
