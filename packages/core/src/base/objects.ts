export type Properties = Record<string, unknown>;

/** Any class, abstract or not, whatever its constructor takes. */
export type Class<Instance = object> = abstract new (...args: never) => Instance;

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** An object literal, parsed JSON or a dictionary without a prototype, from this realm or another. */
export function isPlainObject(value: unknown): value is Properties {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    Object.getPrototypeOf(prototype) === null ||
    // Node gives `process.env` a prototype of its own.
    value === (globalThis as { process?: { env?: unknown } }).process?.env
  );
}

// `instanceof` fails for values from another realm, such as a jest sandbox or an iframe. The string tag does not.
function hasTag(value: unknown, tag: string): boolean {
  return typeof value === 'object' && Object.prototype.toString.call(value) === tag;
}

export const isDate = (value: unknown): value is Date => value instanceof Date || hasTag(value, '[object Date]');
export const isRegExp = (value: unknown): value is RegExp => hasTag(value, '[object RegExp]');
export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || hasTag(value, '[object Map]');
export const isSet = (value: unknown): value is Set<unknown> => value instanceof Set || hasTag(value, '[object Set]');
export const isArrayBuffer = (value: unknown): value is ArrayBuffer => hasTag(value, '[object ArrayBuffer]');
export const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && hasTag(value, '[object Uint8Array]');
export const isTypedArray = (value: unknown): value is ArrayLike<number | bigint> & object =>
  ArrayBuffer.isView(value) && 'length' in value;

/** A promise, or another object that has to be awaited, such as the query of a database client. */
export const isThenable = (value: object): boolean => 'then' in value && typeof value.then === 'function';

/** `FormData` or `URLSearchParams`, from any realm or library. */
export const isFormObject = (value: unknown): value is object =>
  typeof (value as { getAll?: unknown } | null | undefined)?.getAll === 'function' &&
  /FormData|URLSearchParams/.test(String(Reflect.get(value as object, Symbol.toStringTag)));

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

/** Sets an own property whose key is untrusted. Plain assignment of `__proto__` would change the prototype instead. */
export function setOwn(target: object, key: string | number, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (target as Properties)[key] = value;
  }
}

/** Reads an own property, ignoring inherited ones such as `constructor`. */
export function getOwn(source: object, key: PropertyKey): unknown {
  return Object.hasOwn(source, key) ? Reflect.get(source, key) : undefined;
}

/** Sets a non-enumerable property, which `Object.keys`, spread and test matchers ignore. */
export function setHidden(target: object, key: PropertyKey, value: unknown): void {
  // It stays configurable because a Proxy, such as Vue's, may not wrap the value of a non-configurable property.
  Object.defineProperty(target, key, { value, writable: true, configurable: true });
}

/** Returns the cached value for `key`, computing and storing it on first use. */
export function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}
