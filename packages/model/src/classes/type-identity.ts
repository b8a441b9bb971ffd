// Structural identity of types, so that `parametrize(Page, t.array(User))` returns the same class on every call even
// though `t.array(User)` is a new object each time.
import { cached, isDate, isObject, isPlainObject, isRegExp } from '#core';
import { definitionOfType, Type } from '../types/type';

const END = Symbol('end');

/**
 * Flattens a value to tokens that are equal for structurally equal values. Classes and functions compare by identity.
 */
function* tokensOf(value: unknown): Generator<unknown> {
  if (value instanceof Type) {
    const { kind, parts, options } = definitionOfType(value as Type);
    yield* tokensOf([kind, parts, options]);
  } else if (Array.isArray(value) || isPlainObject(value)) {
    yield Array.isArray(value) ? Array : Object;
    for (const entry of Object.entries(value)) {
      yield entry[0];
      yield* tokensOf(entry[1]);
    }
    yield END;
  } else if (isRegExp(value) || isDate(value)) {
    yield* [RegExp, isDate(value) ? value.getTime() : String(value)];
  } else {
    yield value;
  }
}

/**
 * A cache keyed by the structure of types, stored as a trie with one level per token. Object tokens are held weakly, so
 * the cache does not keep a class, or the values cached for it, from being garbage-collected.
 */
export class TypeCache<Value> {
  #objects: WeakMap<object, TypeCache<Value>> | undefined;
  #primitives: Map<unknown, TypeCache<Value>> | undefined;
  #value: Value | undefined;

  get(key: readonly unknown[], make: () => Value): Value {
    const node = key
      .flatMap((part) => [...tokensOf(part)])
      .reduce<TypeCache<Value>>((parent, token) => parent.#child(token), this);
    return (node.#value ??= make());
  }

  #child(token: unknown): TypeCache<Value> {
    const create = (): TypeCache<Value> => new TypeCache<Value>();
    if (isObject(token) || typeof token === 'function') return cached((this.#objects ??= new WeakMap()), token, create);
    return cached((this.#primitives ??= new Map<unknown, TypeCache<Value>>()), token, create);
  }
}
