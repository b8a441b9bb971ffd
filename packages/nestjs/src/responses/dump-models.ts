import { BaseModel, type Class, type DumpJsonOptions, TypeAdapter } from 'modelith';
import { isObject, isPlainObject } from '#shared';
import { isMigratedClass, isModelClass } from '../base/model-classes';
import { classOf } from '../base/objects';
import { membersOf } from '../base/schemas';

// Serializes the models inside the result of a handler that has no `@ResponseModel()`. Everything else in the result is
// left for Nest to serialize.

const adapters = new WeakMap<Class, TypeAdapter | undefined>();

/**
 * An instance of a migrated class is left to class-transformer and `JSON.stringify`, as it was before the migration.
 * Those know nothing of field options, so a class that has been given one that hides a field is dumped after all.
 */
const isLeftToNest = (model: Class): boolean =>
  isMigratedClass(model) &&
  !Object.values(membersOf(model) ?? {}).some(({ exclude, excludeIf, groups }) => exclude || excludeIf || groups);

/** Returns a cached adapter for a model instance that is to be dumped, or `undefined` for any other value. */
function adapterOf(value: unknown): TypeAdapter | undefined {
  const model = isObject(value) && classOf(value);
  if (!isModelClass(model)) return undefined;
  if (!adapters.has(model)) adapters.set(model, isLeftToNest(model) ? undefined : new TypeAdapter(model));
  return adapters.get(model);
}

/** Whether `JSON.stringify` would serialize the value property by property, so that a model could be nested in it. */
const isContainer = (value: object): boolean =>
  isPlainObject(value) || !('toJSON' in value || ArrayBuffer.isView(value));

/**
 * Makes a shallow copy with the same prototype, so that `ClassSerializerInterceptor` still applies the class's rules.
 */
const copyOf = (value: object): unknown =>
  Array.isArray(value) ? value.slice() : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value) as object);

/** Limits the search, because the relations of ORM entities can nest without end. Deeper models use their `toJSON`. */
const MAX_DEPTH = 256;

type Replace = (model: object, adapter: TypeAdapter) => unknown;

/**
 * Replaces each model inside a value, without changing the value: the arrays and objects that contain a model are
 * copied. `seen` maps each visited container to its result, which stops cycles.
 */
function replaceModels(value: unknown, replace: Replace, seen: Map<unknown, unknown>, depth = 0): unknown {
  if (!isObject(value)) return value;
  const adapter = adapterOf(value);
  if (adapter !== undefined) return replace(value, adapter);
  if (depth >= MAX_DEPTH || !isContainer(value)) return value;
  if (seen.has(value)) return seen.get(value);
  seen.set(value, value);
  const result =
    value instanceof Map || value instanceof Set
      ? replaceInCollection(value, replace, seen, depth)
      : replaceInProperties(value as Record<string, unknown>, replace, seen, depth);
  if (result !== value) seen.set(value, result);
  return result;
}

/** JSON has no form for a map or a set, but `ClassSerializerInterceptor` writes their members with all properties. */
function replaceInCollection(
  collection: Map<unknown, unknown> | Set<unknown>,
  replace: Replace,
  seen: Map<unknown, unknown>,
  depth: number,
): unknown {
  const members = [...collection.values()];
  const replaced = members.map((member) => replaceModels(member, replace, seen, depth + 1));
  if (replaced.every((member, index) => Object.is(member, members[index]))) return collection;
  if (collection instanceof Set) return new Set(replaced);
  return new Map([...collection.keys()].map((key, index) => [key, replaced[index]]));
}

function replaceInProperties(
  value: Record<string, unknown>,
  replace: Replace,
  seen: Map<unknown, unknown>,
  depth: number,
): unknown {
  let copy: Record<string, unknown> | undefined;
  for (const key of Object.keys(value)) {
    const member = value[key];
    const replaced = replaceModels(member, replace, seen, depth + 1);
    if (!Object.is(replaced, member)) (copy ??= copyOf(value) as Record<string, unknown>)[key] = replaced;
  }
  return copy ?? value;
}

export const dumpModels = (value: unknown, dump: Replace): unknown => replaceModels(value, dump, new Map());

/**
 * Like `dumpModels`, for the events of a gateway or a stream. A model that overrides `toJSON` is written by that
 * method, so that it looks the same whether it is returned or emitted.
 */
export const dumpEventModels = (value: unknown, dump: Replace): unknown =>
  dumpModels(value, (model, adapter) => {
    const { toJSON } = model as { toJSON?: unknown };
    const isOverridden = typeof toJSON === 'function' && toJSON !== BaseModel.prototype.toJSON;
    return isOverridden ? (toJSON.call(model) as unknown) : dump(model, adapter);
  });

export function containsModels(value: unknown): boolean {
  let isFound = false;
  dumpModels(value, (model) => ((isFound = true), model));
  return isFound;
}

/** Returns the JSON text of a model or an array of models, or `undefined` for any other value. */
export function dumpModelsJson(value: unknown, optionsFor: (model: unknown) => DumpJsonOptions): string | undefined {
  if (!Array.isArray(value)) return adapterOf(value)?.dumpJson(value, optionsFor(value));
  const itemAdapters = Array.from(value, adapterOf);
  if (itemAdapters.length === 0 || itemAdapters.includes(undefined)) return undefined;
  return `[${value.map((item, index) => itemAdapters[index]!.dumpJson(item, optionsFor(item))).join(',')}]`;
}
