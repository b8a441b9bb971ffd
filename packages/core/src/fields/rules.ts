// Logic that spans several fields: conditional fields (`when`) and the rules of `@ModelValidator({ fields, at })`.
// Models that use either are always interpreted.
import type { Properties } from '../base/objects';
import type { Location } from '../errors/location';
import type { ValidationInfo } from '../schema/callbacks';
import type { FieldRule } from '../schema/fields';
import { assertNotPromise, callValidator } from '../validation/callbacks';
import { dataOf } from '../validation/earlier-fields';
import { INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import type { FieldPlan, PlannedField } from './plan';

/** A rule together with the factory of its `info` argument. */
export interface PlannedRule extends FieldRule {
  readonly infoOf: (state: ValidationState) => ValidationInfo;
}

/**
 * Calls a `when` function. Returns `undefined` if it reads a field whose value is unknown, in which case neither its
 * result nor an exception such as "cannot read properties of undefined" means anything.
 */
export function evaluateCondition(
  when: (data: never) => unknown,
  data: Properties,
  isUnknown: (name: string) => boolean,
): boolean | undefined {
  let readsUnknown = false;
  const observed = new Proxy(data, {
    get(_, name: string) {
      readsUnknown ||= isUnknown(name);
      return data[name];
    },
  });
  try {
    const result = assertNotPromise(when(observed as never), 'A `when` function');
    if (!readsUnknown) return Boolean(result);
  } catch (error) {
    if (!readsUnknown) throw error;
  }
}

/**
 * Whether a conditional field applies, given the other fields in `holder`. It does not if its condition reads a field
 * that is `invalid`, or that has not arrived yet in unfinished JSON. `isGiven` says whether the input has the field.
 */
export function isActive(
  plan: FieldPlan,
  field: PlannedField,
  holder: object,
  isGiven: boolean,
  invalid: readonly string[] = [],
  isUnfinished = false,
): boolean {
  const data = dataOf({ holder, names: plan.names, count: plan.unconditionalCount });
  const isUnknown = (name: string): boolean => invalid.includes(name) || (isUnfinished && !(name in data));
  return evaluateCondition((observed) => field.schema.when!(observed, isGiven), data, isUnknown) === true;
}

/**
 * Runs each rule whose fields are not among the `invalid` ones, and returns whether all of those passed. The state
 * must be inside the model. `paths` says where the input had each field. Without it, errors are located by name.
 */
export function checkRules(
  plan: FieldPlan,
  target: Properties,
  input: object,
  invalid: readonly string[] = [],
  paths: readonly Location[] | undefined,
  state: ValidationState,
): boolean {
  // Unfinished JSON may still lack the fields that a rule compares.
  if (state.isUnfinished(input)) return true;
  let isValid = true;
  for (const { function: run, fields = plan.names, at, infoOf } of plan.rules) {
    if (fields.some((name) => invalid.includes(name))) continue;
    const field = plan.fields.find(({ name }) => name === at);
    if (callValidator(run, target, field ? target[field.name] : input, infoOf(state), state) !== INVALID) continue;
    isValid = false;
    const path = field && ((plan.config.locByAlias !== false && paths?.[field.index]) || field.name);
    if (state.locate(path ?? [], field?.name, field?.schema)) break;
  }
  return isValid;
}

/** Makes a model's rules also run on an existing instance, which its validator returns without validating any field. */
export function withInstanceRules(validator: Validator, plan: FieldPlan): Validator {
  if (plan.rules.length === 0) return validator;
  return new Validator(validator.label, (input, state) => {
    const result = validator.validate(input, state);
    // A new instance has already passed the rules while its fields were filled.
    if (result !== input) return result;
    if (!state.enter()) return INVALID;
    const isValid = checkRules(plan, input as Properties, input as object, [], undefined, state);
    state.depth--;
    return isValid ? result : INVALID;
  });
}
