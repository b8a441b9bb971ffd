import { type Class, GUARD_FIELDS, type Instance, modelConstructor, type ModelHooks, UsageError } from '#core';
import { blueprintOf } from '../classes/blueprint';
import { classSchemasOf, hasPostInit, needsAssignmentGuards } from '../schemas/class-schema';

/** Implements `modelConstruct` for one class. */
export interface Constructor {
  construct(values: unknown): object;
}

export function createConstructor(model: Class): Constructor {
  const blueprint = blueprintOf(model);
  const schema = classSchemasOf(model).fields;
  if (schema.abstract === true)
    throw new UsageError('abstract-model-instantiated', `${model.name} is abstract. Construct a subclass.`);
  const isGuarded = needsAssignmentGuards(blueprint);
  const callsPostInit = hasPostInit(model);

  function complete(instance: Instance): void {
    if (isGuarded) (model as ModelHooks)[GUARD_FIELDS](instance);
    if (callsPostInit) (instance.modelPostInit as (context: unknown) => void).call(instance, undefined);
  }

  const constructor = modelConstructor(schema, isGuarded || callsPostInit ? complete : undefined);
  return blueprint.isRoot ? { construct: (root) => constructor.construct({ root }) } : constructor;
}
