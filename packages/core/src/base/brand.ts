/**
 * Makes `instanceof` work for instances created by another installed copy of this package. Subclasses keep the native
 * test, or an instance of one subclass would match all the others.
 */
export function brand(target: { readonly prototype: object }, name: string): void {
  const mark = Symbol.for(`modelith.${name}`);
  Object.defineProperty(target.prototype, mark, { value: true });
  Object.defineProperty(target, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this !== target) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === 'object' && value !== null && mark in value;
    },
  });
}

/** Applies `brand` to an error class and sets its `name` on the prototype, where minifiers do not change it. */
export function brandError(target: { readonly prototype: Error }, name: string): void {
  brand(target, name);
  Object.defineProperty(target.prototype, 'name', { value: name, writable: true, configurable: true });
}

/** Node's hook for `console.log`, reached without importing `node:util`. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
