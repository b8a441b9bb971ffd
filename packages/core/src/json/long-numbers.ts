import { cached } from '../base/objects';

/** A double holds any number of fewer digits than this. */
export const LONG_NUMBER = 16;

export const LONG_INTEGER = 1;
export const LONG_FRACTION = 2;

/** Such an exponent can take a short number out of a double's range. */
export const LONG_EXPONENT = /\d[eE][+-]?\d{3}/;

const isNumeric = (code: number): boolean => code <= 0x39 && (code >= 0x30 || code === 0x2e);

/** Whether a value could start at `start`. Most runs of digits inside strings fail this. */
function followsPunctuation(text: string, start: number): boolean {
  let before = start - 1;
  if (text[before] === '-') before--;
  while (text.charCodeAt(before) <= 0x20) before--;
  return before < 0 || ':,['.includes(text[before]!);
}

/**
 * Finds out whether `JSON.parse` might round a number, as `LONG_INTEGER | LONG_FRACTION`. It errs towards yes.
 * Any long number covers one of every 16 characters, so only those are read until one is a digit.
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

/** The text of a document's fractions, for types that keep more digits than a double. */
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

  /** The place is lost where a validator has rebuilt the input. Then the value must tell. */
  textOf(value: number, holder: unknown, key: string | number): string | undefined {
    const placed = this.#byPlace.get(holder)?.get(key);
    if (placed !== undefined && Number(placed) === value) return placed;
    const text = this.#byValue.get(value);
    return text === null ? undefined : (text ?? String(value));
  }
}
