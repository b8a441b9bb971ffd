// Implements `frozen` and `validateAssignment`. An assignment guard is a getter and setter that replaces a field's data
// property. It is defined on the instance, not the prototype, so that `Object.keys` and spread still see the field.
import {
  cached,
  type Class,
  deepEqual,
  EXTRA,
  type Instance,
  isObject,
  isOptional,
  markFieldSet,
  modelClassOf,
  type Properties,
  RECEIVED_DEFAULTS,
  setHidden,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import { GUARD_FALLBACK } from '../classes/declarations';
import { isBeingValidated } from '../schemas/running-validators';
import { classSchemasOf, needsAssignmentGuards } from '../schemas/class-schema';
import { runAfterValidators, runBeforeValidators } from './model-validators';
import { runtimeOf } from './runtime';

/** The key of the hidden object that stores the values of guarded fields. */
const VALUES = Symbol.for('modelith.guardedValues');

interface Guarded extends Instance {
  [VALUES]: Properties;
}

/**
 * Returns the fields that an assignment changes. As in Pydantic, the model's before validators receive all fields by
 * name, and may throw or change any field other than the assigned one.
 */
function changesOf(model: Class, instance: Guarded, name: string, given: unknown): Properties {
  const changes = { [name]: given };
  if (!classSchemasOf(model).fields.before?.length || isBeingValidated(instance)) return changes;
  if (blueprintOf(model).isRoot) return { root: runBeforeValidators(model, given) };
  const values = instance[VALUES];
  const present = Object.entries({ ...instance[EXTRA], ...values, ...changes }).filter(
    ([, item]) => item !== undefined,
  );
  const prepared = runBeforeValidators(model, Object.fromEntries(present));
  const changed = Object.entries(isObject(prepared) ? prepared : {}).filter(
    ([key, item]) => Object.hasOwn(values, key) && !deepEqual(item, values[key]),
  );
  return { ...Object.fromEntries(changed), ...changes };
}

/** Stores a validated value in a guarded field. Returns false, and stores nothing, if the field has no guard. */
export function storeBehindGuard(model: Class, instance: object, name: string, value: unknown): boolean {
  const values = (instance as Partial<Guarded>)[VALUES];
  const guard = guardsOf(model).get(name);
  if (values === undefined || guard === undefined) return false;
  values[name] = value;
  if (Object.prototype.propertyIsEnumerable.call(instance, name) !== (value !== undefined))
    placeGuard(instance, name, guard, value !== undefined);
  return true;
}

/** Validates and applies an assignment, and rolls it back if a model validator throws. */
function assign(model: Class, instance: Guarded, name: string, given: unknown): void {
  if (Object.isFrozen(instance)) throw new TypeError(`Cannot assign to ${model.name}.${name}: the object is frozen.`);
  const { updates } = runtimeOf(model);
  const values = instance[VALUES];
  for (const key of Object.keys(values)) if (!Object.hasOwn(instance, key)) values[key] = undefined;
  const changes = updates.validate(instance, changesOf(model, instance, name, given), {});
  const previous = { ...values };
  const appliedDefaults = instance[RECEIVED_DEFAULTS];
  const names = Object.keys(changes);
  const { fields } = blueprintOf(model);
  const frozen = names.find((key) => fields.get(key)!.options.frozen && !deepEqual(changes[key], values[key]));
  if (frozen !== undefined) throw updates.frozenError('frozen_field', frozen, changes[frozen]);
  const store = (stored: Properties): void => {
    for (const [key, value] of Object.entries(stored)) storeBehindGuard(model, instance, key, value);
  };
  try {
    store(changes);
    for (const changed of names) markFieldSet(instance, changed);
    runAfterValidators(model, instance);
  } catch (error) {
    store(previous);
    if (instance[RECEIVED_DEFAULTS] !== appliedDefaults) setHidden(instance, RECEIVED_DEFAULTS, appliedDefaults);
    throw error;
  }
}

/**
 * Catches assignments to an optional field whose guard was deleted. That guard has to be configurable, because it is
 * enumerable only while the field has a value. On an instance without guards, this is an ordinary assignment.
 */
function addFallback(model: Class, name: string): void {
  function set(this: Partial<Guarded>, value: unknown): void {
    const own = this[VALUES] && guardsOf(modelClassOf(this)!).get(name);
    if (own) own.set!.call(this, value);
    else Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
  }
  Reflect.defineProperty(model.prototype as object, name, { set: Object.assign(set, { [GUARD_FALLBACK]: true }) });
}

/** The accessor for each field that is frozen or validates assignments. All instances of the class share them. */
function createAssignmentGuards(model: Class): Map<string, PropertyDescriptor> {
  const blueprint = blueprintOf(model);
  const { config, fields } = blueprint;
  const guards = new Map<string, PropertyDescriptor>();
  for (const [name, { options }] of needsAssignmentGuards(blueprint) ? fields : []) {
    const errorType = config.frozen === true ? 'frozen_instance' : options.frozen === true ? 'frozen_field' : undefined;
    if (errorType === undefined && config.validateAssignment !== true) continue;
    const { schema, when } = classSchemasOf(model).fields.fields[name]!;
    const mayBecomeAbsent = errorType === undefined && (isOptional(schema) || when !== undefined);
    if (mayBecomeAbsent) addFallback(model, name);
    guards.set(name, {
      enumerable: true,
      configurable: mayBecomeAbsent,
      get(this: Guarded): unknown {
        return this[VALUES][name];
      },
      set(this: Guarded, value: unknown): void {
        if (errorType !== undefined) throw runtimeOf(model).updates.frozenError(errorType, name, value);
        assign(model, this, name, value);
      },
    });
  }
  return guards;
}

const assignmentGuards = new WeakMap<Class, Map<string, PropertyDescriptor>>();
const guardsOf = (model: Class): Map<string, PropertyDescriptor> =>
  cached(assignmentGuards, model, () => createAssignmentGuards(model));

/** An absent field is not enumerable, so that spreading a patch does not overwrite stored values. */
const placeGuard = (instance: object, name: string, guard: PropertyDescriptor, isPresent: boolean): object =>
  Object.defineProperty(instance, name, isPresent ? guard : { ...guard, enumerable: false, configurable: true });

/** Installs the class's assignment guards on an instance whose fields are already set. */
export function installAssignmentGuards(model: Class, instance: object): void {
  const extra = (instance as Instance)[EXTRA];
  if (extra !== undefined && blueprintOf(model).config.frozen === true) Object.freeze(extra);
  const guards = guardsOf(model);
  if (guards.size === 0) return;
  const values: Properties = {};
  for (const name of guards.keys()) values[name] = (instance as Properties)[name];
  setHidden(instance, VALUES, values);
  for (const [name, guard] of guards) placeGuard(instance, name, guard, Object.hasOwn(instance, name));
}
