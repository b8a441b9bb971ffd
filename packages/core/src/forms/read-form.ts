// The entry point for input whose scalars are all text: forms, query strings and CSV rows.
import { isFormObject } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { inputStructures } from '../schema/input-keys';
import { unwrapSchema } from '../schema/walker';
import { INVALID, type ValidationState } from '../validation/state';
import type { Validator } from '../validation/validator';
import { mayHaveBlanks } from './blanks';
import { parseNames } from './names';
import { repairParsed } from './parsed';

/**
 * Whether a call for objects was given `FormData` or `URLSearchParams` that it should read as a form. A type that takes
 * such an object itself, directly or through a validator around it, gets it unchanged.
 */
export const isFormFor = (schema: CoreSchema, input: unknown): boolean =>
  isFormObject(input) &&
  !/^function-(?:before|wrap)$/.test(schema.type) &&
  inputStructures(schema).some(({ form }) => form === 'fields' || form === 'mapping') &&
  !unwrapSchema(schema).some((inner) => inner.type === 'is-instance' && input instanceof inner.class);

/** Parses the names of a form, and validates the result. */
export function validateForm(input: unknown, schema: CoreSchema, root: Validator, state: ValidationState): unknown {
  let data = parseNames(input, schema, state);
  // The entries of a form object are texts and files, which need no repair.
  if (state.isForm && !isFormObject(input)) data = repairParsed(data, schema, state);
  if (data === INVALID) return data;
  // Only the interpreter knows the rules for blank inputs.
  if (state.isForm && mayHaveBlanks(data)) state.allowsFastPath = false;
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
