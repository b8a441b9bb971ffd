// Converts the `loc` of an error to the path that forms and Standard Schema need: the keys that lead to the value in the
// input. A `loc` also contains the labels of union members, as in ['pet', 'cat', 'lives'], which must be removed.
import { cached } from '../base/objects';
import type { Location } from '../errors/location';
import { lookupPaths } from './aliases';
import type { CoreSchema, SchemaOf } from './core-schema';
import { flatChoices, flattenTagged } from './flatten';
import { discoverTags } from './tags';
import { innerSchemas, structureOf } from './walker';

/** A linked list of the positions in a location that hold union labels, from last to first. */
interface Labels {
  readonly index: number;
  readonly earlier: Labels | undefined;
}

/** A transition from a schema to one of its children, which consumes `steps` segments of the location. */
interface Transition {
  readonly steps: number;
  readonly to: CoreSchema | undefined;
  readonly isLabel?: boolean;
}

/** Returns the union members that a label may refer to. If no tag or name matches, any member is possible. */
function membersWithLabel(union: SchemaOf<'union' | 'tagged-union'>, label: string): readonly CoreSchema[] {
  if (union.type === 'tagged-union') {
    const flat = flattenTagged(union);
    return [...discoverTags(flat).members].flatMap(([tag, index]) =>
      String(tag) === label ? flat.choices[index]! : [],
    );
  }
  const choices = flatChoices(union);
  const named = choices.filter((choice) => (choice.tag ?? ('name' in choice ? choice.name : undefined)) === label);
  return named.length > 0 ? named : choices;
}

/** Lists the transitions from `schema` that match the location at `index`. */
function transitionsFrom(schema: CoreSchema, location: Location, index: number): Transition[] {
  const structure = structureOf(schema);
  if (structure.form === 'list') return [{ steps: 1, to: structure.items[Number(location[index])] ?? structure.rest }];
  if (structure.form === 'mapping') return [{ steps: 1, to: structure.values }];
  if (structure.form === 'fields') {
    const transitions = Object.entries(structure.fields).flatMap(([name, field]) =>
      lookupPaths(name, field.validationAlias, true, true)
        .filter((path) => path.every((step, offset) => step === location[index + offset]))
        .map((path) => ({ steps: path.length, to: field.schema })),
    );
    return transitions.length > 0 ? transitions : [{ steps: 1, to: structure.extraValues }];
  }
  // A plain union of one member adds no label to locations.
  if (schema.type === 'tagged-union' || (schema.type === 'union' && flatChoices(schema).length !== 1))
    return membersWithLabel(schema, String(location[index])).map((to) => ({ steps: 1, to, isLabel: true }));
  return innerSchemas(schema).map((to) => ({ steps: 0, to }));
}

/**
 * Removes union labels, and the `[key]` marker of an invalid record key, from a location. A label often equals the
 * name of a field, so only the schema can distinguish the two. All possible members of a union are followed in
 * parallel instead of by backtracking, which keeps the time linear.
 */
export function pathInInput(root: CoreSchema, location: Location): (string | number)[] {
  // For each position in the location: the schemas that may apply there, each with the labels passed on the way.
  const reached = new Map([[0, new Map<CoreSchema | undefined, Labels | undefined>([[root, undefined]])]]);
  let found: Labels | undefined;
  for (let index = 0; index <= location.length; index++) {
    for (const [schema, labels] of reached.get(index) ?? []) {
      // The deepest match wins. Segments beyond it were added by a validator function, and are kept.
      found = labels;
      if (schema === undefined || index === location.length) continue;
      for (const { steps, to, isLabel } of transitionsFrom(schema, location, index)) {
        const next = cached(reached, index + steps, () => new Map<CoreSchema | undefined, Labels | undefined>());
        if (!next.has(to)) next.set(to, isLabel ? { index, earlier: labels } : labels);
      }
    }
  }
  const path = [...location];
  for (let label = found; label !== undefined; label = label.earlier) path.splice(label.index, 1);
  const key = path.indexOf('[key]', 1);
  return key < 0 ? path : path.slice(0, key);
}
