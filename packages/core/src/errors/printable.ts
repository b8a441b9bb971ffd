import { cached, isMap, isPlainObject, isSet, type Properties } from '../base/objects';
import { preview, truncate } from './preview';

const MAX_DEPTH = 32;
/** The number of items and entries that are kept of one value, at all its depths together. */
const MAX_VALUES = 1000;
const MAX_TEXT_LENGTH = 1000;
/** The characters that all values of one printer share. */
const TOTAL_LENGTH = 64_000;
/** The characters that each value may still use once the total is spent, so that small ones are always complete. */
const MIN_LENGTH = 200;
/** The estimated characters of an entry beside its text: punctuation, or a number. */
const ENTRY_LENGTH = 8;

/**
 * Returns a function that copies any value into a form that `JSON.stringify` accepts. Long text, large collections and
 * deep nesting are truncated. All its calls share one budget, because many errors can show the same large input.
 */
export function createPrinter(): (value: unknown) => unknown {
  // Listing the keys of a wide object is slow, so it is done once for all the errors that show it.
  const keysOf = new Map<object, string[]>();
  let charactersLeft = TOTAL_LENGTH;
  let valuesLeft = 0;

  function* entriesOf(source: Properties): Iterable<[string, unknown]> {
    for (const key of cached(keysOf, source, () => Object.keys(source))) yield [key, source[key]];
  }

  function convertText(text: string): string {
    const kept = truncate(text, Math.min(MAX_TEXT_LENGTH, Math.max(charactersLeft, MIN_LENGTH)));
    charactersLeft -= kept.length;
    return kept;
  }

  function convertEntries(entries: Iterable<readonly [unknown, unknown]>, depth: number): [string, unknown][] {
    const converted: [string, unknown][] = [];
    for (const [key, item] of entries) {
      if (valuesLeft-- <= 0 || (charactersLeft -= ENTRY_LENGTH) <= 0) return [...converted, ['…', '…']];
      converted.push([typeof key === 'string' ? convertText(key) : preview(key), convert(item, depth + 1)]);
    }
    return converted;
  }

  function convert(value: unknown, depth: number): unknown {
    if (value === undefined || value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (typeof value === 'string') return convertText(value);
    if (depth > MAX_DEPTH) return '…';
    if (Array.isArray(value) || isSet(value)) return convertEntries(value.entries(), depth).map(([, item]) => item);
    if (isMap(value)) return Object.fromEntries(convertEntries(value, depth));
    if (isPlainObject(value)) return Object.fromEntries(convertEntries(entriesOf(value), depth));
    return preview(value);
  }

  return (value) => {
    valuesLeft = MAX_VALUES;
    charactersLeft = Math.max(charactersLeft, MIN_LENGTH);
    try {
      return convert(value, 0);
    } catch {
      // A getter that throws must not take the place of the error that shows its object.
      return '…';
    }
  };
}
