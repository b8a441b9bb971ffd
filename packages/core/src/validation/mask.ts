import { isMap, isObject, isPlainObject, isSet, setOwn } from '../base/objects';
import { classNameOf, preview } from '../errors/preview';
import { printable } from '../errors/printable';
import type { SecretPlaces } from '../schema/secrets';
import { isModelInstance } from '../values/instance';
import { MASK, Secret } from '../values/secret';

const MAX_DEPTH = 32;
/** Shorter secrets occur in messages by chance, and masking those occurrences would reveal the secret. */
const SHORTEST_SCRUBBED = 4;
/** Limits the work of removing secrets from a message. */
const MOST_SCRUBBED = 1000;

/**
 * Masks secrets in the errors of one call. It records each masked value, so that it can also remove it from messages.
 */
export class Masker {
  readonly #copies = new Map<object, unknown>();
  readonly #publicCopies = new Map<object, unknown>();
  readonly #opened = new Set<object>();
  readonly #texts = new Set<string>();

  constructor(private readonly places: SecretPlaces) {}

  /** Records everything in `value` as secret, and returns the mask that replaces it. */
  hide(value: unknown, depth = 0): string {
    if (depth > MAX_DEPTH || this.#texts.size >= MOST_SCRUBBED) return MASK;
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
      this.#texts.add(String(value).trim());
    } else if (isObject(value) && !ArrayBuffer.isView(value) && !this.#opened.has(value)) {
      this.#opened.add(value);
      const isCollection = isMap(value) || isSet(value);
      const members: Iterable<unknown> =
        value instanceof Secret ? [value.getSecretValue()] : isCollection ? value.values() : Object.values(value);
      for (const member of members) this.hide(member, depth + 1);
    }
    return MASK;
  }

  /**
   * Copies an input, masking everything outside public fields. Anything else could be a secret: under a misspelled key,
   * inside JSON text, or in a format that a before validator parses.
   */
  mask(value: unknown, isPublic: boolean, depth = 0): unknown {
    if (!isObject(value)) return isPublic || value === null || value === undefined ? value : this.hide(value);
    const copies = isPublic ? this.#publicCopies : this.#copies;
    if (copies.has(value)) return copies.get(value);
    if (depth > MAX_DEPTH) return '…';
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

  /** Whether the text is a masked value, or a long enough part of one. */
  hasHidden(part: string): boolean {
    const isLongEnough = part.length >= SHORTEST_SCRUBBED;
    return this.#texts.has(part.trim()) || (isLongEnough && [...this.#texts].some((text) => text.includes(part)));
  }

  /** Removes the masked values from a message or a context created by a validator function. */
  scrub<Written>(written: Written): Written {
    const texts = [...this.#texts].filter((text) => text.length >= SHORTEST_SCRUBBED);
    if (texts.length === 0) return written;
    texts.sort((first, second) => second.length - first.length);
    const scrub = (value: unknown): unknown => {
      if (typeof value === 'string') return texts.reduce((text, hidden) => text.replaceAll(hidden, MASK), value);
      if (Array.isArray(value)) return value.map(scrub);
      if (!isObject(value)) return texts.includes(String(value)) ? MASK : value;
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, scrub(item)]));
    };
    // The cast is safe because strings remain strings and objects remain objects.
    return scrub(isObject(written) ? printable(written, Infinity) : written) as Written;
  }
}
