// Express's parsers (qs and multer) nest a form's names by their own rules, before validation can. This file gives
// back the names that they misread, so that those reach the same parser as on Fastify and in `modelValidateStrings`.
import { isObject, isPlainObject } from '#shared';
import type { InputKey } from './input-keys';

/** A form field's name and its value. */
export type FormEntry = readonly [name: string, value: unknown];

type Form = Record<string, unknown>;

/** Keeps the recursion within the stack. Validation rejects deeper data. */
const MAX_DEPTH = 512;

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

/** Groups entries by name. A repeated name gives an array, as it does in a parsed query. */
export function toRecord(entries: readonly FormEntry[]): Form {
  const groups = [...groupBy(entries, ([name]) => name)];
  return Object.fromEntries(
    groups.map(([name, group]) => [name, group.length > 1 ? group.map(([, value]) => value) : group[0]![1]]),
  );
}

/** multer turns `tags[999999999]` into an array of that length. `Object.values` skips its gaps, unlike a loop. */
const hasGaps = (value: unknown): boolean => Array.isArray(value) && Object.values(value).length < value.length;

const membersOf = (value: unknown): unknown[] =>
  Array.isArray(value) || isPlainObject(value) ? Object.values(value) : [];

const containsGaps = (value: unknown, depth = 0): boolean =>
  hasGaps(value) || (depth < MAX_DEPTH && membersOf(value).some((member) => containsGaps(member, depth + 1)));

function flattenEntry(name: string, value: unknown, depth: number): FormEntry[] {
  const members = membersOf(value);
  const isNested = Array.isArray(value) ? hasGaps(value) || members.some(isObject) : members.length > 0;
  if (!isNested || depth >= MAX_DEPTH) return [[name, value]];
  return Object.entries(value as object).flatMap(([key, member]) => flattenEntry(`${name}[${key}]`, member, depth + 1));
}

/** Undoes the nesting that multer applies to names with brackets. */
export const flatten = (form: unknown): FormEntry[] =>
  Object.entries(form ?? {}).flatMap(([name, value]) => flattenEntry(name, value, 0));

/** Lists the values at any depth in a fixed order. Blank ones are left out, because qs drops some of them. */
function fingerprintOf(value: unknown): string {
  const leaves: string[] = [];
  const pending = [value];
  for (const item of pending) {
    if (typeof item === 'string') leaves.push(item);
    else if (!isObject(item)) leaves.push(String(item));
    // When qs merges a string into an object, the string becomes a key with the value `true`.
    else for (const [key, member] of Object.entries(item)) pending.push(member === true ? key : member);
  }
  return JSON.stringify(leaves.filter((leaf) => leaf !== '').sort());
}

/**
 * Replaces the top-level keys that the server has misread with the entries that the client sent for them. A key whose
 * values a middleware, guard or pipe has changed stays as it is, so that such a change cannot be bypassed.
 */
export function restoreNames(form: Form, sent: readonly FormEntry[], keys: ReadonlyMap<string, InputKey>): Form {
  const groups = groupBy(sent, ([name]) => name.split('[', 1)[0]!);
  const dottedRoots = new Set([...groups.keys()].filter((key) => key.includes('.')).map((key) => key.split('.', 1)[0]));

  const isMisread = (key: string, value: unknown, entries: readonly FormEntry[]): boolean =>
    // qs drops the `.sku` of `lines[0].sku`, and both parsers split an alias such as `price[min]`.
    entries.some(([name]) => name.includes('].') || (name !== key && keys.has(name))) ||
    // qs nests five levels by default, and makes one key of the rest.
    entries.some(([name]) => name.split('[', 7).length > 6) ||
    // `price[min]` has to be joined with `price.max`.
    dottedRoots.has(key) ||
    // The 17 in `stock[17]` is taken for an index, even if the field is a record.
    (Array.isArray(value) && keys.get(key)?.isRecord === true) ||
    // Rows under other keys than indexes must be rejected, and only an index tells a blank item from a hidden input.
    (isPlainObject(value) && keys.get(key)?.isList === true) ||
    // qs also closes the gaps between indexes. That is kept for a list that would reject a gap.
    entries.some(([name, text]) => (text === '' || keys.get(key)?.hasPositions === true) && /\[\d+\]/.test(name)) ||
    containsGaps(value);

  return toRecord(
    Object.entries(form).flatMap(([key, value]): readonly FormEntry[] => {
      const entries = groups.get(key);
      if (entries === undefined || !isObject(value) || !isMisread(key, value, entries)) return [[key, value]];
      const isUnchanged = fingerprintOf(value) === fingerprintOf(entries.map(([, text]) => text));
      return isUnchanged ? entries : [[key, value]];
    }),
  );
}

function parseJsonPart(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(parseJsonPart);
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    // Validation reports the text, since it is not an object.
    return value;
  }
}

/** Reads the objects that a form has as JSON text, which is how OpenAPI encodes an object in a form by default. */
export function parseJsonParts(form: unknown, keys: ReadonlyMap<string, InputKey>): unknown {
  if (!isPlainObject(form)) return form;
  return Object.fromEntries(
    Object.entries(form).map(([key, value]) => {
      const { takesObjects = false, isList = false } = keys.get(key) ?? {};
      const parsed = takesObjects ? parseJsonPart(value) : value;
      return [key, isList && parsed !== value && isPlainObject(parsed) ? [parsed] : parsed];
    }),
  );
}
