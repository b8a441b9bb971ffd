import {
  anyRule,
  checkOptions,
  type Class,
  deepEqual,
  EXTRA,
  getOwn,
  type Instance,
  isObject,
  isPlainObject,
  markFieldSet,
  modelClassOf,
  preview,
  type Properties,
  RECEIVED_DEFAULTS,
  setHidden,
  UsageError,
  withFieldSchemas,
} from '#core';
import type { FieldName, Input, ReadBy } from '../api/values';
import { blueprintOf } from '../classes/blueprint';
import { storeBehindGuard } from '../runtime/assignment-guards';
import { storeChange } from '../runtime/instances';
import { runAfterValidators } from '../runtime/model-validators';
import { runtimeOf } from '../runtime/runtime';
import type { Method } from '../types/checks';
import { changesFor } from './changes';
import { mergeIntoModel } from './merge';

/** Options of `applyPatch` and `assignFields`. */
export interface PatchOptions {
  /** Passed to validators as `info.context`. */
  readonly context?: unknown;
}

/** What a field takes: its input, or a value that another instance holds. */
type FieldValue<Model, Name extends keyof Model> = Input<ReadBy<Model, Name>> | Model[Name] | undefined;

type NestedPatch<Value> = Value extends
  readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | Date | Method
  ? never
  : Value extends object
    ? Patch<Value>
    : never;

/** Changes to a model, by field name. An instance of `partial(Model)` is one. */
export type Patch<Model> = {
  readonly [Name in FieldName<Model>]?: FieldValue<Model, Name> | NestedPatch<Model[Name]> | null;
};

/** Checks the arguments of `applyPatch` or `assignFields`, and returns the class of the instance. */
function checkArguments(owner: string, instance: unknown, values: unknown, options: PatchOptions | undefined): Class {
  checkOptions(owner, options, { context: anyRule });
  const model = isObject(instance) ? modelClassOf(instance) : undefined;
  if (model === undefined)
    throw new UsageError('invalid-option', `${owner} changes an instance of a model, but got ${preview(instance)}.`);
  if (isPlainObject(values) || (isObject(values) && modelClassOf(values) !== undefined)) return model;
  throw new UsageError(
    'invalid-option',
    `${owner} takes the changes as a plain object or an instance of a model, but got ${preview(values)}.`,
  );
}

/**
 * Returns a new instance with a patch applied, and runs the model's validators on it. Nested models and objects are
 * merged, other values are replaced, and `null` clears a field. The values of a validated patch are not converted again.
 * @example applyPatch(user, partial(User, { deep: true }).modelValidate(body))
 */
export function applyPatch<Model extends object>(
  model: Model,
  patch: NoInfer<Patch<Model>>,
  options?: PatchOptions,
): Model {
  checkArguments('applyPatch()', model, patch, options);
  return mergeIntoModel(model as Instance, patch, options?.context) as Model;
}

/** Throws if the changes would alter a frozen model or field. */
function assertNotFrozen(model: Class, instance: Instance, changes: Properties): void {
  const { config, fields } = blueprintOf(model);
  for (const [name, value] of Object.entries(changes)) {
    if (config.frozen === true || (fields.get(name)?.options.frozen === true && !deepEqual(value, instance[name])))
      throw runtimeOf(model).updates.frozenError(config.frozen ? 'frozen_instance' : 'frozen_field', name, value);
  }
}

/**
 * Changes several fields in place, and runs the model's validators once. If one fails, nothing changes.
 * @example assignFields(stay, { from: '2026-05-01', to: '2026-05-04' })
 */
export function assignFields<Model extends object>(
  model: Model,
  values: NoInfer<{ readonly [Name in FieldName<Model>]?: FieldValue<Model, Name> }>,
  options?: PatchOptions,
): void {
  const owner = checkArguments('assignFields()', model, values, options);
  const instance = model as Instance;
  const { context } = options ?? {};
  // In a plain object, `undefined` makes a field absent, as an assignment does.
  const { values: given, validated } = isPlainObject(values)
    ? { values, validated: undefined }
    : changesFor(owner, values);
  const changes = runtimeOf(owner).updates.validate(instance, given, { context, byAlias: false }, (plan) =>
    withFieldSchemas(plan, (name) => validated?.get(name)),
  );
  assertNotFrozen(owner, instance, changes);

  const store = (name: string, value: unknown): void => {
    if (!storeBehindGuard(owner, instance, name, value)) storeChange(owner, instance, name, value);
  };
  // A validator may assign to other fields before it fails, so all are restored.
  const previous = { ...instance[EXTRA], ...instance };
  const defaults = instance[RECEIVED_DEFAULTS];
  try {
    for (const [name, value] of Object.entries(changes)) {
      store(name, value);
      markFieldSet(instance, name);
    }
    runAfterValidators(owner, instance, context);
  } catch (error) {
    for (const name of [...blueprintOf(owner).fields.keys(), ...Object.keys(changes)])
      store(name, getOwn(previous, name));
    if (instance[RECEIVED_DEFAULTS] !== defaults) setHidden(instance, RECEIVED_DEFAULTS, defaults);
    throw error;
  }
}
