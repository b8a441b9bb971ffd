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
import { isBeingChecked } from '../schemas/running-validators';
import { classSchemasOf, needsGuards } from '../schemas/class-schema';
import { checkInvariants, runBeforeValidators } from './model-validators';
import { runtimeOf } from './runtime';

// A guarded field is an accessor of the instance itself, so that `Object.keys` and spread still see it.

const VALUES = Symbol.for('modelith.guardedValues');

/** Deleting the property would get around the guard. */
const PRESENT = { enumerable: true, configurable: false };

interface Guarded extends Instance {
  [VALUES]: Properties;
}

/**
 * The values that an assignment changes. As in Pydantic, before validators see all fields by name, and may refuse
 * them or change any but the one that is assigned.
 */
function changesOf(model: Class, instance: Guarded, name: string, given: unknown): Properties {
  const changes = { [name]: given };
  if (!classSchemasOf(model).fields.before?.length || isBeingChecked(instance)) return changes;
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

function assign(model: Class, instance: Guarded, name: string, given: unknown): void {
  const { updates } = runtimeOf(model);
  const changes = updates.validate(instance, changesOf(model, instance, name, given));
  const values = instance[VALUES];
  const before = { ...values };
  const received = instance[RECEIVED_DEFAULTS];
  const names = Object.keys(changes);
  const { fields } = blueprintOf(model);
  const frozen = names.find((key) => fields.get(key)!.options.frozen && !deepEqual(changes[key], values[key]));
  if (frozen !== undefined) throw updates.refusal('frozen_field', frozen, changes[frozen]);
  Object.assign(values, changes);
  for (const changed of names) markFieldSet(instance, changed);
  try {
    checkInvariants(model, instance);
  } catch (error) {
    Object.assign(values, before);
    if (received !== undefined) setHidden(instance, RECEIVED_DEFAULTS, received);
    throw error;
  }
  for (const changed of names) if (values[changed] !== undefined) Object.defineProperty(instance, changed, PRESENT);
}

function makeGuards(model: Class): [string, PropertyDescriptor][] {
  const blueprint = blueprintOf(model);
  const { config, fields } = blueprint;
  if (!needsGuards(blueprint)) return [];
  return [...fields].flatMap(([name, { options }]): [string, PropertyDescriptor][] => {
    const refusal = config.frozen === true ? 'frozen_instance' : options.frozen === true ? 'frozen_field' : undefined;
    if (refusal === undefined && config.validateAssignment !== true) return [];
    const descriptor = {
      ...PRESENT,
      get(this: Guarded): unknown {
        return this[VALUES][name];
      },
      set(this: Guarded, value: unknown): void {
        if (refusal !== undefined) throw runtimeOf(model).updates.refusal(refusal, name, value);
        assign(model, this, name, value);
      },
    };
    return [[name, descriptor]];
  });
}

const guards = new WeakMap<Class, [string, PropertyDescriptor][]>();

/** Makes the fields of a filled instance refuse or validate assignments, as its class asks. */
export function guardFields(model: Class, instance: object): void {
  const extra = (instance as Instance)[EXTRA];
  if (extra !== undefined && blueprintOf(model).config.frozen === true) Object.freeze(extra);
  const descriptors = cached(guards, model, () => makeGuards(model));
  if (descriptors.length === 0) return;
  const values: Properties = {};
  for (const [name] of descriptors) values[name] = (instance as Properties)[name];
  setHidden(instance, VALUES, values);
  for (const [name, descriptor] of descriptors) {
    // A field that is no property yet stays out of a spread, where it would overwrite what a patch did not send.
    const isPresent = Object.hasOwn(instance, name);
    Object.defineProperty(
      instance,
      name,
      isPresent ? descriptor : { ...descriptor, enumerable: false, configurable: true },
    );
  }
}
