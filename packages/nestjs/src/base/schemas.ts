import { type Class, type CoreSchema, TypeAdapter, type TypeLike, UsageError } from 'modelith';
import { type ComputedFieldSchema, type FieldSchema, mapChildSchemas, structureOf, unwrapSchema } from 'modelith/core';
import { childSchemas } from '#shared';

export const coreSchemaOf = (type: TypeLike): CoreSchema => new TypeAdapter(type).coreSchema;

/** Returns the fields of a model or object schema. For a union, it returns the fields of every member. */
export function fieldsOf(schema: CoreSchema): [name: string, field: FieldSchema][] {
  return unwrapSchema(schema)
    .map(structureOf)
    .flatMap((structure) => (structure.form === 'fields' ? Object.entries(structure.fields) : []));
}

/** A field or a computed field. */
export type Member = FieldSchema & ComputedFieldSchema;

/** Returns the fields and computed fields of a model, or `undefined` if its types cannot be resolved yet. */
export function membersOf(model: Class): Readonly<Record<string, Member>> | undefined {
  try {
    const schema = unwrapSchema(coreSchemaOf(model)).find((inner) => inner.type === 'model');
    return { ...schema?.fields, ...schema?.computedFields };
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** Whether a schema is that of a model or an object, under any wrappers and unions. */
export const hasFields = (schema: CoreSchema): boolean =>
  unwrapSchema(schema).some((inner) => structureOf(inner).form === 'fields');

/** Lists a schema and every schema inside it, at any depth. */
export function nestedSchemas(root: CoreSchema): CoreSchema[] {
  const reached = new Set([root]);
  for (const schema of reached) for (const child of childSchemas(schema)) reached.add(child);
  return [...reached];
}

/** Whether a schema is that of `t.file()` or contains it. */
export const holdsFiles = (root: CoreSchema): boolean =>
  nestedSchemas(root).some((schema) => schema.type === 'function-plain' && schema.name === 'file');

/** Copies a schema, passing each schema in it through `change`, the innermost first. */
export function mapSchemas(root: CoreSchema, change: (schema: CoreSchema) => CoreSchema): CoreSchema {
  const resolvers = new Map<() => CoreSchema, () => CoreSchema>();
  function visit(schema: CoreSchema): CoreSchema {
    if (schema.type !== 'lazy') return change(mapChildSchemas(schema, visit));
    // A model may contain itself, so each reference is followed once, when it is first needed.
    let target: CoreSchema | undefined;
    if (!resolvers.has(schema.resolve)) resolvers.set(schema.resolve, () => (target ??= visit(schema.resolve())));
    return { ...schema, resolve: resolvers.get(schema.resolve)! };
  }
  return visit(root);
}

/** Lists the model classes that a type is or contains. */
export const modelsIn = (type: TypeLike): Class[] =>
  nestedSchemas(coreSchemaOf(type)).flatMap((schema) => (schema.type === 'model' ? schema.class : []));
