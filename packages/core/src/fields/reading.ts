import {
  getOwn,
  isDate,
  isFormObject,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isThenable,
  type Properties,
} from '../base/objects';
import type { Location } from '../errors/location';
import { EXTRA, type Instance } from '../values/instance';

/** Whether fields can be read from the input: it is an object, but not a collection, date, form or promise. */
export function hasAttributes(input: unknown): input is object {
  if (isPlainObject(input)) return true;
  return (
    isObject(input) &&
    !Array.isArray(input) &&
    !ArrayBuffer.isView(input) &&
    !isDate(input) &&
    !isMap(input) &&
    !isSet(input) &&
    !('getAll' in input && isFormObject(input)) &&
    !isThenable(input)
  );
}

/** Reads a property or getter, ignoring members inherited from `Object.prototype`, such as `constructor`. */
export function readKey(source: object, key: string): unknown {
  return key in Object.prototype ? getOwn(source, key) : (source as Properties)[key];
}

/** Reads the value at an alias path, or `undefined`. It enters class instances only if `fromAttributes` is set. */
export function readPath(source: object, path: Location, fromAttributes: boolean): unknown {
  let value: unknown = source;
  for (const step of path) {
    if (!isObject(value)) return undefined;
    const holder: object = value;
    if (Array.isArray(holder)) value = typeof step === 'number' ? holder.at(step) : undefined;
    else if (isPlainObject(holder)) value = readKey(holder, String(step));
    else if (!fromAttributes) return undefined;
    else if (String(step) in holder) value = readKey(holder, String(step));
    else if (isThenable(holder)) throw new TypeError(`"${step}" cannot be read from a promise; await it first`);
    else value = getOwn((holder as Instance)[EXTRA] ?? {}, step);
  }
  return value;
}
