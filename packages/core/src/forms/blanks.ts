// A browser sends an input that was left empty as `''`, and so does a CSV parser for an empty cell. The field's type
// sees that text first. Only if it rejects it is the input treated as not filled in, so a type that accepts `''`, or
// converts it in a validator, keeps doing so.
import { isDate, isObject, isPlainObject } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { inputStructures } from '../schema/input-keys';
import { acceptsNull, isOptional } from '../schema/optionality';
import { unwrapSchema } from '../schema/walker';
import { OMITTED } from '../validation/path-tracker';
import { INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { indexedLists } from './lists';

/** How many levels of nested inputs are searched. The limit also ends the search in cyclic data. */
const MAX_GROUP_DEPTH = 8;

/**
 * Whether a value is what a browser sends for a file input in which nothing was chosen. A server that parses the form
 * again, as for a Next.js action, makes up a name for it.
 */
export function isEmptyFile(value: unknown): boolean {
  if (!isObject(value) || Reflect.get(value, 'size') !== 0) return false;
  const { name, type } = value as { name?: unknown; type?: unknown };
  return name === '' || ((name === 'undefined' || name === 'blob') && type === 'application/octet-stream');
}

/** Form libraries give an empty number or date as an invalid one, radio buttons as null, and checkboxes as false. */
const isEmptyInLibrary = (value: unknown): boolean =>
  value === null || value === false || Number.isNaN(isDate(value) ? value.getTime() : value);

const isGroup = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value);

/** Whether an input was left empty, or is a group of inputs that all were. */
function isBlank(value: unknown, isFromLibrary: boolean, depth = 0): boolean {
  if (!isGroup(value)) return value === '' || isEmptyFile(value) || (isFromLibrary && isEmptyInLibrary(value));
  const members = Object.values(value).filter((member) => member !== undefined);
  return (
    members.length > 0 &&
    depth < MAX_GROUP_DEPTH &&
    members.every((member) => isBlank(member, isFromLibrary, depth + 1))
  );
}

/** Whether a blank value is or contains a file input. Blank values are never cyclic. */
const hasFileInput = (blank: unknown): boolean =>
  isGroup(blank) ? Object.values(blank).some(hasFileInput) : isEmptyFile(blank);

/** A quick test that is false only if no value in the form is blank. */
export function mayHaveBlanks(data: unknown, depth = 0): boolean {
  if (typeof data === 'string') return data === '';
  if (depth >= MAX_GROUP_DEPTH) return true;
  // These loops run for every query string, so they allocate nothing.
  if (Array.isArray(data)) {
    for (const item of data) if (mayHaveBlanks(item, depth + 1)) return true;
  } else if (isPlainObject(data)) {
    for (const key in data) if (mayHaveBlanks(data[key], depth + 1)) return true;
  } else {
    return isEmptyFile(data) || isEmptyInLibrary(data);
  }
  return false;
}

/**
 * Returns what to validate in place of a rejected value: `OMITTED` if it counts as absent, and `undefined` if the error
 * stands.
 */
export function replaceBlank(
  value: unknown,
  schema: CoreSchema,
  mayBeAbsent: boolean,
  state: ValidationState,
): unknown {
  const lists = inputStructures(schema).filter((structure) => structure.form === 'list');
  const isList = lists.some(({ items }) => items.length === 0);
  // Rows can only have come with indexes.
  const isIndexed = indexedLists.has(value as object) || (Array.isArray(value) && value.some(isGroup));
  const repeated: unknown[] = Array.isArray(value) && !isIndexed ? value : [];
  // A lone `tags[]=` is the only way to say "none" where an absent list would get a default, or be left unchanged.
  if (isList && repeated.length === 1 && repeated[0] === '') return [];
  if (isBlank(value, state.options.form === true)) {
    const schemas = unwrapSchema(schema);
    // A file input is empty whenever the user keeps the stored file.
    if (schemas.some((inner) => inner.type === 'optional' && inner.blankIsNull) && !hasFileInput(value)) return null;
    if (mayBeAbsent) return OMITTED;
    if (schemas.some(({ type }) => type === 'nullable' || type === 'null')) return null;
    return isList && !isIndexed ? [] : undefined;
  }
  // Where an item may be blank, a blank value holds its position.
  if (lists.some(({ rest }) => rest !== undefined && (isOptional(rest) || acceptsNull(rest)))) return undefined;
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
    const replacement = result === INVALID ? replaceBlank(input, schema, isOptional(schema), state) : undefined;
    if (replacement === undefined) return result;
    state.restore(checkpoint);
    return replacement === OMITTED ? absent : inner.validate(replacement, state);
  });
}
