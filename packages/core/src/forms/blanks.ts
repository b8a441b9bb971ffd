// A browser sends an input that was left empty as `''`, and so does a CSV parser for an empty cell. The field's type
// sees that text first. Only if it rejects it is the input treated as not filled in, so a type that accepts `''`, or
// converts it in a validator, keeps doing so.
import { isObject, isPlainObject } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { inputStructures } from '../schema/input-keys';
import { isOptional } from '../schema/optionality';
import { unwrapSchema } from '../schema/walker';
import { OMITTED } from '../validation/path-tracker';
import { INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { indexedLists } from './names';

/** How many levels of nested inputs are searched. The limit also ends the search in cyclic data. */
const MAX_GROUP_DEPTH = 8;

/** Whether a value is what a browser sends for a file input in which nothing was chosen. */
export const isEmptyFile = (value: unknown): boolean =>
  isObject(value) && Reflect.get(value, 'name') === '' && Reflect.get(value, 'size') === 0;

const isGroup = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value);

/** Whether an input was left empty, or is a group of inputs that all were. */
function isBlank(value: unknown, depth = 0): boolean {
  if (!isGroup(value)) return value === '' || isEmptyFile(value);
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

/**
 * Returns what to validate in place of a rejected value: `OMITTED` if it counts as absent, and `undefined` if the error
 * stands.
 */
export function replaceBlank(value: unknown, schema: CoreSchema, mayBeAbsent: boolean): unknown {
  const lists = inputStructures(schema).filter((structure) => structure.form === 'list');
  const isList = lists.some(({ items }) => items.length === 0);
  const isIndexed = indexedLists.has(value as object);
  const repeated: unknown[] = Array.isArray(value) && !isIndexed && !value.some(isGroup) ? value : [];
  // A lone `tags[]=` is the only way to say "none" where an absent list would get a default, or be left unchanged.
  if (isList && repeated.length === 1 && repeated[0] === '') return [];
  if (isBlank(value)) {
    if (mayBeAbsent) return OMITTED;
    if (unwrapSchema(schema).some(({ type }) => type === 'nullable' || type === 'null')) return null;
    return isList && !isIndexed ? [] : undefined;
  }
  // Frameworks put a blank hidden input of the same name before a select, radio buttons or a file input.
  const filled = repeated.filter((item, index) => (item === '' ? index > 0 : !isEmptyFile(item)));
  if (filled.length === repeated.length) return undefined;
  return isList ? filled : lists.length === 0 && filled.length === 1 ? filled[0] : undefined;
}

/**
 * Applies the rules for blank inputs to the members of a list or a record, if the call reads a form that has any.
 * `absent` is the result for a blank member that is optional.
 */
export function withBlanks(inner: Validator, schema: CoreSchema, state: ValidationState, absent?: unknown): Validator {
  if (state.allowsFastPath || !state.isForm) return inner;
  return new Validator(inner.label, (input) => {
    const checkpoint = state.checkpoint();
    const result = inner.validate(input, state);
    const replacement = result === INVALID ? replaceBlank(input, schema, isOptional(schema)) : undefined;
    if (replacement === undefined) return result;
    state.restore(checkpoint);
    return replacement === OMITTED ? absent : inner.validate(replacement, state);
  });
}
