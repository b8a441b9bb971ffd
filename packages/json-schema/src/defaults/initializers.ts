// A property initializer such as `count = 0` is a field's default, but it is compiled into the constructor. The only
// way to learn its value is to construct the class.
import { cached, type Class, deepEqual, getOwn } from '#core';
import { withEarlierClock } from './clock';

/** Returns `undefined` if the constructor throws, as that of an abstract base class may. */
function tryConstruct(model: Class): object | undefined {
  try {
    return new (model as new () => object)();
  } catch {
    return undefined;
  }
}

// Both instances are cached per class, so exporting a schema again runs no constructor.
const firstInstances = new WeakMap<Class, object>();
const secondInstances = new WeakMap<Class, object>();

/** The value that a new instance has in a property. A class that cannot be constructed has no initial values. */
export const initialValue = (model: Class, name: string): unknown =>
  getOwn(
    cached(firstInstances, model, () => tryConstruct(model) ?? {}),
    name,
  );

/**
 * Whether a second instance, constructed under an earlier clock, gets the same value. That rules out random values,
 * counters and the current time, none of which belongs in a schema.
 */
export function hasConstantInitializer(model: Class, name: string): boolean {
  const value = initialValue(model, name);
  // Some ID generators throw when the clock goes back. Such a class is compared under the real clock instead.
  const construct = (): object => withEarlierClock(() => tryConstruct(model)) ?? tryConstruct(model) ?? {};
  return deepEqual(value, getOwn(cached(secondInstances, model, construct), name));
}
