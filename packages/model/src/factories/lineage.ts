// How a derived model is related to other classes, and which validated values they can take from each other.
import {
  acceptsNull,
  cached,
  childSchemas,
  type Class,
  type CoreConfig,
  type CoreSchema,
  isObject,
  isOptional,
  isPlainObject,
  mapChildSchemas,
  modelClassOf,
  type Properties,
  resolveFields,
  type ValidatorHandler,
} from '#core';
import { type Blueprint, type BlueprintMethod, blueprintOf } from '../classes/blueprint';
import type { TypeScope } from '../classes/type-scope';
import { classSchemasOf } from '../schemas/class-schema';
import { ModelMethods } from '../schemas/methods';
import { SchemaContext } from '../schemas/schema-context';
import { withNull } from '../types/wrapping';
import type { SourceSelection } from './source-view';

/** The key under which a derived class, and so each of its subclasses, has what it took from its sources. */
export const SELECTIONS = Symbol.for('modelith.selections');

/** What a class took from its sources, and what those took from theirs. */
const selectionsOf = (model: Class): SourceSelection[] =>
  ((Reflect.get(model, SELECTIONS) ?? []) as SourceSelection[]).flatMap((one) => [one, ...selectionsOf(one.source)]);

const lineageOf = (model: Class): Class[] => [model, ...selectionsOf(model).map(({ source }) => source)];

const isSameOrSubclass = (model: Class, base: Class): boolean => model === base || model.prototype instanceof base;

/** Whether one class is derived from the other, or both from one source. A subclass counts as its base. */
export const areRelated = (first: Class, second: Class): boolean =>
  (SELECTIONS in first || SELECTIONS in second) &&
  lineageOf(first).some((a) => lineageOf(second).some((b) => isSameOrSubclass(a, b) || isSameOrSubclass(b, a)));

/** Whether members with these scopes were declared by the same class, and have the same type arguments. */
const isSameScope = (first: TypeScope, second: TypeScope): boolean =>
  first.owner === second.owner &&
  [...first.typeArguments].every(([name, type]) => second.typeArguments.get(name) === type);

/** The methods of a model that `source` does not have too. */
export const methodsBeyond = (model: Blueprint, source: Blueprint, field?: string): BlueprintMethod[] =>
  model.methods.filter(
    (method) =>
      !source.methods.some(
        ({ name, role, scope, fields }) =>
          name === method.name &&
          role === method.role &&
          scope.owner === method.scope.owner &&
          (field === undefined || fields?.some((named) => named === field || named === '*')),
      ),
  );

/** The settings that decide which values a field accepts, and what it makes of them. */
const VALUE_SETTINGS = [
  'strStripWhitespace',
  'strToLower',
  'strToUpper',
  'strMinLength',
  'strMaxLength',
  'allowInfNan',
] as const;

const modelOf = (schema: CoreSchema): Class | undefined => (schema.type === 'lazy' ? schema.class : undefined);

/** A schema that keeps any value as it is. */
export const unchanged = (): CoreSchema => ({ type: 'function-plain', function: (value) => value });

/**
 * Checks what a deep or nullable partial model lets pass: nested fields that are absent, and `null`. It converts
 * nothing else, so it follows the same parts of a schema as `partial` does.
 */
export function checkingPresence(schema: CoreSchema): CoreSchema {
  switch (schema.type) {
    case 'optional':
    case 'nullable':
    case 'object':
      return mapChildSchemas(schema, checkingPresence);
    case 'function-before':
      return checkingPresence(schema.schema);
    default: {
      const model = modelOf(schema);
      const check = (value: unknown, validate: ValidatorHandler): unknown =>
        value === null || (model !== undefined && !(value instanceof model)) ? validate(value) : value;
      return { type: 'function-wrap', schema, function: check };
    }
  }
}

/** Whether a schema could change or reject its own result. `countsModels` says so of any nested model. */
export function converts(root: CoreSchema, config: CoreConfig, countsModels: boolean): boolean {
  const reached = new Set([root]);
  for (const schema of reached) {
    const isModel = modelOf(schema) !== undefined;
    if (isModel ? countsModels : convertsItself(schema, config)) return true;
    for (const child of isModel ? [] : childSchemas(schema)) reached.add(child);
  }
  return false;
}

function convertsItself(schema: CoreSchema, config: CoreConfig): boolean {
  // A pattern is tested before the case changes, a date is no longer in the future, and a default is not validated.
  if (schema.type === 'string')
    return Boolean(schema.toLower || schema.toUpper || config.strToLower || config.strToUpper);
  if (schema.type === 'object') return resolveFields(schema).some(({ defaultSource }) => defaultSource !== undefined);
  return 'future' in schema || /^(?:function-|async-check|json$|iterable)/.test(schema.type);
}

const CONTAINERS = new Set<CoreSchema['type']>([
  'optional',
  'nullable',
  'array',
  'tuple',
  'set',
  'map',
  'record',
  'object',
]);

/**
 * The part of a schema that can check its own result without converting it again. It catches a value that was assigned
 * after validation. What a validator function returned can be anything, so it is kept.
 */
function rechecking(schema: CoreSchema, config: CoreConfig): CoreSchema {
  if (!converts(schema, config, true)) return schema;
  if (schema.type === 'function-before' || schema.type === 'async-check') return rechecking(schema.schema, config);
  if (schema.type === 'chain' && schema.decodes) return rechecking(schema.steps.at(-1)!, config);
  if (CONTAINERS.has(schema.type) && !convertsItself(schema, config))
    return mapChildSchemas(schema, (child) => rechecking(child, config));
  // A model may revalidate its instances, so they must not reach it.
  const members = 'choices' in schema ? childSchemas(schema) : [schema];
  const models = members.filter((member) => converts(member, config, true)).map(modelOf);
  if (models.includes(undefined)) return unchanged();
  const check = (value: unknown, validate: ValidatorHandler): unknown =>
    models.some((model) => value instanceof model!) ? value : validate(value);
  return { type: 'function-wrap', schema, function: check };
}

/** The schema that is left to run on a value that the field has validated, or `undefined` if that is all of it. */
export type SharedFields = ReadonlyMap<string, CoreSchema | undefined>;

function findSharedFields(model: Class, source: Class): SharedFields {
  const [own, other] = [blueprintOf(model), blueprintOf(source)];
  const shared = new Map<string, CoreSchema | undefined>();
  if (VALUE_SETTINGS.some((name) => own.config[name] !== other.config[name])) return shared;
  const isLoose = [model, source].flatMap(selectionsOf).some(({ partial }) => partial?.nullable || partial?.nested);
  const withValidators = (methods: readonly BlueprintMethod[], name: string, schema: CoreSchema): CoreSchema =>
    new ModelMethods(model, { ...own, methods }).validateField(name, schema);
  for (const [name, { type, scope, addsNull }] of own.fields) {
    if (!other.fields.has(name) || !isSameScope(scope, other.fields.get(name)!.scope)) continue;
    const whole = classSchemasOf(model).fields.fields[name]!.schema;
    // Where validating again is harmless, it catches a value that was assigned or constructed without validation.
    if (!converts(whole, own.config, true)) {
      shared.set(name, undefined);
      continue;
    }
    const added = methodsBeyond(own, other, name);
    let kept = rechecking(whole, own.config);
    if (isLoose) {
      // A deep partial stops only at the validators that name the field, so the others must not hide its type.
      const stopping = own.methods.filter((method) => method.fields?.includes(name) && !added.includes(method));
      const presence = checkingPresence(
        withValidators(stopping, name, new SchemaContext(scope, own.config, own.name, name).schemaOf(type)),
      );
      kept = { type: 'chain', steps: [presence, kept] };
    }
    const schema = withValidators(added, name, kept);
    shared.set(name, addsNull ? withNull(schema) : schema);
  }
  return shared;
}

const known = new WeakMap<object, WeakMap<Class, SharedFields>>();

/**
 * The fields that `model` and `source` have from one declaration. A field that converts its value gets a schema that
 * converts nothing again, and runs only the validators that `model` adds.
 */
export const sharedFields = (model: Class, source: Class): SharedFields =>
  cached(
    cached(known, classSchemasOf(model), () => new WeakMap()),
    source,
    () => findSharedFields(model, source),
  );

/** Whether a value is a plain object or an instance of a model other than a root model. */
export function hasFields(value: unknown): value is Properties {
  const model = isObject(value) ? modelClassOf(value) : undefined;
  return model === undefined ? isPlainObject(value) : !blueprintOf(model).isRoot;
}

/** In a patch, `null` makes a field absent if the field is optional and cannot hold `null`. */
export const orCleared = (value: unknown, schema: CoreSchema): unknown =>
  value === null && isOptional(schema) && !acceptsNull(schema) ? undefined : value;
