import { isObject } from '../base/objects';
import { createPrinter } from '../errors/printable';
import { bytesToText } from '../formats/binary';
import { decodeUtf8 } from '../formats/decode';
import { MASK } from '../values/secret';

/** Shorter secrets occur in messages by chance, and masking those occurrences would reveal the secret. */
const SHORTEST = 4;
/** A part of a secret is recognized from this length, which ordinary words rarely reach. */
const WINDOW = 12;
/** The characters of secrets that one error indexes. Beyond this, messages are masked entirely. */
const MAX_INDEXED = 500_000;
/** What quoting, line wrapping, lists and diffs insert into a value. It is ignored on both sides of a comparison. */
const LAYOUT = /[\s,+\\'"]/g;

/** The ways in which a message might write a secret. */
function formsOf(secret: string | Uint8Array): string[] {
  if (typeof secret === 'string') {
    const cases = secret.length < WINDOW ? [] : [secret.toLowerCase(), secret.toUpperCase()];
    return [secret, JSON.stringify(secret).slice(1, -1), ...secret.split(/[\r\n]+/), ...cases];
  }
  const encoded = (['hex', 'base64url', 'base64'] as const).map((encoding) => bytesToText(secret, encoding)!);
  return [secret.join(), ...encoded, ...formsOf(decodeUtf8(secret) ?? '')];
}

/** Removes known secrets from the text that validator functions throw, in time linear in both. */
export class Scrubber {
  /** Set if there are more secrets than can be searched for, so that no text is known to be safe. */
  isOverwhelmed = false;
  readonly #pending = new Set<string | Uint8Array>();
  readonly #parts = new Set<string>();
  readonly #lengths = new Set<number>();
  #total = 0;

  add(secret: string | Uint8Array): void {
    this.isOverwhelmed ||= !this.#pending.has(secret) && (this.#total += secret.length) > MAX_INDEXED;
    if (!this.isOverwhelmed) this.#pending.add(secret);
  }

  /** Whether the text is a secret, or a long enough part of one. */
  isPartOfSecret(text: string): boolean {
    const matches = (secret: string): boolean =>
      text.length < SHORTEST ? secret === text.trim() : secret.includes(text);
    return this.isOverwhelmed || [...this.#pending].some((secret) => typeof secret === 'string' && matches(secret));
  }

  /** Most errors have no thrown message, so the secrets are only indexed for the first that does. */
  #index(): void {
    for (const form of [...this.#pending].flatMap(formsOf)) {
      const compact = form.replace(LAYOUT, '');
      const length = Math.min(compact.length, WINDOW);
      if (form.length < SHORTEST || length === 0) continue;
      this.#lengths.add(length);
      for (let start = 0; start + length <= compact.length; start++)
        this.#parts.add(compact.slice(start, start + length));
    }
  }

  scrubText(text: string): string {
    if (this.isOverwhelmed) return MASK;
    if (this.#parts.size === 0) this.#index();
    const compact = text.replace(LAYOUT, '');
    let result = '';
    let position = 0;
    let maskedUntil = 0;
    for (const character of text.split('')) {
      const isMasking = position < maskedUntil;
      if (character === compact[position]) {
        for (const length of this.#lengths) {
          if (this.#parts.has(compact.slice(position, position + length)))
            maskedUntil = Math.max(maskedUntil, position + length);
        }
        if (!isMasking) result += position < maskedUntil ? MASK : character;
        position++;
      } else if (!isMasking) {
        result += character;
      }
    }
    return result;
  }

  /** Removes the secrets from the keys and values of any data. `keptKeys` are keys that are known to be safe. */
  scrubValue(data: unknown, keptKeys: readonly string[]): unknown {
    const scrub = (value: unknown): unknown => {
      if (typeof value === 'string') return this.scrubText(value);
      if (Array.isArray(value)) return value.map(scrub);
      if (!isObject(value)) return typeof value === 'number' && this.scrubText(`${value}`) === MASK ? MASK : value;
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [keptKeys.includes(key) ? key : this.scrubText(key), scrub(item)]),
      );
    };
    return this.#total === 0 ? data : scrub(createPrinter()(data));
  }
}
