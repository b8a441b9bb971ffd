import type { Location } from '../errors/location';
import { replaceBlank } from '../forms/blanks';
import { OMITTED } from '../validation/path-tracker';
import { INVALID, type ValidationState } from '../validation/state';
import { mayBeAbsent } from './defaults';
import type { FieldPlan, PlannedField } from './plan';

function visitField(
  plan: FieldPlan,
  { name, schema, validator }: PlannedField,
  input: unknown,
  holder: object,
  path: Location,
  state: ValidationState,
): unknown {
  const { tracker } = state;
  if (tracker === undefined) return validator.validate(input, state);
  const steps = plan.config.locByAlias === false ? [name] : path;
  return tracker.visitMember(validator, input, holder, path[0]!, steps, state, schema);
}

/**
 * Validates the value that `holder` has for a field at `path`. `target` is the object that is being filled.
 *
 * If the field rejects a blank input of a form, the result is `OMITTED` where the field may be absent, and otherwise
 * null or an empty list where its type allows that.
 */
export function validateField(
  plan: FieldPlan,
  field: PlannedField,
  input: unknown,
  holder: object,
  path: Location,
  target: object,
  state: ValidationState,
): unknown {
  // A form that has blank inputs never takes the fast path.
  const checkpoint = !state.allowsFastPath && state.isForm ? state.checkpoint() : undefined;
  const result = visitField(plan, field, input, holder, path, state);
  if (result !== INVALID || checkpoint === undefined) return result;

  const replacement = replaceBlank(input, field.schema.schema, mayBeAbsent(field, target), state);
  if (replacement === undefined) return result;
  state.restore(checkpoint);
  if (replacement === OMITTED) return replacement;
  const retried = visitField(plan, field, replacement, holder, path, state);
  if (retried !== INVALID || state.options.form !== true || !Array.isArray(replacement) || replacement.length === 0)
    return retried;
  // A form library shows an error at the item's index, which must count the blank item that was skipped.
  state.restore(checkpoint);
  return visitField(plan, field, input, holder, path, state);
}
