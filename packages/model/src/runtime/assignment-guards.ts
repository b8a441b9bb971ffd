// Implements `frozen` and `validateAssignment`. An assignment guard is a getter and setter that replaces a field's data
// property. It is defined on the instance, not the prototype, so that `Object.keys` and spread still see the field.
import {
  cached,
  type Class,
  deepEqual,
  EXTRA,
  type Instance,
  isObject,
  markFieldSet,
  type Properties,
  RECEIVED_DEFAULTS,
  setHidden,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import { isBeingValidated } from '../schemas/running-validators';
import { classSchemasOf, needsAssignmentGuards } from '../schemas/class-schema';
import { runAfterValidators, runBeforeValidators } from './model-validators';
import { runtimeOf } from './runtime';

/** The key of the hidden object that stores the values of guarded fields. */
const VALUES = Symbol.for('modelith.guardedValues');

/**
 * The attributes of a guarded field that has a value. It is not configurable, since `delete` would remove the guard.
 */
const PRESENT = { enumerable: true, configurable: false };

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

/** Validates and applies an assignment, and rolls it back if a model validator throws. */
function assign(model: Class, instance: Guarded, name: string, given: unknown): void {
  const { updates } = runtimeOf(model);
  const changes = updates.validate(instance, changesOf(model, instance, name, given));
  const values = instance[VALUES];
  const previous = { ...values };
  const appliedDefaults = instance[RECEIVED_DEFAULTS];
  const names = Object.keys(changes);
  const { fields } = blueprintOf(model);
  const frozen = names.find((key) => fields.get(key)!.options.frozen && !deepEqual(changes[key], values[key]));
  if (frozen !== undefined) throw updates.frozenError('frozen_field', frozen, changes[frozen]);
  Object.assign(values, changes);
  for (const changed of names) markFieldSet(instance, changed);
  try {
    runAfterValidators(model, instance);
  } catch (error) {
    Object.assign(values, previous);
    if (appliedDefaults !== undefined) setHidden(instance, RECEIVED_DEFAULTS, appliedDefaults);
    throw error;
  }
  for (const changed of names) if (values[changed] !== undefined) Object.defineProperty(instance, changed, PRESENT);
}

/** The accessor for each field that is frozen or validates assignments. All instances of the class share them. */
function createAssignmentGuards(model: Class): [string, PropertyDescriptor][] {
  const blueprint = blueprintOf(model);
  const { config, fields } = blueprint;
  if (!needsAssignmentGuards(blueprint)) return [];
  return [...fields].flatMap(([name, { options }]): [string, PropertyDescriptor][] => {
    const errorType = config.frozen === true ? 'frozen_instance' : options.frozen === true ? 'frozen_field' : undefined;
    if (errorType === undefined && config.validateAssignment !== true) return [];
    const descriptor = {
      ...PRESENT,
      get(this: Guarded): unknown {
        return this[VALUES][name];
      },
      set(this: Guarded, value: unknown): void {
        if (errorType !== undefined) throw runtimeOf(model).updates.frozenError(errorType, name, value);
        assign(model, this, name, value);
      },
    };
    return [[name, descriptor]];
  });
}

const assignmentGuards = new WeakMap<Class, [string, PropertyDescriptor][]>();

/** Installs the class's assignment guards on an instance whose fields are already set. */
export function installAssignmentGuards(model: Class, instance: object): void {
  const extra = (instance as Instance)[EXTRA];
  if (extra !== undefined && blueprintOf(model).config.frozen === true) Object.freeze(extra);
  const descriptors = cached(assignmentGuards, model, () => createAssignmentGuards(model));
  if (descriptors.length === 0) return;
  const values: Properties = {};
  for (const [name] of descriptors) values[name] = (instance as Properties)[name];
  setHidden(instance, VALUES, values);
  for (const [name, descriptor] of descriptors) {
    // An absent field is not enumerable until it is assigned, so spreading a patch does not overwrite stored values.
    const isPresent = Object.hasOwn(instance, name);
    Object.defineProperty(
      instance,
      name,
      isPresent ? descriptor : { ...descriptor, enumerable: false, configurable: true },
    );
  }
}
