import { type Class, ModelValidator } from 'modelith';
import { isPlainObject } from '#shared';

type Container = Record<string, unknown>;

/** Whether a value is an array or a plain object, from any realm. Instances, files and dates are not looked into. */
const isContainer = (value: unknown): value is Container => Array.isArray(value) || isPlainObject(value);

/** The keys that class-transformer skips: `__proto__`, `constructor`, `toString` and the like. */
export const isInheritedKey = (key: string): boolean => key in Object.prototype;

/**
 * Returns a value without the selected keys at any depth. The input is not changed, and is returned itself if it has no
 * such key. There is no recursion, so deep or circular input cannot overflow the stack.
 */
export function withoutKeys(input: unknown, isDropped: (key: string) => boolean): unknown {
  if (!isContainer(input)) return input;
  const containers = new Set([input]);
  let hasDroppedKey = false;
  for (const container of containers) {
    hasDroppedKey ||= !Array.isArray(container) && Object.keys(container).some(isDropped);
    for (const member of Object.values(container)) if (isContainer(member)) containers.add(member);
  }
  if (!hasDroppedKey) return input;
  const copies = new Map<unknown, object>([...containers].map((each) => [each, Array.isArray(each) ? [] : {}]));
  for (const container of containers)
    for (const [key, member] of Object.entries(container))
      if (!isDropped(key)) Reflect.set(copies.get(container)!, key, copies.get(member) ?? member);
  return copies.get(input);
}

const VALIDATOR_NAME = 'dropReservedKeys';

export const dropReservedKeys = (input: unknown): unknown =>
  withoutKeys(input, (key) => key === 'prototype' || isInheritedKey(key));

/**
 * Drops `__proto__`, `constructor`, `prototype` and the names of `Object`'s methods from a model's input at any depth,
 * as Nest's `ValidationPipe` does. That makes untyped values safe to merge. Write it below `@Model()`.
 */
export function DropReservedKeys(): (owner: Class) => void {
  return (owner) => {
    const descriptor = { value: dropReservedKeys, configurable: true, writable: true };
    Object.defineProperty(owner, VALIDATOR_NAME, descriptor);
    ModelValidator({ mode: 'before' })(owner, VALIDATOR_NAME, descriptor);
  };
}
