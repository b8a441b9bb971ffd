import { type Class, type CoreSchema, TypeAdapter, type TypeLike } from 'modelith';
import { type FieldSchema, structureOf, unwrapSchema } from 'modelith/core';

export const coreSchemaOf = (type: TypeLike): CoreSchema => new TypeAdapter(type).coreSchema;

/** Returns the fields of a model or object schema. For a union, it returns the fields of every member. */
export function fieldsOf(schema: CoreSchema): [name: string, field: FieldSchema][] {
  return unwrapSchema(schema)
    .map(structureOf)
    .flatMap((structure) => (structure.form === 'fields' ? Object.entries(structure.fields) : []));
}

/** Whether a schema is that of a model or an object, under any wrappers and unions. */
export const hasFields = (schema: CoreSchema): boolean =>
  unwrapSchema(schema).some((inner) => structureOf(inner).form === 'fields');

function childrenOf(schema: CoreSchema): readonly (CoreSchema | undefined)[] {
  const structure = structureOf(schema);
  switch (structure.form) {
    case 'leaf':
      return [];
    case 'wrapper':
      return structure.inner;
    case 'encoded':
      return [structure.content];
    case 'union':
      return structure.members;
    case 'list':
      return [...structure.items, structure.rest];
    case 'mapping':
      return [structure.keys, structure.values];
    case 'fields':
      return [...Object.values(structure.fields).map((field) => field.schema), structure.extraValues];
  }
}

/** Lists a schema and every schema inside it, at any depth. */
export function nestedSchemas(root: CoreSchema): CoreSchema[] {
  const reached = new Set([root]);
  for (const schema of reached) for (const child of childrenOf(schema)) if (child !== undefined) reached.add(child);
  return [...reached];
}

/** Lists the model classes that a type is or contains. */
export const modelsIn = (type: TypeLike): Class[] =>
  nestedSchemas(coreSchemaOf(type)).flatMap((schema) => (schema.type === 'model' ? schema.class : []));
