/**
 * Makes `instanceof` hold for instances from another installed copy of the package.
 * Subclasses keep the ordinary test, so that they do not claim their siblings' instances.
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

/** Brands an error class, and names it in a way that survives minifiers and stays out of `console.log`. */
export function brandError(target: { readonly prototype: Error }, name: string): void {
  brand(target, name);
  Object.defineProperty(target.prototype, 'name', { value: name, writable: true, configurable: true });
}

/** Node's hook for `console.log`, reached without importing `node:util`. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
