import { type Class, type CoreSchema, t, TypeAdapter } from 'modelith';
import { type FieldSchema, type SchemaOf, structureOf, unwrapSchema } from 'modelith/core';

export type ModelSchema = SchemaOf<'model'>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- callbacks written for class-validator expect `any`
export type Untyped = any;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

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

const models = new WeakMap<Class, ModelSchema | undefined>();

/**
 * Returns the schema of a model class, or `undefined` for any other class. The types of its fields are not resolved,
 * so this also works in a class decorator, before the classes that they refer to are defined.
 */
export function modelSchemaOf(owner: Class): ModelSchema | undefined {
  if (models.has(owner)) return models.get(owner);
  let reference: CoreSchema | undefined;
  const probe = t.custom((handler) => {
    try {
      reference = handler(owner);
    } catch (error) {
      if ((error as { code?: string }).code !== 'schema-for-unknown-type') throw error;
    }
    return { type: 'any' };
  });
  new TypeAdapter(probe).validate(null);
  const model = reference && unwrapSchema(reference).find((schema) => schema.type === 'model');
  models.set(owner, model);
  return model;
}

/** The model schema of a value's class, if the value is an instance of a model. */
export function schemaOfInstance(value: unknown): ModelSchema | undefined {
  const owner = isRecord(value) ? (Object.getPrototypeOf(value) as object | null)?.constructor : undefined;
  return owner === undefined || owner === Object ? undefined : modelSchemaOf(owner as Class);
}
