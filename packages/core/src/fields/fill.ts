import { getOwn, isPlainObject, type Properties, setHidden } from '../base/objects';
import type { Location } from '../errors/location';
import { lookupPaths } from '../schema/aliases';
import { OMITTED } from '../validation/path-tracker';
import { COERCED, type Invalid, INVALID, type ValidationState } from '../validation/state';
import { isModelInstance, RECEIVED_DEFAULTS } from '../values/instance';
import { noteDefault, valueOfAbsent } from './defaults';
import { fillExtras } from './extras';
import type { FieldPlan, PlannedField } from './plan';
import { readPath } from './reading';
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
export function recoverField(
  { name, schema, isOptional }: PlannedField,
  target: object,
  state: ValidationState,
): boolean {
  const hasDefault =
    schema.default !== undefined ||
    schema.defaultFactory !== undefined ||
    (schema.initializer === true && getOwn(target, name) !== undefined);
  return (isOptional || hasDefault) && state.recover(true);
}

/**
 * Clears any value that a base class's initializer assigned to an absent field. Returns whether the field is a
 * property of `target`, which must then be removed.
 */
export function clearField(target: Properties, name: string): boolean {
  if (!Object.hasOwn(target, name)) return false;
  target[name] = undefined;
  return true;
}

/** Reports an exception from a getter of the input. */
export const failRead = (error: unknown, state: ValidationState): Invalid =>
  state.fail('get_attribute_error', undefined, { error: String(error) });

/**
 * Validates each field of `input` into `target`, and returns it or a copy without its absent fields. This is the
 * reference behaviour that `compiler/fill.ts` must match.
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
  const fromAttributes =
    source === 'attributes' || (state.options.fromAttributes ?? plan.config.fromAttributes ?? false);
  const used = (state.options.extra ?? plan.extra) === 'ignore' ? undefined : new Set<unknown>();
  const readsKeys = source === 'plain' && state.overrides === 0;
  let received: unknown[] | undefined;
  let found = 0;
  let failed = false;
  let invalid: string[] | undefined;
  let stopped = false;
  let hasAbsent = false;

  for (const field of plan.fields) {
    let path = field.paths[0]!;
    let value: unknown;
    if (readsKeys && field.key !== undefined) {
      value = (input as Properties)[field.key];
    } else {
      const paths = pathsOf(plan, field, source, state);
      try {
        for (path of paths) if ((value = readPath(input, path, fromAttributes)) !== undefined) break;
      } catch (error) {
        // Errors from getters on a plain object propagate, as they do in the direct read above.
        if (source === 'plain' && paths.every(({ length }) => length === 1)) throw error;
        value = failRead(error, state);
      }
      if (value === undefined) path = paths[0]!;
    }
    if (field.hasCallbacks) state.earlier = { holder: target, names: plan.names, count: field.index, input };
    const isGiven = value !== undefined;
    if (
      field.schema.when &&
      value !== INVALID &&
      !isActive(plan, field, target, isGiven, invalid, state.isUnfinished(input))
    ) {
      used?.add(path[0]);
      hasAbsent = clearField(target, field.name) || hasAbsent;
      continue;
    }
    if (isGiven) {
      found++;
      used?.add(path[0]);
      if (value !== INVALID) {
        const steps = plan.config.locByAlias === false ? [field.name] : path;
        value = validateField(field, value, input, path[0]!, steps, target, state);
      }
    }
    if (value === INVALID && recoverField(field, target, state)) {
      value = OMITTED;
      found--;
    }
    if (!isGiven || value === OMITTED) {
      value = valueOfAbsent(plan, field, input, target, failed, state);
      if (value === undefined) {
        hasAbsent = clearField(target, field.name) || hasAbsent;
        continue;
      }
      if (value !== INVALID && plan.isModel) received = noteDefault(received, field.name, value);
    }
    if (value !== INVALID) {
      target[field.name] = value;
      // A validator function can make a field absent.
      hasAbsent ||= value === undefined;
    } else {
      failed = true;
      (invalid ??= []).push(field.name);
      if ((stopped = failField(plan, field, path, target, state))) break;
    }
  }

  state.earlier = earlier;
  if (plan.rules.length > 0 && !stopped && !checkRules(plan, target, input, invalid, source === 'instance', state))
    failed = true;
  // Only plain objects can have extra keys. For other inputs, the model gets an empty set of extras.
  if (used !== undefined && !stopped && !fillExtras(plan, isPlainObject(input) ? input : {}, target, used, state))
    failed = true;
  state.depth--;
  if (failed) return INVALID;
  const result = hasAbsent ? plan.absentFields.remove(target) : target;
  if (received !== undefined) setHidden(result, RECEIVED_DEFAULTS, received);
  if (state.unionDepth > 0) state.countFields(found, plan.isModel);
  if (source === 'attributes') rankRebuilt(input, state);
  return result;
}
