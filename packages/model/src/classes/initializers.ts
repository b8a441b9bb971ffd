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

/** An initializer counts as fixed if it gives the same value this often in a row, which a random one does not. */
const FIXED_RUNS = 64;

/** Whether the body of `model` replaces the fixed initial value that its base class gives a property. */
export function changesInitializer(model: Class, name: string): boolean {
  const base = Object.getPrototypeOf(model) as Class;
  const isInherited = (value: unknown): boolean => deepEqual(value, initialValue(base, name));
  if (isInherited(initialValue(model, name))) return false;
  // The base runs as it does in `super()`, since its initializer may depend on the class.
  for (let run = 0; run < FIXED_RUNS; run++) if (!isInherited(getOwn(tryConstruct(base, model), name))) return false;
  return !isInherited(getOwn(tryConstruct(model), name));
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
