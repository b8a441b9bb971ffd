// The entry point for input whose scalars are all text: forms, query strings and CSV rows.
import { isFormObject, isPlainObject } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { inputStructures } from '../schema/input-keys';
import { unwrapSchema } from '../schema/walker';
import { INVALID, type ValidationState } from '../validation/state';
import type { Validator } from '../validation/validator';
import { mayHaveBlanks } from './blanks';
import { parseNames } from './names';
import { repairParsed } from './parsed';

const readsKeys = (schema: CoreSchema): boolean =>
  inputStructures(schema).some(({ form }) => form === 'fields' || form === 'mapping');

/** Whether `.before` or `.wrap` stands around an object type. References are skipped, to leave out a model's own. */
const hasOwnReader = (schema: CoreSchema): boolean =>
  unwrapSchema(schema, ({ type }) => type !== 'lazy').some(
    (inner) => /^function-(?:before|wrap)$/.test(inner.type) && readsKeys(inner),
  );

/**
 * Whether a call for objects was given `FormData` or `URLSearchParams` that it should read as a form. A type that takes
 * such an object itself, directly or through a validator around it, gets it unchanged.
 */
export const isFormFor = (schema: CoreSchema, input: unknown): boolean =>
  isFormObject(input) &&
  readsKeys(schema) &&
  !hasOwnReader(schema) &&
  !unwrapSchema(schema).some((inner) => inner.type === 'is-instance' && input instanceof inner.class);

const REJECTING = /^(?:lazy|nullable|optional|null|union|function-after|async-check|object|record|map)$/;

/** Whether a schema is sure to reject a form object before any of the user's code sees it. */
export const rejectsFormAtOnce = (schema: CoreSchema): boolean =>
  unwrapSchema(schema).every((inner) => {
    if (inner.type === 'model') return !inner.before?.length;
    return inner.type === 'tagged-union' ? typeof inner.discriminator === 'string' : REJECTING.test(inner.type);
  });

const isFilled = (value: unknown): boolean => typeof value === 'string' && value !== '';

/** Whether a form holds only filled texts and lists of them, as most queries do. */
function isFlatAndFilled(data: unknown): boolean {
  if (!isPlainObject(data) || 0 in data) return false;
  for (const key in data) {
    const value = data[key];
    if (!isFilled(value) && !(Array.isArray(value) && value.every(isFilled))) return false;
  }
  return true;
}

/** Parses the names of a form, and validates the result. */
export function validateForm(input: unknown, schema: CoreSchema, root: Validator, state: ValidationState): unknown {
  let data = parseNames(input, schema, state);
  if (state.isForm && !isFlatAndFilled(data)) {
    if (isPlainObject(input) || Array.isArray(input)) data = repairParsed(data, schema, state);
    // Only the interpreter knows the rules for blank inputs.
    if (mayHaveBlanks(data)) state.allowsFastPath = false;
  }
  if (data === INVALID) return data;
  const result = root.validate(data, state);
  if (state.isForm && (result === INVALID || state.tracker !== undefined)) state.formData = data;
  // A skipped index leaves an undefined item. "Required" explains that better than "expected an object".
  if (result === INVALID && data !== input) {
    state.issues = state.issues.map((issue) =>
      issue.input === undefined && issue.type.endsWith('_type') ? { ...issue, type: 'missing', ctx: undefined } : issue,
    );
  }
  return result;
}
