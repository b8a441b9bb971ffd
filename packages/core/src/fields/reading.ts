import { getOwn, isDate, isMap, isObject, isPlainObject, isSet, type Properties } from '../base/objects';
import { type Bindings, type Code, js } from '../codegen/code';
import type { Location } from '../errors/location';
import { EXTRA, type Instance } from '../values/instance';

/** Whether an input is an object that fields can be read from, and not a container or scalar of another kind. */
export function hasAttributes(input: unknown): input is object {
  if (isPlainObject(input)) return true;
  return (
    isObject(input) &&
    !Array.isArray(input) &&
    !ArrayBuffer.isView(input) &&
    !isDate(input) &&
    !isMap(input) &&
    !isSet(input)
  );
}

/** Code that tests an object for being plain. The idle read shows V8 its shape, which makes the prototype free. */
export function emitIsPlain(input: Code, bindings: Bindings): Code {
  const quick = js`Object.getPrototypeOf(${input}) === ${bindings.constant(Object.prototype)}`;
  return js`(${input}[${bindings.constant(EXTRA)}] === undefined && (${quick} || ${bindings.constant(isPlainObject)}(${input})))`;
}

/** A property or getter. What every object inherits, such as `constructor`, is no data. */
export function readKey(source: object, key: string): unknown {
  return key in Object.prototype ? getOwn(source, key) : (source as Properties)[key];
}

export function readPath(source: object, path: Location, fromAttributes: boolean): unknown {
  let value: unknown = source;
  for (const step of path) {
    if (!isObject(value)) return undefined;
    const holder: object = value;
    if (Array.isArray(holder)) value = typeof step === 'number' ? holder.at(step) : undefined;
    else if (isPlainObject(holder)) value = readKey(holder, String(step));
    else if (!fromAttributes) return undefined;
    else if (String(step) in holder) value = readKey(holder, String(step));
    else value = getOwn((holder as Instance)[EXTRA] ?? {}, step);
  }
  return value;
}
