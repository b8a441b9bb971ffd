// User-defined types (`t.custom()` and the static `[getCoreSchema]` and `[getJsonSchema]` hooks), and the `t.*`
// builders that take a class.
import {
  anyRule,
  callableKind,
  checkOptions,
  type Class,
  type CoreConfig,
  type CoreSchema,
  isSubclassKind,
  type JsonSchema,
  type JsonSchemaHandler,
  preview,
  stringRule,
  UsageError,
  useAllKinds,
  useKind,
} from '#core';
import type { BuildContext } from './context';
import { checkFunction, type DeclaredInput, defineType, type Infer, type Type, type TypeLike } from './type';
import { withMetadata, withSerializer } from './wrapping';
import type { getCoreSchema } from './get-core-schema';

/** `getCoreSchema`, for use inside the package. Referring to this one does not bring every kind into a bundle. */
export const CORE_SCHEMA_HOOK: typeof getCoreSchema = Symbol.for('modelith.getCoreSchema') as typeof getCoreSchema;

export { getCoreSchema } from './get-core-schema';

/** The key of a static method, `(schema, handler) => jsonSchema`, that gives a class its JSON Schema. */
export const getJsonSchema: unique symbol = Symbol.for('modelith.getJsonSchema');

/** The argument of a custom type's schema function. Call it to get the core schema of another type. */
export interface CoreSchemaHandler {
  (type: TypeLike): CoreSchema;
  /** The configuration of the model or adapter that uses the type. */
  readonly config: CoreConfig;
  readonly fieldName: string | undefined;
}

interface Hooks {
  [getCoreSchema]?: (handler: CoreSchemaHandler) => CoreSchema;
  [getJsonSchema]?: (schema: CoreSchema, handler: JsonSchemaHandler) => JsonSchema;
}

/** The hooks of `BaseModel`. They change nothing, and exist so that a subclass's hook can call `super`. */
export const DEFAULT_HOOKS = {
  [CORE_SCHEMA_HOOK](this: Class, handler: CoreSchemaHandler): CoreSchema {
    return handler(this);
  },
  [getJsonSchema]: (schema: CoreSchema, handler: JsonSchemaHandler): JsonSchema => handler(schema),
};

/** Calls a user's schema function with a handler, and checks that it returned a core schema. */
function runHook(
  build: (handler: CoreSchemaHandler) => CoreSchema,
  context: BuildContext,
  schemaOf: (type: TypeLike) => CoreSchema,
): CoreSchema {
  const schema = build(Object.assign(schemaOf, { config: context.config, fieldName: context.fieldName }));
  if (typeof (schema as Partial<CoreSchema> | undefined)?.type === 'string') return schema;
  throw new UsageError(
    'invalid-core-schema',
    `A custom type must give a core schema, such as handler(t.string()), but gave ${preview(schema)}.`,
  );
}

/**
 * Applies a class's `[getCoreSchema]` and `[getJsonSchema]` hooks, if it has any, to its default schema. Inside the
 * hook, `handler(this)` returns the default schema instead of recursing.
 */
export function applySchemaHooks(owner: Class<unknown>, defaultSchema: CoreSchema, context: BuildContext): CoreSchema {
  const { [CORE_SCHEMA_HOOK]: core, [getJsonSchema]: json } = owner as Hooks;
  const schemaOf = (type: TypeLike): CoreSchema => (type === owner ? defaultSchema : context.schemaOf(type));
  const schema = core === undefined ? defaultSchema : runHook(core.bind(owner), context, schemaOf);
  return json === undefined || json === DEFAULT_HOOKS[getJsonSchema]
    ? schema
    : withMetadata(schema, { jsonSchema: json.bind(owner) });
}

/** Options of `t.custom`. */
export type CustomOptions = {
  /** The name of the type in generated class names, as in `Page[money]`. */
  readonly name?: string;
  /**
   * `parametrize` treats types with equal names and keys as identical. Include everything that the schema depends on.
   */
  readonly key?: unknown;
};

/**
 * Creates a type from a core schema.
 * @example t.custom<URL>((handler) => ({ type: 'function-after', schema: handler(t.url()), function: (text) => new URL(text) }))
 */
export function custom<Output = unknown>(
  build: (handler: CoreSchemaHandler) => CoreSchema,
  options?: CustomOptions,
): Type<Output> {
  useAllKinds();
  checkFunction('t.custom()', build);
  checkOptions('t.custom()', options, { name: stringRule, key: anyRule });
  return defineType('custom', [], { name: options?.name, key: options?.key ?? build }, (_, context) =>
    context.recursive(build, () => runHook(build, context, (type) => context.schemaOf(type))),
  );
}

function classCheck<Output>(kind: string, type: 'is-instance' | 'is-subclass', base: Class<unknown>): Type<Output> {
  checkFunction(`t.${kind}()`, base);
  return defineType(kind, [], { name: base.name, base }, () => ({ type, class: base }));
}

/** An instance of a class, checked with `instanceof` and passed through unchanged. */
export const instanceOf = <Instance>(base: Class<Instance>): Type<Instance> =>
  classCheck('instanceOf', 'is-instance', base);

/** A class or a subclass of it. */
export const subclassOf = <Base extends Class<unknown>>(base: Base): Type<Base> => {
  useKind('is-subclass', isSubclassKind);
  return classCheck('subclassOf', 'is-subclass', base);
};

/** A function. Its signature is not checked. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- any function passes
export const callable = <Callable extends (...args: never) => unknown = (...args: any[]) => any>(): Type<Callable> => {
  useKind('callable', callableKind);
  return defineType('callable', [], undefined, () => ({ type: 'callable' }));
};

/** Validates as `inner`, but serializes by the value's runtime type, so that the fields of a subclass are included. */
export const serializeAsAny = <Inner extends TypeLike>(inner: Inner): Type<Infer<Inner>, DeclaredInput<Inner>> =>
  defineType('serializeAsAny', [inner], undefined, ([part], context) => withSerializer(context.schemaOf(part!), 'any'));

/** Converts a model class to a `Type`, so that methods such as `.after()` can be called on it. */
export const model = <Instance>(owner: Class<Instance>): Type<Instance> =>
  defineType('model', [owner], undefined, ([part], context) => context.schemaOf(part!));
