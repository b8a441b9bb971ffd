/**
 * Installed copies with the same number can run each other's kinds. Raise it with any change to what a kind is handed:
 * the builder, the two states, or a value that is kept here.
 */
const ENGINE_FORMAT = 1;

/** Returns the one value of this name that all compatible copies of the package in a program have. */
export function sharedByCopies<Value>(name: string, create: () => Value): Value {
  const key = Symbol.for(`modelith.${ENGINE_FORMAT}.${name}`);
  const value = (Reflect.get(globalThis, key) as Value | undefined) ?? create();
  // This fails quietly if the global object is frozen. Each copy then keeps to itself.
  Reflect.defineProperty(globalThis, key, { value });
  return value;
}
