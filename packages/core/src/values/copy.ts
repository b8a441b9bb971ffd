import {
  cached,
  getOwn,
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isTypedArray,
  type Properties,
  setHidden,
  setOwn,
} from '../base/objects';
import { settings } from '../options/settings';
import { copyableInstances, copyMarkedInstance, extendsBuiltIn, hasHiddenState } from './default-instances';
import { descend } from './depth';
import { EXTRA, GUARD_FIELDS, type Instance, isOwnMethod, modelClassOf, RECEIVED_DEFAULTS } from './instance';
import { Secret } from './secret';

type Convert = (value: unknown) => unknown;

function copyProperties(source: object, convert: Convert): Properties {
  const target = {};
  for (const [key, value] of Object.entries(source)) setOwn(target, key, convert(value));
  return target;
}

const isSameCode = (first: unknown, second: unknown): boolean =>
  typeof second === 'function' && String(first) === String(second);

/** Copies the fields, private attributes, extra keys and record of set fields from `source` to `target`. */
export function copyInstance(source: Instance, target: Instance, convert: Convert): Instance {
  // The assignment guard of an absent field is an own property of `source`, but not an enumerable one.
  for (const key of Object.keys(target))
    if (!Object.prototype.propertyIsEnumerable.call(source, key)) delete target[key];
  for (const [key, value] of Object.entries(source)) {
    // Keep the target's own arrow functions. Those of `source` are bound to `source`.
    const isRecreated = isOwnMethod(source, key, value) && isSameCode(value, getOwn(target, key));
    if (!isRecreated) setOwn(target, key, convert(value));
  }
  if (source[EXTRA] !== undefined) setHidden(target, EXTRA, copyProperties(source[EXTRA], convert));
  if (source[RECEIVED_DEFAULTS] !== undefined) setHidden(target, RECEIVED_DEFAULTS, [...source[RECEIVED_DEFAULTS]]);
  return target;
}

/** The copy of each object that was already visited, so that an object that occurs twice is copied once. */
type Copies = Map<object, unknown>;

function copy(value: unknown, construct: boolean, depth: number, copies?: Copies): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies !== undefined) return cached(copies, value, () => copyObject(value, construct, depth, copies));
  // Fast path for the most common mutable default.
  if (Array.isArray(value) && value.length === 0 && depth < settings.maxDepth) return [];
  return copyObject(value, construct, depth, undefined);
}

/** Copies a date or a collection as an instance of the built-in class. Returns `undefined` for other objects. */
function copyBuiltIn(value: object, convert: Convert): object | undefined {
  if (Array.isArray(value)) return Array.from(value, convert);
  if (isDate(value)) return new Date(value.getTime());
  if (isSet(value)) return new Set(Array.from(value, convert));
  if (isMap(value)) return new Map(Array.from(value, ([key, item]) => [convert(key), convert(item)]));
}

/** Gives the copy of a date or a collection the subclass of the original, and the properties that this adds. */
function copyAsSubclass(source: object, target: object, convert: Convert): object {
  for (const [key, item] of Object.entries(source)) if (!Object.hasOwn(target, key)) setOwn(target, key, convert(item));
  return Object.setPrototypeOf(target, Reflect.getPrototypeOf(source)) as object;
}

function copyObject(value: object, construct: boolean, depth: number, copies: Copies | undefined): unknown {
  if (isDate(value) && !extendsBuiltIn(value)) return new Date(value.getTime());
  // A Buffer's own `slice` would share its memory.
  if (isTypedArray(value)) return Uint8Array.prototype.slice.call(value);
  const convert: Convert = (item) =>
    copy(item, construct, depth + 1, isObject(item) ? (copies ??= new Map()) : undefined);
  return descend(depth, settings.maxDepth, () => {
    if (isPlainObject(value)) return copyProperties(value, convert);
    const builtIn = copyBuiltIn(value, convert);
    if (builtIn !== undefined) {
      if (!construct || !extendsBuiltIn(value)) return builtIn;
      return hasHiddenState(value) ? value : copyAsSubclass(value, builtIn, convert);
    }
    if (value instanceof Secret) return new Secret(convert(value.getSecretValue()));
    const model = modelClassOf(value);
    if (model === undefined) return copyableInstances.has(value) ? copyMarkedInstance(value, convert) : value;
    if (!construct)
      return copyInstance(value as Instance, Object.create(model.prototype as object) as Instance, convert);
    const instance = copyInstance(value as Instance, new model(), convert);
    model[GUARD_FIELDS](instance);
    return instance;
  });
}

/**
 * Copies containers, dates, typed arrays, secrets and models. Other class instances may have private state, so they are
 * shared.
 */
export const deepCopy = (value: unknown, depth = 0, copies?: Copies): unknown => copy(value, true, depth, copies);

/** A deep copy for later comparison. It runs no constructors, so copied models are not fully usable. */
export const snapshot = (value: unknown): unknown => copy(value, false, 0);
