export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/**
 * Whether a value is an object literal or has no prototype. The prototype is not compared with `Object.prototype`,
 * because that fails for objects from another realm, such as jest's sandbox.
 */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The class of an instance. It is read from the prototype, since data may have a key `constructor`. */
export const classOf = (value: object): unknown =>
  (Object.getPrototypeOf(value) as { constructor?: unknown } | null)?.constructor;
