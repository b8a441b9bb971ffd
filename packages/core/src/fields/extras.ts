import { type Properties, setHidden, setOwn } from '../base/objects';
import { OMITTED, validateMember } from '../validation/path-tracker';
import { INVALID, type ValidationState } from '../validation/state';
import { EXTRA } from '../values/instance';
import type { FieldPlan } from './plan';

/** Input must never replace a field without validation, or hide a method or an accessor. */
const isAssignable = (plan: FieldPlan, target: object, key: string): boolean =>
  !plan.names.includes(key) &&
  !(key in (Object.getPrototypeOf(target) as object)) &&
  typeof (target as Properties)[key] !== 'function';

/**
 * Stores or rejects the input keys that no field used, for `extra: 'allow'` or `'forbid'`. Returns true if all are
 * valid.
 */
export function fillExtras(
  plan: FieldPlan,
  input: Properties,
  target: object,
  used: ReadonlySet<unknown>,
  state: ValidationState,
): boolean {
  const allows = (state.options.extra ?? plan.extra) === 'allow';
  const extras = plan.isModel ? {} : target;
  const { exactness } = state;
  let isValid = true;
  for (const key of Object.keys(input)) {
    const item = input[key];
    if (used.has(key) || item === undefined) continue;
    // In a plain object, an extra key named like a field would overwrite it and bypass its validation.
    const isForbidden = !allows || (!plan.isModel && plan.names.includes(key));
    const value = isForbidden
      ? state.fail('extra_forbidden', item)
      : validateMember(plan.extraValues, item, input, key, state);
    if (value === INVALID) {
      if (state.recover()) continue;
      isValid = false;
      if (state.locateEntry(key)) break;
    } else if (value !== OMITTED) {
      setOwn(extras, key, value);
      if (plan.config.assignExtra === true && isAssignable(plan, target, key)) setOwn(target, key, value);
      if (state.unionDepth > 0 && plan.isModel) state.countFields(1);
    }
  }
  // Keeping untyped extra keys does not make a union member a worse match.
  if (plan.extraValues.label === 'any') state.exactness = exactness;
  if (allows && plan.isModel) setHidden(target, EXTRA, extras);
  return isValid;
}
