import { cached, getOwn, isIterable, isMap, isPlainObject, isSet, setOwn } from '../base/objects';

/**
 * Converts `URLSearchParams`, `FormData`, `Headers` or a record of strings to a plain object. Repeated keys and keys
 * written as `key[]` become arrays. Any other input is returned unchanged.
 */
export function gatherStrings(input: unknown): unknown {
  let entries: Iterable<unknown>;
  if (isPlainObject(input)) {
    if (!Object.keys(input).some((key) => key.endsWith('[]'))) return input;
    entries = Object.entries(input);
  } else if (isIterable(input) && (isMap(input) || ('get' in input && !isSet(input)))) {
    entries = input;
  } else {
    return input;
  }
  const gathered = {};
  const lists = new Map<string, unknown[]>();
  for (const [written, value] of entries as Iterable<[unknown, unknown]>) {
    const text = String(written);
    const key = text.endsWith('[]') ? text.slice(0, -2) : text;
    if (key === text && !Object.hasOwn(gathered, key)) {
      setOwn(gathered, key, value);
      continue;
    }
    const list = cached(lists, key, () => (Object.hasOwn(gathered, key) ? [getOwn(gathered, key)].flat() : []));
    for (const item of [value].flat()) list.push(item);
    setOwn(gathered, key, list);
  }
  return gathered;
}
