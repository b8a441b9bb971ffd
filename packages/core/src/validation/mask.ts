import { isArrayBuffer, isBytes, isMap, isObject, isPlainObject, isSet, setOwn } from '../base/objects';
import { classNameOf, preview } from '../errors/preview';
import type { SecretPlaces } from '../schema/secrets';
import { isModelInstance } from '../values/instance';
import { MASK, Secret } from '../values/secret';
import { Scrubber } from './scrubber';

const MAX_DEPTH = 32;

/** Masks secrets in the inputs of one error, and passes each masked value to `scrubber` to keep it out of messages. */
export class Masker {
  readonly #copies = new Map<object, unknown>();
  readonly #publicCopies = new Map<object, unknown>();
  readonly #opened = new Set<object>();
  readonly scrubber = new Scrubber();

  constructor(private readonly places: SecretPlaces) {}

  /** Records everything in `value` as secret, and returns the mask that replaces it. */
  hide(value: unknown): string {
    const pending = [value];
    for (const item of pending) {
      if (typeof item === 'string' || typeof item === 'number' || typeof item === 'bigint') {
        this.scrubber.add(String(item).trim());
      } else if (isBytes(item) || isArrayBuffer(item)) {
        this.scrubber.add(new Uint8Array(item));
      } else if (isObject(item) && !ArrayBuffer.isView(item) && !this.#opened.has(item)) {
        this.#opened.add(item);
        if (item instanceof Secret) pending.push(item.getSecretValue());
        else if (Array.isArray(item) || isSet(item) || isMap(item)) for (const member of item) pending.push(member);
        else for (const [key, member] of Object.entries(item)) pending.push(this.isFieldKey(key) ? '' : key, member);
      }
    }
    return MASK;
  }

  /** Whether a key is declared by the schema, and so is not itself a part of a secret. */
  isFieldKey(key: unknown): boolean {
    return this.places.fieldKeys.has(key);
  }

  /**
   * Copies an input, masking everything outside public fields. Anything else could be a secret: under a misspelled key,
   * inside JSON text, or in a format that a before validator parses.
   */
  mask(value: unknown, isPublic: boolean, depth = 0): unknown {
    if (!isObject(value)) return isPublic || value === null || value === undefined ? value : this.hide(value);
    const copies = isPublic ? this.#publicCopies : this.#copies;
    if (copies.has(value)) return copies.get(value);
    if (value instanceof Secret || (!isPublic && isBytes(value))) this.hide(value);
    if (depth > MAX_DEPTH) {
      this.hide(value);
      return '…';
    }
    copies.set(value, '…');
    const { secretKeys, publicKeys } = this.places;
    const mask = (item: unknown, key?: unknown): unknown =>
      secretKeys.has(key) ? this.hide(item) : this.mask(item, isPublic || publicKeys.has(key), depth + 1);
    let copy: unknown;
    if (Array.isArray(value) || isSet(value)) {
      copy = Array.from(value, (item) => mask(item));
    } else if (isMap(value)) {
      copy = new Map(Array.from(value, ([key, item]) => [isObject(key) ? mask(key) : key, mask(item, key)]));
    } else if (isPlainObject(value) || isModelInstance(value)) {
      const masked = {};
      for (const [key, item] of Object.entries(value)) setOwn(masked, key, mask(item, key));
      copy = masked;
    } else {
      // An instance of an unknown class could hold a secret anywhere, so show only its class name.
      copy = isPublic ? preview(value) : `an instance of ${classNameOf(value)}`;
    }
    copies.set(value, copy);
    return copy;
  }
}
