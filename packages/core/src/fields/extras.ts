import { type Properties, setHidden, setOwn } from '../base/objects';
import { INVALID, type ValidationState } from '../validation/state';
import { OMITTED, validateMember } from '../validation/trail';
import { EXTRA } from '../values/instance';
import type { FieldPlan } from './plan';

/** Keeps or refuses the keys that no field has read. Returns whether all is well. */
export function fillExtras(
  plan: FieldPlan,
  input: Properties,
  target: object,
  used: ReadonlySet<unknown>,
  state: ValidationState,
): boolean {
  const allows = (state.options.extra ?? plan.extra) === 'allow';
  const extras = plan.isModel ? {} : target;
  let isValid = true;
  for (const key of Object.keys(input)) {
    const item = input[key];
    if (used.has(key) || item === undefined) continue;
    // In a plain object, such a key would take the place of a field without being validated as one.
    const isRefused = !allows || (!plan.isModel && plan.names.includes(key));
    const value = isRefused
      ? state.fail('extra_forbidden', item)
      : validateMember(plan.extraValues, item, input, key, state);
    if (value === INVALID) {
      isValid = false;
      if (state.locateEntry(key)) break;
    } else if (value !== OMITTED) {
      setOwn(extras, key, value);
    }
  }
  if (allows && plan.isModel) setHidden(target, EXTRA, extras);
  return isValid;
}
