// Decorators cannot see property initializers (`count = 0`), so the only way to learn about them is to construct an
// instance. The functions here do that, on the first use of a class and only where the answer is needed.
import { cached, type Class, deepEqual, getOwn } from '#core';

function tryConstruct(model: Class, newTarget: Class = model): object {
  try {
    return Reflect.construct(model, [], newTarget) as object;
  } catch {
    // A base class may throw when it is constructed directly. It is then treated as having no initializers.
    return {};
  }
}

const blankInstances = new WeakMap<Class, object>();

/** Returns the value that the constructor leaves in a property. The value is shared, so it must not be modified. */
export const initialValue = (model: Class, name: string): unknown =>
  getOwn(
    cached(blankInstances, model, () => tryConstruct(model)),
    name,
  );

const snapshots = new WeakMap<Class, { afterSuper: object; final: object }>();

/**
 * Constructs one instance and returns its properties both when `super()` returned and at the end. `super()` calls the
 * prototype of the class, so a function that takes the first snapshot is put there for the duration of the call.
 */
function takeSnapshots(model: Class): { afterSuper: object; final: object } {
  const base = Object.getPrototypeOf(model) as Class;
  let afterSuper = {};
  function observedBase(...args: unknown[]): object {
    const instance = Reflect.construct(base, args, model) as object;
    afterSuper = { ...instance };
    return instance;
  }
  Reflect.setPrototypeOf(model, Object.setPrototypeOf(observedBase, base) as object);
  const final = tryConstruct(model);
  Reflect.setPrototypeOf(model, base);
  return { afterSuper, final };
}

/** Whether the body of `model` replaces the fixed initial value that its base class gives a property. */
export function changesInitializer(model: Class, name: string): boolean {
  const inherited = initialValue(Object.getPrototypeOf(model) as Class, name);
  if (deepEqual(inherited, initialValue(model, name))) return false;
  // Two instances also differ if the initializer is random or reads the clock, so compare within a single instance.
  const { afterSuper, final } = cached(snapshots, model, () => takeSnapshots(model));
  return deepEqual(inherited, getOwn(afterSuper, name)) && !deepEqual(inherited, getOwn(final, name));
}

/** Counts how often a constructor, including those of its bases, assigns to a property. */
function countAssignments(model: Class, name: string): number {
  let count = 0;
  const Observed = class extends (model as new () => object) {};
  Object.defineProperty(Observed.prototype, name, { set: () => void count++ });
  tryConstruct(model, Observed);
  return count;
}

/**
 * Whether a redeclared property is initialized only by its base class. Without `useDefineForClassFields`, a property
 * with no initializer compiles to nothing, so it would keep the default that the redeclaration is meant to remove.
 */
export function keepsBaseInitializer(model: Class, name: string): boolean {
  const base = Object.getPrototypeOf(model) as Class;
  const count = countAssignments(model, name);
  return count > 0 && count === countAssignments(base, name);
}
