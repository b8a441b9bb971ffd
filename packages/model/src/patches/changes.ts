// Reads what a patch changes, from a plain object or from a validated instance.
import { type Class, EXTRA, fieldsSet, type Instance, modelClassOf, type Properties } from '#core';
import { blueprintOf } from '../classes/blueprint';
import { type SharedFields, sharedFields } from '../factories/lineage';

/** The values that a patch was given. An instance's fields that only took their default are not among them. */
export function sentValues(patch: object): Properties {
  const source = modelClassOf(patch);
  if (source === undefined) return Object.fromEntries(Object.entries(patch).filter(([, value]) => value !== undefined));
  const { fields } = blueprintOf(source);
  const instance = patch as Instance;
  const names = [...fieldsSet(instance, [...fields.keys()])];
  return Object.fromEntries(names.map((name) => [name, fields.has(name) ? instance[name] : instance[EXTRA]![name]]));
}

/** What a patch changes in an instance of `model`. */
export interface Changes {
  readonly values: Properties;
  /** The fields whose values are validated already. */
  readonly validated: SharedFields;
}

export function changesFor(model: Class, patch: object): Changes {
  const values = sentValues(patch);
  const source = modelClassOf(patch);
  if (source === undefined) return { values, validated: new Map() };
  // An extra key must not change a field that the patch's class leaves out on purpose.
  for (const name of blueprintOf(model).fields.keys()) if (!blueprintOf(source).fields.has(name)) delete values[name];
  return { values, validated: sharedFields(model, source) };
}
