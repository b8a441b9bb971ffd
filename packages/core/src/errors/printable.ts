import { isMap, isPlainObject, isSet } from '../base/objects';
import { abridge, preview } from './preview';

const DEEPEST = 32;
const MOST_VALUES = 1000;

/** A copy of any value that `JSON.stringify` can write, in bounded time and space. */
export function printable(root: unknown, longestText = 1000): unknown {
  let budget = MOST_VALUES;

  function convertEntries(entries: Iterable<readonly [unknown, unknown]>, depth: number): [string, unknown][] {
    const converted: [string, unknown][] = [];
    for (const [key, item] of entries) {
      if (budget-- <= 0) return [...converted, ['…', '…']];
      converted.push([typeof key === 'string' ? abridge(key, longestText) : preview(key), convert(item, depth + 1)]);
    }
    return converted;
  }

  function convert(value: unknown, depth: number): unknown {
    if (value === undefined || value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (typeof value === 'string') return abridge(value, longestText);
    if (depth > DEEPEST) return '…';
    if (Array.isArray(value) || isSet(value)) return convertEntries(value.entries(), depth).map(([, item]) => item);
    if (isMap(value)) return Object.fromEntries(convertEntries(value, depth));
    if (isPlainObject(value)) return Object.fromEntries(convertEntries(Object.entries(value), depth));
    return preview(value);
  }

  return convert(root, 0);
}
