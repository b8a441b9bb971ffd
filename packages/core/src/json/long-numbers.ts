import { cached } from '../base/objects';

/** A double represents any number with fewer digits than this without loss. */
export const LONG_NUMBER = 16;

export const LONG_INTEGER = 1;
export const LONG_FRACTION = 2;

/** A three-digit exponent can take even a short number out of the range of a double. */
export const LONG_EXPONENT = /\d[eE][+-]?\d{3}/;

const isNumeric = (code: number): boolean => code <= 0x39 && (code >= 0x30 || code === 0x2e);

/** Whether a JSON value could start at `start`. This rules out most digit runs inside strings. */
function followsPunctuation(text: string, start: number): boolean {
  let before = start - 1;
  if (text[before] === '-') before--;
  while (text.charCodeAt(before) <= 0x20) before--;
  return before < 0 || ':,['.includes(text[before]!);
}

/**
 * Detects numbers that `JSON.parse` might round, and returns the flags `LONG_INTEGER` and `LONG_FRACTION`. False
 * positives are possible. A long number spans at least 16 characters, so it is enough to sample every 16th.
 */
export function findLongNumbers(text: string): number {
  let found = 0;
  for (let probe = LONG_NUMBER - 1; probe < text.length; probe += LONG_NUMBER) {
    if (!isNumeric(text.charCodeAt(probe))) continue;
    let start = probe;
    let end = probe + 1;
    while (start > 0 && isNumeric(text.charCodeAt(start - 1))) start--;
    while (end < text.length && isNumeric(text.charCodeAt(end))) end++;
    if (end - start >= LONG_NUMBER && followsPunctuation(text, start)) {
      found |= /[.eE]/.test(text.slice(start, end + 1)) ? LONG_FRACTION : LONG_INTEGER;
    }
    probe = end;
  }
  return found;
}

/** Stores the source text of a document's numbers, for types such as decimals that keep more digits than a double. */
export class NumberTexts {
  readonly #byPlace = new Map<unknown, Map<string | number, string>>();
  /** `null` where two different texts read as the same double. */
  readonly #byValue = new Map<number, string | null>();

  add(value: number, text: string, holder: unknown, key: string | number): void {
    const exact = text.length < LONG_NUMBER && !LONG_EXPONENT.test(text) ? String(value) : text;
    cached(this.#byPlace, holder, () => new Map<string | number, string>()).set(key, exact);
    const earlier = this.#byValue.get(value);
    this.#byValue.set(value, earlier === undefined || earlier === exact ? exact : null);
  }

  /** Finds the source text by position, or by value if a validator has rebuilt the container that held the number. */
  textOf(value: number, holder: unknown, key: string | number): string | undefined {
    const placed = this.#byPlace.get(holder)?.get(key);
    if (placed !== undefined && Number(placed) === value) return placed;
    const text = this.#byValue.get(value);
    return text === null ? undefined : (text ?? String(value));
  }
}
