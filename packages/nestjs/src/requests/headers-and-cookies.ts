import { isObject } from '#shared';
import type { InputKey } from './input-keys';

// Picks the headers and cookies that a model reads from all those of a request.

type Strings = Record<string, unknown>;

/** Matches one item of a comma-separated header value. Commas inside quotes are part of the item. */
const LIST_ITEM = /(?:"(?:\\.|[^"\\])*"?|[^,"])+/g;

const splitList = (text: string): string[] =>
  (text.match(LIST_ITEM) ?? []).map((item) => item.trim()).filter((item) => item !== '');

/**
 * Picks the headers that a model reads, and stores each under its field's input key. The value for a list field is
 * split at commas, which is also how Node joins a repeated header. A list with another separator is split by its type.
 */
export function readHeaders(headers: Strings, keys: ReadonlyMap<string, InputKey>): Strings {
  const entries = [...keys].flatMap(([key, { header, isList, separator = ',' }]) => {
    if (!Object.hasOwn(headers, header.toLowerCase())) return [];
    const value = headers[header.toLowerCase()];
    return [[key, isList && separator === ',' && typeof value === 'string' ? splitList(value) : value] as const];
  });
  return Object.fromEntries(entries);
}

/**
 * Picks the cookies that a model reads. A browser also sends those of other applications on the same host, so the
 * rest are ignored even under `extra: 'forbid'`. A type without fields, such as a record, gets all of them.
 */
export function pickCookies(cookies: unknown, keys: ReadonlyMap<string, InputKey>): unknown {
  if (keys.size === 0 || !isObject(cookies)) return cookies;
  return Object.fromEntries(Object.entries(cookies).filter(([name]) => keys.has(name)));
}

export const holdsOnlyStrings = (value: unknown): boolean =>
  (isObject(value) ? Object.values(value) : [value]).every((member) => typeof member === 'string');
