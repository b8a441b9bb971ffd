import { cached, getOwn, isDate, isMap, isPlainObject, isSet, isTypedArray } from '../base/objects';
import { settings } from '../options/settings';
import { copyableInstances } from './default-instances';
import { descend } from './depth';
import { EXTRA, type Instance, isOwnMethod, modelClassOf, OUTLINE } from './instance';
import { Secret } from './secret';

const isReference = (value: unknown): value is object => typeof value === 'object' && value !== null;

function presentKeys(holder: object): string[] {
  return Object.keys(holder).filter((key) => {
    const value = getOwn(holder, key);
    return value !== undefined && !isOwnMethod(holder, key, value);
  });
}

const tagOf = (value: object): unknown => Reflect.get(value, Symbol.toStringTag);

const isSameClass = (first: object, second: unknown): boolean =>
  isReference(second) && Object.getPrototypeOf(first) === Object.getPrototypeOf(second);

function sameProperties(first: object, second: object, depth: number): boolean {
  const keys = presentKeys(first);
  return (
    keys.length === presentKeys(second).length &&
    keys.every((key) => deepEqual(getOwn(first, key), getOwn(second, key), depth))
  );
}

function sameItems(first: ArrayLike<unknown>, second: ArrayLike<unknown>, depth: number): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (!deepEqual(first[index], second[index], depth)) return false;
  return true;
}

function sameMembers(first: Set<unknown> | Map<unknown, unknown>, second: typeof first, depth: number): boolean {
  if (first.size !== second.size) return false;
  const members = new ValueSet(depth);
  for (const member of first) members.add(member);
  return [...second].every((member) => !members.add(member));
}

function sameContents(first: object, second: object, depth: number): boolean {
  if (Array.isArray(first)) return Array.isArray(second) && sameItems(first, second, depth);
  if (isPlainObject(first)) return isPlainObject(second) && sameProperties(first, second, depth);
  if (isSet(first)) return isSet(second) && sameMembers(first, second, depth);
  if (isMap(first)) return isMap(second) && sameMembers(first, second, depth);
  if (isTypedArray(first))
    return isTypedArray(second) && tagOf(first) === tagOf(second) && sameItems(first, second, depth);
  if (first instanceof Secret) {
    return second instanceof Secret && deepEqual(first.getSecretValue(), second.getSecretValue(), depth);
  }
  const model = modelClassOf(first);
  if (model !== undefined) {
    const other = modelClassOf(second);
    if (model !== other && model[OUTLINE]().origin !== other?.[OUTLINE]().origin) return false;
    const extraOf = (instance: object): object => (instance as Instance)[EXTRA] ?? {};
    return sameProperties(first, second, depth) && sameProperties(extraOf(first), extraOf(second), depth);
  }
  if (!isSameClass(first, second)) return false;
  // Other classes may have private state, so use their `equals` or `toJSON`. Without either, only identity counts.
  const { equals, toJSON } = first as { equals?: unknown; toJSON?: unknown };
  if (typeof equals === 'function') return equals.call(first, second) === true;
  if (typeof toJSON === 'function') return deepEqual(toJSON.call(first), toJSON.call(second), depth);
  return copyableInstances.has(first) && copyableInstances.has(second) && sameProperties(first, second, depth);
}

/** Equality by value. NaN equals NaN, and a key that holds `undefined` equals an absent one. */
export function deepEqual(first: unknown, second: unknown, depth = 0): boolean {
  if (first === second || Object.is(first, second)) return true;
  if (!isReference(first) || !isReference(second)) return false;
  if (isDate(first)) return isDate(second) && Object.is(first.getTime(), second.getTime());
  return descend(depth, settings.maxDepth, () => sameContents(first, second, depth + 1));
}

/** Unique ids for objects that are compared by identity. */
const serials = new WeakMap<object, number>();
let serial = 0;

/** What comparing by value looks for in an instance of a class. */
interface Comparable {
  equals?(other: unknown): unknown;
  hashCode?(): unknown;
  toJSON?(): unknown;
}

const hasEquals = (value: unknown): value is Comparable & Required<Pick<Comparable, 'equals'>> =>
  isReference(value) && !isPlainObject(value) && typeof (value as Comparable).equals === 'function';

/** What all equal instances of a class with `equals` have in common. Only the class can know that. */
function hashOf(value: Comparable): unknown {
  if (typeof value.hashCode === 'function') return value.hashCode();
  const tag = String(tagOf(value));
  if (tag === 'Decimal') return (value as { toExponential(): string }).toExponential();
  // Two names of one time zone are equal, so the text of a zoned value is no key.
  return tag.startsWith('Temporal.') ? (Reflect.get(value, 'epochNanoseconds') ?? value.toJSON!()) : '';
}

/** A hash key: equal values have the same fingerprint, and unequal values rarely do. */
function fingerprint(value: unknown, depth: number): string {
  // Quote strings, or crafted input could cause collisions with many items that differ only in 1 versus "1".
  if (typeof value === 'string') return JSON.stringify(value);
  if (!isReference(value))
    return typeof value === 'function' ? '' : typeof value === 'bigint' ? `${value}n` : String(value);
  if (isDate(value)) return String(value.getTime());
  const inner = (item: unknown): string => fingerprint(item, depth + 1);
  return descend(depth, settings.maxDepth, () => {
    if (Array.isArray(value) || isTypedArray(value)) return `[${Array.from(value, inner).join()}]`;
    if (isSet(value) || isMap(value)) return `[${Array.from(value, inner).sort().join()}]`;
    if (value instanceof Secret) return inner(value.getSecretValue());
    if (isPlainObject(value) || modelClassOf(value) !== undefined) {
      const entries = presentKeys(value).map((key) => `${inner(key)}:${inner(getOwn(value, key))}`);
      const extra = (value as Instance)[EXTRA];
      return `{${entries.sort().join()}}${extra !== undefined && presentKeys(extra).length > 0 ? inner(extra) : ''}`;
    }
    if (hasEquals(value)) return inner(hashOf(value));
    const { toJSON } = value as { toJSON?: unknown };
    return typeof toJSON === 'function' ? inner(toJSON.call(value)) : `#${cached(serials, value, () => ++serial)}`;
  });
}

/** V8 hashes a string of more than 16,383 characters by its length alone, so longer keys are cut into parts. */
const LONGEST_KEY = 8192;

/** A set that compares by value. It takes linear time, except on instances that have `equals` and no `hashCode`. */
export class ValueSet {
  readonly #primitives = new Set<unknown>();
  readonly #buckets = new Map<string, unknown[]>();
  readonly #partIds = new Map<string, number>();

  constructor(private readonly depth = 0) {}

  /** Returns whether the value is new. */
  add(value: unknown): boolean {
    // V8 hashes a bigint by its lowest 64 bits.
    const hashesWell =
      typeof value === 'string' ? value.length <= LONGEST_KEY : !isReference(value) && typeof value !== 'bigint';
    if (hashesWell) return this.#primitives.size < this.#primitives.add(value).size;
    // `deepEqual` compares models and subclasses of collections by their contents, even if they have `equals`.
    const own = hasEquals(value) && !isTypedArray(value) ? value : undefined;
    const isEqual = (member: unknown): boolean =>
      own === undefined
        ? deepEqual(member, value, this.depth)
        : isSameClass(own, member) && own.equals(member) === true;
    const bucket = this.#bucketOf(fingerprint(own === undefined ? value : hashOf(own), this.depth));
    if (bucket.some(isEqual)) return false;
    bucket.push(value);
    return true;
  }

  #bucketOf(key: string): unknown[] {
    if (key.length <= LONGEST_KEY) return cached(this.#buckets, key, (): unknown[] => []);
    let ids = '';
    for (let start = 0; start < key.length; start += LONGEST_KEY)
      ids += `@${cached(this.#partIds, key.slice(start, start + LONGEST_KEY), () => this.#partIds.size)}`;
    return this.#bucketOf(ids);
  }
}
