// A browser sends an input that was left empty as `''`, and so does a CSV parser for an empty cell. The field's type
// sees that text first. Only if it rejects it is the input treated as not filled in, so a type that accepts `''`, or
// converts it in a validator, keeps doing so.
import { isObject, isPlainObject } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { inputStructures } from '../schema/input-keys';
import { unwrapSchema } from '../schema/walker';
import { indexedLists } from './names';

/** How many levels of nested inputs are searched. The limit also ends the search in cyclic data. */
const MAX_GROUP_DEPTH = 8;

/** Whether a value is what a browser sends for a file input in which nothing was chosen. */
export const isEmptyFile = (value: unknown): boolean =>
  isObject(value) && Reflect.get(value, 'name') === '' && Reflect.get(value, 'size') === 0;

/** Whether an input was left empty, or is a group of inputs that all were. */
export function isBlank(value: unknown, depth = 0): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) return value === '' || isEmptyFile(value);
  const members = Object.values(value);
  return members.length > 0 && depth < MAX_GROUP_DEPTH && members.every((member) => isBlank(member, depth + 1));
}

/** A quick test that is false only if no value in the form is blank. */
export function mayHaveBlanks(data: unknown, depth = 0): boolean {
  if (typeof data !== 'object') return data === '';
  if (depth >= MAX_GROUP_DEPTH) return true;
  // These loops run for every query string, so they allocate nothing.
  if (Array.isArray(data)) {
    for (const item of data) if (mayHaveBlanks(item, depth + 1)) return true;
  } else if (isPlainObject(data)) {
    for (const key in data) if (mayHaveBlanks(data[key], depth + 1)) return true;
  } else {
    return isEmptyFile(data);
  }
  return false;
}

/** Returns what to validate in place of a value that a field rejected, or `undefined` if the error stands. */
export function replaceBlank(value: unknown, schema: CoreSchema): unknown {
  const isList = inputStructures(schema).some((structure) => structure.form === 'list' && structure.items.length === 0);
  if (isBlank(value)) {
    if (unwrapSchema(schema).some(({ type }) => type === 'nullable' || type === 'null')) return null;
    return isList && !indexedLists.has(value as object) ? [] : undefined;
  }
  // A multiple select is often preceded by a blank hidden input of the same name, so that "none" can be sent.
  const hasBlankTwin =
    isList &&
    Array.isArray(value) &&
    !indexedLists.has(value) &&
    value[0] === '' &&
    value.every((item) => typeof item === 'string');
  return hasBlankTwin ? value.slice(1) : undefined;
}
