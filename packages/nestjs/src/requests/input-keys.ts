import { type CoreSchema, toSnake, TypeAdapter, type TypeLike } from 'modelith';
import type { FieldSchema } from 'modelith/core';

/** Describes a top-level input key that a field reads. */
export interface InputKey {
  /** The name of the matching header: the alias if there is one, or else the field name with hyphens (`user-agent`). */
  readonly header: string;
  readonly isList: boolean;
}

/** Returns the fields of a model or object schema. For a union, it returns the fields of every member. */
function fieldsOf(root: CoreSchema): [string, FieldSchema][] {
  const reached = new Set([root]);
  for (const schema of reached) {
    if (schema.type === 'lazy') reached.add(schema.resolve());
    else if ('choices' in schema) for (const choice of schema.choices) reached.add(choice);
    else if ('schema' in schema) reached.add(schema.schema);
  }
  return [...reached].flatMap((schema) => ('fields' in schema ? Object.entries(schema.fields) : []));
}

/**
 * Whether a field expects a list. With a `before` or `wrap` validator it does not, because that validator should
 * receive the header text as it was sent.
 */
function isList(schema: CoreSchema): boolean {
  if ('schema' in schema)
    return /^(?:optional|nullable|function-after|async-check)$/.test(schema.type) && isList(schema.schema);
  return schema.type === 'array' || schema.type === 'set' || schema.type === 'tuple';
}

/** Returns every top-level input key that the fields of a type read, including all their aliases. */
export function inputKeysOf(type: TypeLike): Map<string, InputKey> {
  const keys = new Map<string, InputKey>();
  for (const [name, { validationAlias: alias = name, schema }] of fieldsOf(new TypeAdapter(type).coreSchema)) {
    for (const choice of typeof alias === 'object' && 'choices' in alias ? alias.choices : [alias]) {
      const key = typeof choice === 'string' ? choice : String(choice.path[0]);
      keys.set(key, { header: key === name ? toSnake(name).replaceAll('_', '-') : key, isList: isList(schema) });
    }
  }
  return keys;
}
