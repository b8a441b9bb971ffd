import { cached, type Class, deepEqual, getOwn } from '#core';

// Nothing but running a constructor tells what its initializers are. That is only done where it must be known.

function tryConstruct(model: Class, prototypeOwner: Class = model): object {
  try {
    return Reflect.construct(model, [], prototypeOwner) as object;
  } catch {
    // A base class may refuse to be constructed by itself. It then shows no initializers.
    return {};
  }
}

const blanks = new WeakMap<Class, object>();

/** What the constructor leaves in a property. The value is shared, so it is only for looking at. */
export const initialValue = (model: Class, name: string): unknown =>
  getOwn(
    cached(blanks, model, () => tryConstruct(model)),
    name,
  );

/** A coin that is tossed by an initializer passes for an override once in 4^16 classes. */
const ROUNDS = 16;

/** Whether the body of `model` puts another value in a property than its base does. */
export function changesInitializer(model: Class, name: string): boolean {
  const base = Object.getPrototypeOf(model) as Class;
  if (deepEqual(initialValue(base, name), initialValue(model, name))) return false;
  // The value may depend on the class being constructed, or differ by itself, as a clock's or a die's does.
  const valueBy = (constructor: Class): unknown => getOwn(tryConstruct(constructor, model), name);
  const usual = valueBy(base);
  for (let round = 0; round < ROUNDS; round++) {
    if (deepEqual(usual, valueBy(model)) || !deepEqual(usual, valueBy(base))) return false;
  }
  return true;
}

function countAssignments(model: Class, name: string): number {
  let count = 0;
  const Watched = class extends (model as new () => object) {};
  Object.defineProperty(Watched.prototype, name, { set: () => void count++ });
  tryConstruct(model, Watched);
  return count;
}

/**
 * Whether a redeclared property only holds what its base put there. Without `useDefineForClassFields` a property
 * with no initializer compiles to nothing, and so would keep the default that it is meant to drop.
 */
export function keepsBaseInitializer(model: Class, name: string): boolean {
  const base = Object.getPrototypeOf(model) as Class;
  const count = countAssignments(model, name);
  return count > 0 && count === countAssignments(base, name);
}
