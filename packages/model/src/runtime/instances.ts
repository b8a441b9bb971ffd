import {
  type AdaptPlan,
  anyRule,
  booleanRule,
  checkOptions,
  type Class,
  copyInstance,
  deepCopy,
  EXTRA,
  type Instance,
  markFieldSet,
  objectRule,
  type Properties,
  setHidden,
  setOwn,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import { isBeingValidated } from '../schemas/running-validators';
import { installAssignmentGuards } from './assignment-guards';
import { runAfterValidators } from './model-validators';
import { runtimeOf } from './runtime';

/** Stores a validated value in a field or under an extra key. `undefined` makes it absent. */
export function storeChange(model: Class, instance: Instance, name: string, value: unknown): void {
  const isField = blueprintOf(model).fields.has(name);
  if (!isField && instance[EXTRA] === undefined) setHidden(instance, EXTRA, {});
  const holder = isField ? instance : instance[EXTRA]!;
  if (value === undefined) delete holder[name];
  else setOwn(holder, name, value);
}

/** Implements `modelCopy`. An update is validated field by field, and then the model validators run on the copy. */
export function copy(
  model: Class,
  source: Instance,
  options: { update?: object; deep?: boolean; context?: unknown } | undefined,
  adapt?: AdaptPlan,
): object {
  checkOptions('modelCopy()', options, { update: objectRule, deep: booleanRule, context: anyRule });
  const copies = options?.deep === true ? new Map<object, unknown>() : undefined;
  const instance = copyInstance(
    source,
    new (model as new () => Instance)(),
    copies ? (value) => deepCopy(value, 1, copies) : (value) => value,
  );
  const changes =
    options?.update &&
    runtimeOf(model).updates.validate(
      instance,
      options.update as Properties,
      { context: options.context, byAlias: false },
      adapt,
    );
  for (const [name, value] of Object.entries(changes ?? {})) {
    storeChange(model, instance, name, value);
    markFieldSet(instance, name);
  }
  installAssignmentGuards(model, instance);
  return changes === undefined || isBeingValidated(source)
    ? instance
    : runAfterValidators(model, instance, options?.context);
}
