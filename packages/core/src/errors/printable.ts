import { isMap, isPlainObject, isSet } from '../base/objects';
import { preview, truncate } from './preview';

const MAX_DEPTH = 32;
const MAX_VALUES = 1000;

/**
 * Copies any value into a form that `JSON.stringify` accepts, for `ValidationError.json()`. Long text, large
 * collections and deep nesting are truncated.
 */
export function printable(root: unknown, longestText = 1000): unknown {
  let budget = MAX_VALUES;

  function convertEntries(entries: Iterable<readonly [unknown, unknown]>, depth: number): [string, unknown][] {
    const converted: [string, unknown][] = [];
    for (const [key, item] of entries) {
      if (budget-- <= 0) return [...converted, ['…', '…']];
      converted.push([typeof key === 'string' ? truncate(key, longestText) : preview(key), convert(item, depth + 1)]);
    }
    return converted;
  }

  function convert(value: unknown, depth: number): unknown {
    if (value === undefined || value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (typeof value === 'string') return truncate(value, longestText);
    if (depth > MAX_DEPTH) return '…';
    if (Array.isArray(value) || isSet(value)) return convertEntries(value.entries(), depth).map(([, item]) => item);
    if (isMap(value)) return Object.fromEntries(convertEntries(value, depth));
    if (isPlainObject(value)) return Object.fromEntries(convertEntries(Object.entries(value), depth));
    return preview(value);
  }

  return convert(root, 0);
}
