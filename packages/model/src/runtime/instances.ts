import {
  anyRule,
  booleanRule,
  checkOptions,
  type Class,
  copyInstance,
  deepCopy,
  EXTRA,
  type Instance,
  isObject,
  lookupPaths,
  makeDefault,
  markFieldSet,
  noteDefault,
  objectRule,
  preview,
  type Properties,
  readPath,
  RECEIVED_DEFAULTS,
  setHidden,
  setOwn,
  UsageError,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import { isBeingValidated } from '../schemas/running-validators';
import { classSchemasOf, hasPostInit } from '../schemas/class-schema';
import { installAssignmentGuards } from './assignment-guards';
import { runAfterValidators } from './model-validators';
import { runtimeOf } from './runtime';

const create = (model: Class): Instance => new (model as new () => Instance)();

/**
 * Implements `modelConstruct`: creates an instance from values keyed by name or alias, with defaults but no validation.
 */
export function construct(model: Class, given: unknown): object {
  const { fields, config, abstract } = classSchemasOf(model).fields;
  const values = blueprintOf(model).isRoot ? { root: given } : (given ?? {});
  if (abstract === true)
    throw new UsageError('abstract-model-instantiated', `${model.name} is abstract. Construct a subclass.`);
  if (!isObject(values))
    throw new UsageError('invalid-option', `modelConstruct() takes an object of values, but got ${preview(values)}.`);
  const instance = create(model);
  const names = Object.keys(fields);
  const used = new Set<unknown>();
  let appliedDefaults: unknown[] | undefined;
  for (const [index, name] of names.entries()) {
    const field = fields[name]!;
    const path = [[name], ...lookupPaths(name, field.validationAlias, true, false)].find(
      (steps) => readPath(values, steps, true) !== undefined,
    );
    const value =
      path === undefined
        ? makeDefault(name, field, { holder: instance, names, count: index })
        : readPath(values, path, true);
    used.add(path?.[0]);
    if (value !== undefined || Object.hasOwn(instance, name)) instance[name] = value;
    if (value !== undefined && path === undefined) appliedDefaults = noteDefault(appliedDefaults, name, value);
  }
  if (appliedDefaults !== undefined) setHidden(instance, RECEIVED_DEFAULTS, appliedDefaults);
  if (config?.extra === 'allow')
    setHidden(
      instance,
      EXTRA,
      Object.fromEntries(Object.entries(values).filter(([key, value]) => value !== undefined && !used.has(key))),
    );
  installAssignmentGuards(model, instance);
  if (hasPostInit(model)) (instance.modelPostInit as (context: unknown) => void).call(instance, undefined);
  return instance;
}

/** Implements `modelCopy`. An update is validated field by field, and then the model validators run on the copy. */
export function copy(
  model: Class,
  source: Instance,
  options: { update?: object; deep?: boolean; context?: unknown } | undefined,
): object {
  checkOptions('modelCopy()', options, { update: objectRule, deep: booleanRule, context: anyRule });
  const instance = copyInstance(
    source,
    create(model),
    options?.deep === true ? (value) => deepCopy(value, 1) : (value) => value,
  );
  const { fields } = blueprintOf(model);
  const changes =
    options?.update &&
    runtimeOf(model).updates.validate(instance, options.update as Properties, {
      context: options.context,
      byAlias: false,
      byName: true,
    });
  for (const [name, value] of Object.entries(changes ?? {})) {
    if (!fields.has(name) && instance[EXTRA] === undefined) setHidden(instance, EXTRA, {});
    setOwn(fields.has(name) ? instance : instance[EXTRA]!, name, value);
    markFieldSet(instance, name);
  }
  installAssignmentGuards(model, instance);
  return changes === undefined || isBeingValidated(source)
    ? instance
    : runAfterValidators(model, instance, options?.context);
}
