import { getOwn } from '../base/objects';
import type { Location } from '../errors/location';
import { replaceBlank } from '../forms/blanks';
import { OMITTED } from '../validation/path-tracker';
import { INVALID, type ValidationState } from '../validation/state';
import type { PlannedField } from './plan';

/**
 * Validates the value that `holder` has for a field under `key`. `steps` is its location, and `target` the object that
 * is being filled.
 *
 * If the field rejects a blank input of a form, the result is `OMITTED` where the field may be absent, and otherwise
 * null or an empty list where its type allows that.
 */
export function validateField(
  { name, schema, validator, isOptional }: PlannedField,
  input: unknown,
  holder: object,
  key: string | number,
  steps: Location,
  target: object,
  state: ValidationState,
): unknown {
  const { tracker } = state;
  // A form that has blank inputs never takes the fast path.
  const checkpoint = !state.allowsFastPath && state.isForm ? state.checkpoint() : undefined;
  const result =
    tracker === undefined
      ? validator.validate(input, state)
      : tracker.visitMember(validator, input, holder, key, steps, state, schema);
  if (result !== INVALID || checkpoint === undefined) return result;

  const mayBeAbsent =
    isOptional ||
    schema.default !== undefined ||
    schema.defaultFactory !== undefined ||
    (schema.initializer === true && getOwn(target, name) !== undefined);
  const replacement = replaceBlank(input, schema.schema, mayBeAbsent);
  if (replacement === undefined) return result;
  state.restore(checkpoint);
  if (replacement === OMITTED) return replacement;
  return tracker === undefined
    ? validator.validate(replacement, state)
    : tracker.visitMember(validator, replacement, holder, key, steps, state, schema);
}
