// A field that a response never shows must not make the response invalid. For example, a query usually does not select
// the password column, although the model requires a password and only excludes it from dumps.
import type { CoreSchema, DumpOptions, Selection } from 'modelith';
import { type FieldSchema, mapChildSchemas, structureOf } from 'modelith/core';
import { nestedSchemas } from '../base/schemas';

/** What `include` and `exclude` select at one position in a value. */
interface Filter {
  readonly include?: Selection;
  readonly exclude?: Selection;
}

/** Returns `true` if a selection names a member as a whole, or the nested selection for it. */
function selectionOf(selection: Selection | undefined, key: string): Selection | true | undefined {
  if (selection === undefined) return undefined;
  if (Symbol.iterator in selection) return [...selection].includes(key) || undefined;
  return (Object.hasOwn(selection, key) ? selection[key] : selection.__all__) || undefined;
}

function filterOfMember({ include, exclude }: Filter, key: string): Filter {
  const nested = (selection: Selection | true | undefined): Selection | undefined =>
    selection === true ? undefined : selection;
  return { include: nested(selectionOf(include, key)), exclude: nested(selectionOf(exclude, key)) };
}

/** The schema of a hidden field. A valid value is still converted, since a computed field may read it. */
const lenient = (schema: CoreSchema): CoreSchema => ({
  type: 'optional',
  schema: { type: 'union', mode: 'leftToRight', choices: [schema, { type: 'any' }] },
});

/**
 * Returns a copy of a schema in which every field that the dump leaves out may be absent or invalid, or `undefined`
 * if the dump shows all fields.
 */
export function relaxHiddenFields(root: CoreSchema, options: DumpOptions): CoreSchema | undefined {
  // A discriminator stays as it is even if it is hidden, because the union needs it to choose a member.
  const discriminators = nestedSchemas(root).map((schema) => schema.type === 'tagged-union' && schema.discriminator);
  const resolvers = new Map<() => CoreSchema, () => CoreSchema>();
  let hasHiddenFields = false;

  const isHidden = (name: string, field: FieldSchema, { include, exclude }: Filter): boolean =>
    field.exclude === true ||
    field.groups?.some((group) => options.groups?.includes(group)) === false ||
    selectionOf(exclude, name) === true ||
    (include !== undefined && selectionOf(include, name) === undefined);

  function relax(schema: CoreSchema, filter: Filter): CoreSchema {
    // A model may contain itself. A filter has a finite depth, so only unfiltered models need to be remembered.
    if (schema.type === 'lazy' && (filter.include ?? filter.exclude) === undefined) {
      if (!resolvers.has(schema.resolve)) {
        resolvers.set(schema.resolve, () => target);
        const target = relax(schema.resolve(), filter);
      }
      return { ...schema, resolve: resolvers.get(schema.resolve)! };
    }
    const structure = structureOf(schema);
    const relaxed = mapChildSchemas(schema, (child, name) => {
      if (structure.form === 'list' || structure.form === 'mapping')
        return relax(child, filterOfMember(filter, '__all__'));
      if (structure.form !== 'fields') return relax(child, filter);
      if (name === undefined) return relax(child, {});
      if (!isHidden(name, structure.fields[name]!, filter) || discriminators.includes(name))
        return relax(child, filterOfMember(filter, name));
      hasHiddenFields = true;
      return lenient(child);
    });
    // A relaxed member could match a value that belongs to another member, so the original union is tried first.
    return schema.type === 'union' ? { type: 'union', mode: 'leftToRight', choices: [schema, relaxed] } : relaxed;
  }

  const relaxed = relax(root, options);
  return hasHiddenFields ? relaxed : undefined;
}
