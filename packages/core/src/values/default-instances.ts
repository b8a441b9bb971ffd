// Class instances inside a field's `default`. Copies normally share such instances, since they may have hidden state,
// but a shared default would leak changes from one model instance into all the others.
import { cached, isDate, isMap, isObject, isPlainObject, isRegExp, isSet, isTypedArray } from '../base/objects';
import { codeOnly } from '../base/source-text';
import { modelClassOf } from './instance';
import { Secret } from './secret';

/** Default instances, and their copies, that are copied and compared property by property. */
export const copyableInstances = /* @__PURE__ */ new WeakSet<object>();

/** Whether an instance is meant to be shared: it is frozen, a value object, or a constant such as `Color.RED`. */
const isConstant = (value: object): boolean =>
  Object.isFrozen(value) ||
  isRegExp(value) ||
  'equals' in value ||
  String(Reflect.get(value, Symbol.toStringTag)).startsWith('Temporal.') ||
  Object.values(value.constructor ?? {}).includes(value);

const isCollection = (value: object): value is Iterable<unknown> =>
  Array.isArray(value) || isSet(value) || isMap(value);

/** The prototypes of an object, without `Object.prototype`. */
function prototypesOf(value: object): object[] {
  const prototype = Reflect.getPrototypeOf(value);
  return prototype && Reflect.getPrototypeOf(prototype) ? [prototype, ...prototypesOf(prototype)] : [];
}

/** Whether a date or a collection is an instance of a subclass. It may come from another realm. */
export const extendsBuiltIn = (value: object): boolean => prototypesOf(value).length > 1;

/** Native code, a `#private` member, a helper that a compiler emits in place of one, or a lookup in a `WeakMap`. */
const HIDDEN_MEMBER = /\[native code\]|\.#|#\w+ in\b|_(?:class_?|_)private_?(?:field|method|add)|\.get\(this\)/i;

const hidesMembers = /* @__PURE__ */ new WeakMap<object, boolean>();

/** JavaScript cannot list private members, and a copy without them throws when used. Only the class's code shows them. */
const hasHiddenMembers = (prototype: object): boolean =>
  cached(hidesMembers, prototype, () => HIDDEN_MEMBER.test(codeOnly(String(prototype.constructor))));

/** Whether an instance may have state that a copy would miss: closures, native or private members. */
export function hasHiddenState(value: object): boolean {
  const owners = prototypesOf(value);
  // The native state of these is copied.
  if (isCollection(value) || isDate(value)) owners.pop();
  return owners.some(hasHiddenMembers) || Object.values(value).some((item) => typeof item === 'function');
}

/** Marks the class instances in a default as copyable. Returns the first one that has to stay shared, if any. */
export function markCopyableInstances(value: unknown, ancestors: unknown[] = []): object | undefined {
  if (!isObject(value) || isTypedArray(value) || value instanceof Secret || modelClassOf(value)) return;
  const isBuiltIn = isCollection(value) || isDate(value);
  const isInstance = !isBuiltIn && !isPlainObject(value);
  if (isInstance && isConstant(value)) return;
  const isOwnClass = isBuiltIn ? extendsBuiltIn(value) : isInstance && !(value instanceof URL);
  if (ancestors.includes(value) || (isOwnClass && hasHiddenState(value))) return value;
  const children: unknown[] = isCollection(value) ? [...value] : Object.values(value);
  for (const child of children) {
    const shared = markCopyableInstances(child, [...ancestors, value]);
    if (shared !== undefined) return shared;
  }
  // An instance without properties has nothing to change, and may be a sentinel that is compared by identity.
  if (isInstance && (children.length > 0 || value instanceof URL)) copyableInstances.add(value);
}

/** Copies a marked instance, converting the values of its properties. */
export function copyMarkedInstance(value: object, convert: (item: unknown) => unknown): object {
  let copy: object;
  if (value instanceof URL) {
    copy = new URL(value.href);
  } else {
    const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(value);
    for (const property of Object.values(properties))
      if (property.enumerable && 'value' in property) property.value = convert(property.value);
    copy = Object.create(Reflect.getPrototypeOf(value), properties) as object;
  }
  copyableInstances.add(copy);
  return copy;
}
