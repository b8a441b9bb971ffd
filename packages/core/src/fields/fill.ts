import { isPlainObject, isThenable, type Properties } from '../base/objects';
import type { Location } from '../errors/location';
import { lookupPaths } from '../schema/aliases';
import { OMITTED } from '../validation/path-tracker';
import { COERCED, type Invalid, INVALID, type ValidationState } from '../validation/state';
import { isModelInstance } from '../values/instance';
import { mayBeAbsent, valueOfAbsent } from './defaults';
import { fillExtras } from './extras';
import { Filling } from './filling';
import type { FieldPlan, PlannedField } from './plan';
import { checkRules, isActive } from './rules';
import { validateField } from './validate-field';

/** The form of the input. `'instance'` is a model being revalidated, passed as a record keyed by field name. */
export type Source = 'plain' | 'attributes' | 'instance';

function pathsOf(plan: FieldPlan, field: PlannedField, source: Source, state: ValidationState): readonly Location[] {
  if (source === 'instance') return [[field.name]];
  if (state.overrides === 0) return field.paths;
  const { byAlias = plan.byAlias, byName = plan.byName } = state.options;
  return lookupPaths(field.name, field.schema.validationAlias, byAlias, byName);
}

/**
 * Adds a failed field's location to its issues, and clears it so that its initializer does not appear in `info.data`.
 */
export function failField(
  plan: FieldPlan,
  field: PlannedField,
  path: Location,
  target: Properties,
  state: ValidationState,
): boolean {
  target[field.name] = undefined;
  return state.locate(plan.config.locByAlias === false ? field.name : path, field.name, field.schema);
}

/** Makes a union prefer a member that keeps a model instance to one that rebuilds it from its attributes. */
export function rankRebuilt(input: object, state: ValidationState): void {
  if (state.unionDepth > 0 && isModelInstance(input)) state.exactness = COERCED;
}

/** Whether a failed field asked to be treated as absent and can be. If so, its issues are discarded. */
export const recoverField = (field: PlannedField, target: object, state: ValidationState): boolean =>
  mayBeAbsent(field, target) && state.recover(true);

/** Reports an exception from a getter of the input. */
export const failRead = (error: unknown, state: ValidationState): Invalid =>
  state.fail('get_attribute_error', undefined, { error: String(error) });

/** Reads a field by its paths. `filling.path` then says where from. */
function readField(
  plan: FieldPlan,
  field: PlannedField,
  input: object,
  source: Source,
  filling: Filling,
  state: ValidationState,
): unknown {
  const paths = pathsOf(plan, field, source, state);
  const fromAttributes =
    source === 'attributes' || (state.options.fromAttributes ?? plan.config.fromAttributes ?? false);
  try {
    return filling.read(input, paths, fromAttributes);
  } catch (error) {
    // Errors from getters on a plain object propagate, as they do where a key is read directly.
    if (source === 'plain' && paths.every(({ length }) => length === 1)) throw error;
    return failRead(error, state);
  }
}

/**
 * Fills `target` from `input`, and returns it or a copy without its absent fields. Each field is read, validated, and
 * given its default if that leaves it without a value. This is the behaviour that `compiler/fill.ts` must match.
 */
export function fillFields(
  plan: FieldPlan,
  input: object,
  target: Properties,
  source: Source,
  state: ValidationState,
): Properties | Invalid {
  if (!state.enter()) return INVALID;
  const { earlier } = state;
  const filling = new Filling(target);
  plan.absentFields.noteNew(target);
  const used = (state.options.extra ?? plan.extra) === 'ignore' ? undefined : new Set<unknown>();
  const paths: Location[] | undefined = plan.rules.length > 0 ? [] : undefined;
  const readsKeys = source === 'plain' && state.overrides === 0;
  let found = 0;
  let invalid: string[] | undefined;
  let stopped = false;

  for (const field of plan.fields) {
    const { name } = field;
    const key = readsKeys ? field.key : undefined;
    let value = key === undefined ? readField(plan, field, input, source, filling, state) : (input as Properties)[key];
    const path = key === undefined ? filling.path : field.paths[0]!;
    paths?.push(path);
    const isGiven = value !== undefined;
    if (field.hasCallbacks) state.earlier = { holder: target, names: plan.names, count: field.index, input };
    if (
      field.schema.when &&
      value !== INVALID &&
      !isActive(plan, field, target, isGiven, invalid, state.isUnfinished(input))
    ) {
      used?.add(path[0]);
      filling.storeDefault(name, undefined, false);
      continue;
    }
    if (isGiven) {
      used?.add(path[0]);
      if (value !== INVALID)
        value = state.allowsFastPath
          ? field.validator.validate(value, state)
          : validateField(plan, field, value, input, path, target, state);
      if (value === INVALID && recoverField(field, target, state)) value = OMITTED;
      else found++;
    }
    const takesDefault = !isGiven || value === OMITTED;
    if (takesDefault) value = valueOfAbsent(plan, field, input, target, invalid !== undefined, state);
    if (value === INVALID) {
      (invalid ??= []).push(name);
      if ((stopped = failField(plan, field, path, target, state))) break;
    } else if (takesDefault) {
      filling.storeDefault(name, value, plan.isModel);
    } else {
      filling.store(name, value);
    }
  }

  state.earlier = earlier;
  const issueCount = state.issues.length;
  // Only plain objects can have extra keys. For other inputs, the model gets an empty set of extras.
  const hasValidExtras =
    used === undefined || stopped || fillExtras(plan, isPlainObject(input) ? input : {}, target, used, state);
  let failed = invalid !== undefined || !hasValidExtras;
  const result = failed && paths === undefined ? target : filling.finish(plan.absentFields);
  if (paths !== undefined && !stopped) {
    // Rules see the finished instance, but their errors come before those of extra keys.
    const ofExtras = state.issues.splice(issueCount);
    failed = !checkRules(plan, result, input, invalid, paths, state) || failed;
    for (const issue of ofExtras) state.issues.push(issue);
  }
  state.depth--;
  if (failed) return INVALID;
  if (found === 0 && isThenable(input)) return state.fail('model_attributes_type', input);
  if (state.unionDepth > 0) state.countFields(found, plan.isModel);
  if (source === 'attributes') rankRebuilt(input, state);
  return result;
}
