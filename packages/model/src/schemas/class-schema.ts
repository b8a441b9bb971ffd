import {
  cached,
  type Class,
  type CoreConfig,
  type CoreSchema,
  type FieldSchema,
  GUARD_FIELDS,
  type ModelHooks,
  type SchemaOf,
  type ValidatorFunction,
} from '#core';
import { hookedSchema } from '../types/custom';
import { nameOfType } from '../types/type';
import { assertSubclass, type Blueprint, type BlueprintField, blueprintOf } from '../classes/blueprint';
import { whileChecking } from './running-validators';
import { lineageOf } from '../classes/declarations';
import { fieldSchema } from '../types/fields';
import { Methods } from './methods';
import { SchemaContext } from './schema-context';
import type { Scope } from '../classes/type-scope';

/** The schemas of one class. */
export interface ClassSchemas {
  /** What the class is as a type, with its model validators and hooks. */
  readonly whole: CoreSchema;
  /** Its fields alone. For a root model that is the one field `root`. */
  readonly fields: SchemaOf<'model'>;
  readonly methods: Methods;
}

export const needsGuards = ({ config, fields }: Blueprint): boolean =>
  config.frozen === true ||
  config.validateAssignment === true ||
  [...fields.values()].some(({ options }) => options.frozen === true);

export const hasPostInit = (model: Class): boolean =>
  lineageOf(model).some((current) => Object.hasOwn(current.prototype as object, 'modelPostInit'));

function postInitOf(model: Class, blueprint: Blueprint): ValidatorFunction[] {
  const steps: ValidatorFunction[] = [];
  if (needsGuards(blueprint)) steps.push((instance: object) => (model as ModelHooks)[GUARD_FIELDS](instance));
  if (hasPostInit(model)) {
    steps.push((instance: { modelPostInit(context: unknown): unknown }, { context }) =>
      blueprint.config.validateAssignment
        ? whileChecking(instance, () => instance.modelPostInit(context))
        : instance.modelPostInit(context),
    );
  }
  return steps;
}

function build(model: Class): ClassSchemas {
  const blueprint = blueprintOf(model);
  const { name, own, scope } = blueprint;
  const config: CoreConfig & Blueprint['config'] = {
    ...blueprint.config,
    title: blueprint.config.title ?? blueprint.config.modelTitleGenerator?.(model) ?? name,
  };
  const methods = new Methods(model, blueprint);
  const contextOf = (declaring: Scope, fieldName?: string): SchemaContext =>
    new SchemaContext(declaring, config, name, fieldName);

  function schemasOf(declared: Map<string, BlueprintField>, isComputed: boolean): Record<string, FieldSchema> {
    const entries = Array.from(declared, ([key, { type, options, initializer, scope: declaring }]) => {
      const field = fieldSchema(name, key, contextOf(declaring, key).schemaOf(type), options, config);
      const schema = methods.serializeField(key, isComputed ? field.schema : methods.validateField(key, field.schema));
      return [key, { ...field, schema, initializer }] as const;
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
    before: methods.before(),
    postInit: postInitOf(model, blueprint),
    serialization: methods.serializeModel(),
    metadata: (description ?? jsonSchemaExtra) === undefined ? undefined : { description, jsonSchemaExtra },
  };
  const fields: SchemaOf<'model'> = {
    type: 'model',
    ...common,
    fields: schemasOf(blueprint.fields, false),
    computedFields: schemasOf(blueprint.computedFields, true),
    extraValues: config.extraValues && contextOf(blueprint.extraScope!).schemaOf(config.extraValues),
  };
  const inner: CoreSchema = blueprint.isRoot ? { type: 'root-model', ...common, root: fields.fields.root! } : fields;
  return { whole: hookedSchema(model, methods.validateModel(inner), contextOf(scope)), fields, methods };
}

interface Entry {
  readonly reference: SchemaOf<'lazy'>;
  built: ClassSchemas | undefined;
}

const entries = new WeakMap<Class, Entry>();
const OWN_CONFIG: CoreConfig = {};

function entryOf(model: Class): Entry {
  return cached(entries, model, () => {
    assertSubclass(model);
    const name = nameOfType(model);
    const resolve = (): CoreSchema => (entry.built ??= build(model)).whole;
    const entry: Entry = {
      reference: { type: 'lazy', name, class: model, config: OWN_CONFIG, resolve },
      built: undefined,
    };
    return entry;
  });
}

/** How other schemas refer to a class. Nothing is resolved until it is used, and a failure is not remembered. */
export const referenceTo = (model: Class): SchemaOf<'lazy'> => entryOf(model).reference;

export function classSchemasOf(model: Class): ClassSchemas {
  const entry = entryOf(model);
  return (entry.built ??= build(model));
}

export const forgetClassSchemas = (model: Class): boolean => entries.delete(model);
