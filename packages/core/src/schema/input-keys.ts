import { cached } from '../base/objects';
import { lookupPaths } from './aliases';
import type { CoreSchema } from './core-schema';
import type { FieldSchema } from './fields';
import { ANY } from './scalars';
import { type SchemaStructure, structureOf, unwrapSchema } from './walker';

const structures = new WeakMap<CoreSchema, SchemaStructure[]>();
const keys = new WeakMap<object, Map<unknown, CoreSchema>>();

/** The structures that an input may meet under a schema's wrappers and unions. */
export const inputStructures = (schema: CoreSchema): SchemaStructure[] =>
  cached(structures, schema, () => unwrapSchema(schema).map(structureOf));

/**
 * Maps every input key that a set of fields may read, by name or by alias, to the schema of its value. The first key of
 * an alias path may hold anything.
 */
export const inputKeys = (fields: Readonly<Record<string, FieldSchema>>): Map<unknown, CoreSchema> =>
  cached(keys, fields, () => {
    const found = new Map<unknown, CoreSchema>();
    // Aliases come second, so that they win over the name of another field.
    for (const byAlias of [false, true]) {
      for (const [name, { validationAlias, schema }] of Object.entries(fields)) {
        for (const path of lookupPaths(name, validationAlias, byAlias, !byAlias))
          found.set(path[0], path.length > 1 ? ANY : schema);
      }
    }
    return found;
  });
