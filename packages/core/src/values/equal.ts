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
  if (Object.getPrototypeOf(first) !== Object.getPrototypeOf(second)) return false;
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

/** Normalizes decimal text, so that 1.50 and 15e-1 give the same string. Other text is returned unchanged. */
function normalizeDecimal(text: string): string {
  const [, sign, whole, fraction = '', exponent = 0] = /^(-?)(\d+)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  if (whole === undefined) return text;
  const digits = /[1-9](?:\d*[1-9])?/.exec(whole + fraction);
  return digits === null ? '0' : `${sign}.${digits[0]}e${Number(exponent) + whole.length - digits.index}`;
}

/** The values of the properties that an object's `equals` reads when the object is compared with itself. */
function comparedProperties(value: object, equals: (other: object) => unknown): unknown[] {
  const read: unknown[] = [];
  const observed = new Proxy(value, {
    get(target, key) {
      const item: unknown = Reflect.get(target, key);
      read.push(item);
      return item;
    },
  });
  try {
    equals.call(value, observed);
  } catch {
    // A #private member cannot be read through a Proxy. The text of such an object is the best remaining key.
    return [(value as { toString(): unknown }).toString()];
  }
  return read;
}

/**
 * A hash key: equal values have the same fingerprint, and unequal values rarely do. Objects that define `equals` and
 * have no JSON text all share one, unless `isDetailed` is set.
 */
function fingerprint(value: unknown, depth: number, isDetailed: boolean): string {
  // Quote strings, or crafted input could cause collisions with many items that differ only in 1 versus "1".
  if (typeof value === 'string') return JSON.stringify(value);
  if (!isReference(value))
    return typeof value === 'function' ? '' : typeof value === 'bigint' ? `${value}n` : String(value);
  if (isDate(value)) return String(value.getTime());
  const inner = (item: unknown): string => fingerprint(item, depth + 1, isDetailed);
  return descend(depth, settings.maxDepth, () => {
    if (Array.isArray(value) || isTypedArray(value)) return `[${Array.from(value, inner).join()}]`;
    if (isSet(value) || isMap(value)) return `[${Array.from(value, inner).sort().join()}]`;
    if (value instanceof Secret) return inner(value.getSecretValue());
    if (isPlainObject(value) || modelClassOf(value) !== undefined) {
      const entries = presentKeys(value).map((key) => `${inner(key)}:${inner(getOwn(value, key))}`);
      const extra = (value as Instance)[EXTRA];
      return `{${entries.sort().join()}}${extra !== undefined && presentKeys(extra).length > 0 ? inner(extra) : ''}`;
    }
    const { equals, toJSON } = value as { equals?: (other: object) => unknown; toJSON?: unknown };
    const json: unknown = typeof toJSON === 'function' ? toJSON.call(value) : undefined;
    if (typeof json === 'string') return normalizeDecimal(json);
    if (typeof equals !== 'function')
      return typeof toJSON === 'function' ? inner(json) : `#${cached(serials, value, () => ++serial)}`;
    if (!isDetailed) return '';
    const compared = comparedProperties(value, equals);
    // `equals` often ignores case. Nested objects are left out unless they are data: it may compare only a part of them.
    const isData = (item: unknown): boolean =>
      !isReference(item) || isDate(item) || isTypedArray(item) || Array.isArray(item);
    return inner(compared.filter(isData)).toLowerCase();
  });
}

/** V8 hashes a string of more than 16,383 characters by its length alone, so longer keys are cut into parts. */
const LONGEST_KEY = 8192;
/** A new value is compared with this many others of the same fingerprint before a detailed one narrows the search. */
const MAX_BUCKET = 32;

/** A set that compares by value, in linear time. */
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
    const isEqual = (member: unknown): boolean => deepEqual(member, value, this.depth);
    let bucket = this.#bucketOf(fingerprint(value, this.depth, false));
    if (bucket.some(isEqual)) return false;
    if (bucket.length >= MAX_BUCKET) {
      bucket = this.#bucketOf(`+${fingerprint(value, this.depth, true)}`);
      if (bucket.some(isEqual)) return false;
    }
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
