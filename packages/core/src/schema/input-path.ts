// Converts the `loc` of an error to the path that forms and Standard Schema need: the keys that lead to the value in the
// input. A `loc` also contains the labels of union members, as in ['pet', 'cat', 'lives'], which must be removed.
import { cached, getOwn, isObject } from '../base/objects';
import type { Location } from '../errors/location';
import { lookupPaths } from './aliases';
import type { CoreSchema, SchemaOf } from './core-schema';
import type { FieldsSchema } from './fields';
import { flatChoices } from './flatten';
import { discoverTags, tagReader } from './tags';
import { innerSchemas, structureOf, unwrapSchema } from './walker';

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
    const flat = tagReader.get().flattenTagged(union);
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

/**
 * The path under which a form has the field that `path` starts with, and that field's schema. If the form lacks the
 * field, its other fields show whether its inputs are named after fields or after aliases.
 */
function fieldAsGiven(
  { fields, config }: FieldsSchema,
  path: Location,
  data: object,
  byName: boolean | undefined,
): [written: Location, given: Location, schema: CoreSchema] | undefined {
  const acceptsNames = byName ?? config?.validateByName ?? config?.validateByAlias === false;
  const isGiven = (steps: Location): boolean => Object.hasOwn(data, steps[0]!);
  const usesNames = (): boolean =>
    Object.entries(fields).some(
      ([name, field]) => isGiven([name]) && !lookupPaths(name, field.validationAlias, true, false).some(isGiven),
    );
  for (const [name, { validationAlias, schema }] of Object.entries(fields)) {
    const written = lookupPaths(name, validationAlias, true, true).find((steps) =>
      steps.every((step, index) => step === path[index]),
    );
    if (written === undefined) continue;
    const accepted = lookupPaths(name, validationAlias, true, acceptsNames);
    const given =
      [written, ...accepted].find(isGiven) ??
      (acceptsNames && usesNames() ? [name] : config?.locByAlias === false ? accepted[0]! : written);
    return [written, given, schema];
  }
}

/** Rewrites a path of `pathInInput` with the names or aliases that a form's `data` used. */
export function pathAsGiven(schemas: readonly CoreSchema[], path: Location, data: unknown, byName?: boolean): Location {
  if (path.length === 0 || !isObject(data)) return path;
  const inner = schemas.flatMap((schema) => unwrapSchema(schema));
  const fields = inner.flatMap((schema) => {
    const found = 'fields' in schema ? fieldAsGiven(schema, path, data, byName) : undefined;
    return found ? [found] : [];
  });
  const [written = path.slice(0, 1), given = written] = fields[0] ?? [];
  const members = inner.flatMap((schema) =>
    ['list', 'mapping'].includes(structureOf(schema).form) ? (transitionsFrom(schema, path, 0)[0]!.to ?? []) : [],
  );
  const value = given.reduce<unknown>((holder, step) => getOwn(Object(holder) as object, step), data);
  const next = [...new Set([...fields.map(([, , schema]) => schema), ...members])];
  return [...given, ...pathAsGiven(next, path.slice(written.length), value, byName)];
}
