// Builds and caches the core schema of a model class from its blueprint.
import {
  cached,
  type Class,
  type CoreConfig,
  type CoreSchema,
  type FieldSchema,
  GUARD_FIELDS,
  type ModelHooks,
  OptionalPart,
  type SchemaOf,
  type ValidatorFunction,
} from '#core';
import { applySchemaHooks } from '../types/custom';
import { nameOfType } from '../types/type';
import { assertSubclass, type Blueprint, type BlueprintField, blueprintOf } from '../classes/blueprint';
import { withNull } from '../types/wrapping';
import { whileValidating } from './running-validators';
import { inheritanceChain } from '../classes/declarations';
import { fieldSchema } from '../types/fields';
import type { ModelMethods } from './methods';
import { SchemaContext } from './schema-context';
import type { TypeScope } from '../classes/type-scope';

/** The method decorators provide this, since only a class that has one needs it. */
export const methodSupport = new OptionalPart<typeof ModelMethods>('validator and serializer methods');

/** The schemas of one class. */
export interface ClassSchemas {
  /** The complete schema, including model validators and the `[getCoreSchema]` hook. */
  readonly complete: CoreSchema;
  /** The schema without after and wrap model validators. For a root model, it has the single field `root`. */
  readonly fields: SchemaOf<'model'>;
  readonly methods: ModelMethods | undefined;
}

/** Whether instances must intercept assignments, because of `frozen` or `validateAssignment`. */
export const needsAssignmentGuards = ({ config, fields }: Blueprint): boolean =>
  config.frozen === true ||
  config.validateAssignment === true ||
  [...fields.values()].some(({ options }) => options.frozen === true);

/** Whether the class or one of its bases overrides `modelPostInit`. */
export const hasPostInit = (model: Class): boolean =>
  inheritanceChain(model).some((current) => Object.hasOwn(current.prototype as object, 'modelPostInit'));

/** The steps to run on a new instance once its fields are valid. */
function postInitOf(model: Class, blueprint: Blueprint): ValidatorFunction[] {
  const steps: ValidatorFunction[] = [];
  if (needsAssignmentGuards(blueprint)) steps.push((instance: object) => (model as ModelHooks)[GUARD_FIELDS](instance));
  if (hasPostInit(model)) {
    steps.push((instance: { modelPostInit(context: unknown): unknown }, { context }) =>
      blueprint.config.validateAssignment
        ? whileValidating(instance, () => instance.modelPostInit(context))
        : instance.modelPostInit(context),
    );
  }
  return steps;
}

/** Translates a class's fields, configuration and decorated methods to core schemas. */
function buildClassSchemas(model: Class): ClassSchemas {
  const blueprint = blueprintOf(model);
  const { name, own, scope } = blueprint;
  const config: CoreConfig & Blueprint['config'] = {
    ...blueprint.config,
    title: blueprint.config.title ?? blueprint.config.modelTitleGenerator?.(model) ?? name,
  };
  const methods = blueprint.methods.length > 0 ? new (methodSupport.get())(model, blueprint) : undefined;
  const contextOf = (declaring: TypeScope, fieldName?: string): SchemaContext =>
    new SchemaContext(declaring, config, name, fieldName);

  function schemasOf(declared: Map<string, BlueprintField>, isComputed: boolean): Record<string, FieldSchema> {
    const entries = Array.from(declared, ([key, { type, options, initializer, addsNull, scope: declaring }]) => {
      const field = fieldSchema(name, key, contextOf(declaring, key).schemaOf(type), options, config);
      const schema =
        methods?.serializeField(key, isComputed ? field.schema : methods.validateField(key, field.schema)) ??
        field.schema;
      return [key, { ...field, schema: addsNull ? withNull(schema) : schema, initializer }] as const;
    });
    return Object.fromEntries(entries);
  }

  const { description } = own;
  const { jsonSchemaExtra } = config;
  const common = {
    class: model,
    name,
    module: own.module,
    config,
    abstract: own.abstract,
    genericOrigin: own.generic?.origin,
    before: methods?.before() ?? [],
    postInit: postInitOf(model, blueprint),
    serialization: methods?.serializeModel(),
    metadata: (description ?? jsonSchemaExtra) === undefined ? undefined : { description, jsonSchemaExtra },
  };
  const fields: SchemaOf<'model'> = {
    type: 'model',
    ...common,
    fields: schemasOf(blueprint.fields, false),
    computedFields: schemasOf(blueprint.computedFields, true),
    rules: methods?.rules() ?? [],
    extraValues: config.extraValues && contextOf(blueprint.extraScope!).schemaOf(config.extraValues),
  };
  const inner: CoreSchema = blueprint.isRoot ? { type: 'root-model', ...common, root: fields.fields.root! } : fields;
  return {
    complete: applySchemaHooks(model, methods?.validateModel(inner) ?? inner, contextOf(scope)),
    fields,
    methods,
  };
}

/** The cache entry of a class. Its reference exists before its schemas are built, so models can refer to each other. */
interface CacheEntry {
  readonly reference: SchemaOf<'lazy'>;
  built: ClassSchemas | undefined;
}

const entries = new WeakMap<Class, CacheEntry>();
// Set on references so that a nested model does not depend on the configuration of the model that contains it.
const OWN_CONFIG: CoreConfig = {};

function entryOf(model: Class): CacheEntry {
  return cached(entries, model, () => {
    assertSubclass(model);
    const name = nameOfType(model);
    const resolve = (): CoreSchema => (entry.built ??= buildClassSchemas(model)).complete;
    const entry: CacheEntry = {
      reference: { type: 'lazy', name, class: model, config: OWN_CONFIG, resolve },
      built: undefined,
    };
    return entry;
  });
}

/** Returns a lazy schema that refers to a class. It is resolved on first use, and a failed attempt can be retried. */
export const referenceTo = (model: Class): SchemaOf<'lazy'> => entryOf(model).reference;

export function classSchemasOf(model: Class): ClassSchemas {
  const entry = entryOf(model);
  return (entry.built ??= buildClassSchemas(model));
}

/** Clears the cached schemas of a class, for `modelRebuild({ force: true })`. */
export const forgetClassSchemas = (model: Class): boolean => entries.delete(model);
