import { type Class, type CoreSchema, t, TypeAdapter, type TypeLike } from 'modelith';
import { type FieldSchema, type SchemaOf, structureOf, unwrapSchema } from 'modelith/core';
import { CLASS_SCHEMA, isRecord } from '#shared';

export type ModelSchema = SchemaOf<'model'>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- callbacks written for class-validator expect `any`
export type Untyped = any;

/** The key that a field is read from. */
export const inputKeyOf = (name: string, { validationAlias }: FieldSchema): string =>
  typeof validationAlias === 'string' ? validationAlias : name;

/** Whether the schema keeps any value, or any item of a list, as it is. */
export function acceptsAnything(schema: CoreSchema): boolean {
  // A reference may still be under construction, so it is not followed.
  if (schema.type === 'lazy') return false;
  const structure = structureOf(schema);
  if (structure.form === 'wrapper') return acceptsAnything(structure.input);
  return structure.form === 'list' ? acceptsAnything(structure.rest ?? { type: 'any' }) : schema.type === 'any';
}

/** The model that a schema validates a value, or each item of a list, with. */
export function nestedModelOf(schema: CoreSchema): Class | undefined {
  for (const inner of unwrapSchema(schema)) {
    if (inner.type === 'model') return inner.class;
    const structure = structureOf(inner);
    if (structure.form === 'list' && structure.rest !== undefined) return nestedModelOf(structure.rest);
  }
  return undefined;
}

/** Returns the schema of a type without building the models that it refers to. */
export function unresolvedSchemaOf(type: TypeLike): CoreSchema {
  let schema: CoreSchema | undefined;
  const probe = t.custom((handler) => {
    schema = handler(type);
    return { type: 'any' };
  });
  new TypeAdapter(probe).validate(null);
  return schema!;
}

const models = new WeakMap<Class, ModelSchema | undefined>();

/**
 * Returns the schema of a model class, or `undefined` for any other class. The types of its fields are not resolved,
 * so this also works in a class decorator, before the classes that they refer to are defined.
 */
export function modelSchemaOf(owner: Class): ModelSchema | undefined {
  if (models.has(owner)) return models.get(owner);
  const layers = CLASS_SCHEMA in owner ? unwrapSchema(unresolvedSchemaOf(owner)) : [];
  const model = layers.find((schema) => schema.type === 'model');
  models.set(owner, model);
  return model;
}

/** The model schema of a value's class, if the value is an instance of a model. */
export function schemaOfInstance(value: unknown): ModelSchema | undefined {
  const owner = isRecord(value) ? (Object.getPrototypeOf(value) as object | null)?.constructor : undefined;
  return owner === undefined || owner === Object ? undefined : modelSchemaOf(owner as Class);
}
