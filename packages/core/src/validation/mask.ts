import { isMap, isObject, isPlainObject, isSet, setOwn } from '../base/objects';
import { classNameOf, preview } from '../errors/preview';
import { printable } from '../errors/printable';
import type { SecretPlaces } from '../schema/secrets';
import { isModelInstance } from '../values/instance';
import { MASK, Secret } from '../values/secret';

const DEEPEST = 32;
/** Shorter texts turn up in any sentence by chance, and masking them there would spell them out. */
const SHORTEST_SCRUBBED = 4;
/** Bounds the work that scrubbing a message takes. */
const MOST_SCRUBBED = 1000;

/** Keeps secrets out of the errors of one call, and remembers what it hid so that no message can quote that. */
export class Masker {
  readonly #copies = new Map<object, unknown>();
  readonly #publicCopies = new Map<object, unknown>();
  readonly #opened = new Set<object>();
  readonly #texts = new Set<string>();

  constructor(private readonly places: SecretPlaces) {}

  /** Hides a whole value. */
  hide(value: unknown, depth = 0): string {
    if (depth > DEEPEST || this.#texts.size >= MOST_SCRUBBED) return MASK;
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
   * A copy of an input that shows only what lies in public fields. Anything else may be a secret: under a misspelt
   * key, inside JSON text, or in a form that a before validator takes apart.
   */
  mask(value: unknown, isPublic: boolean, depth = 0): unknown {
    if (!isObject(value)) return isPublic || value === null || value === undefined ? value : this.hide(value);
    const copies = isPublic ? this.#publicCopies : this.#copies;
    if (copies.has(value)) return copies.get(value);
    if (depth > DEEPEST) return '…';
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
      // An object of an unknown class may keep a secret anywhere, so only its name is given.
      copy = isPublic ? preview(value) : `an instance of ${classNameOf(value)}`;
    }
    copies.set(value, copy);
    return copy;
  }

  /** Whether the text was hidden, or is a telling part of one that was. */
  hasHidden(part: string): boolean {
    const isTelling = part.length >= SHORTEST_SCRUBBED;
    return this.#texts.has(part.trim()) || (isTelling && [...this.#texts].some((text) => text.includes(part)));
  }

  /** A message or a context that a user's function wrote, without the texts that were hidden. */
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
    // Text stays text, and an object an object.
    return scrub(isObject(written) ? printable(written, Infinity) : written) as Written;
  }
}
