import { isPlainObject } from '../base/objects';
import type { InputKey } from './input-keys';

// Headers, query strings and forms arrive as flat strings. These functions build the arrays and objects that the
// OpenAPI document describes for them.

type Strings = Record<string, unknown>;

/** Matches one item of a comma-separated header value. Commas inside quotes are part of the item. */
const LIST_ITEM = /(?:"(?:\\.|[^"\\])*"?|[^,"])+/g;

const splitList = (text: string): string[] =>
  (text.match(LIST_ITEM) ?? []).map((item) => item.trim()).filter((item) => item !== '');

/**
 * Picks the headers that a model reads, and stores each under its field's input key. The value for a list field is
 * split at commas, which is also how Node joins a repeated header.
 */
export function readHeaders(headers: Strings, keys: ReadonlyMap<string, InputKey>): Strings {
  const entries = [...keys].flatMap(([key, { header, isList }]) => {
    if (!Object.hasOwn(headers, header.toLowerCase())) return [];
    const value = headers[header.toLowerCase()];
    return [[key, isList && typeof value === 'string' ? splitList(value) : value] as const];
  });
  return Object.fromEntries(entries);
}

/** Splits `price[min]` into `['price', 'min']`, and `tag[]` into `['tag', '']`. */
function splitKey(key: string): string[] {
  const open = key.indexOf('[');
  return open > 0 && key.endsWith(']') ? [key.slice(0, open), ...key.slice(open + 1, -1).split('][')] : [key];
}

/** Creates an object without a prototype, so that a key such as `__proto__` is stored as ordinary data. */
const newRecord = (): Strings => Object.create(null) as Strings;

/**
 * Stores a value at a path, and adds the objects that it creates on the way to `created`. Returns false if the path
 * runs through a value that was not created here, as in `a=1&a[b]=2`.
 */
function setAtPath(root: Strings, segments: readonly string[], value: unknown, created: Set<unknown>): boolean {
  const isList = segments.at(-1) === '';
  const path = isList ? segments.slice(0, -1) : segments;
  let parent = root;
  for (const segment of path.slice(0, -1)) {
    if (parent[segment] === undefined) created.add((parent[segment] = newRecord()));
    if (!created.has(parent[segment])) return false;
    parent = parent[segment] as Strings;
  }
  const last = path.at(-1)!;
  parent[last] = isList || last in parent ? [parent[last] ?? [], value].flat() : value;
  return true;
}

/**
 * Turns `price[min]=1` into an object and `tag[]=a` into an array. The default query parsers of Express and Fastify do
 * not. A key is expanded only if its first segment is in `fieldKeys` and the whole key is not, so an alias can contain
 * brackets. If no key is expanded, the input itself is returned.
 */
export function expandBracketKeys(input: unknown, fieldKeys: Pick<ReadonlySet<string>, 'has'>): unknown {
  if (!isPlainObject(input)) return input;
  const keys = Object.keys(input);
  const nested = new Set(
    keys.filter((key) => key.endsWith(']') && !fieldKeys.has(key) && fieldKeys.has(splitKey(key)[0]!)),
  );
  if (nested.size === 0) return input;
  const result = newRecord();
  const created = new Set<unknown>();
  for (const key of keys) if (!nested.has(key)) result[key] = input[key];
  for (const key of nested) if (!setAtPath(result, splitKey(key), input[key], created)) result[key] = input[key];
  return result;
}
