import { type CoreSchema, toSnake, type TypeLike } from 'modelith';
import { structureOf, unwrapSchema } from 'modelith/core';
import { coreSchemaOf, fieldsOf } from '../base/schemas';

/** Describes a top-level input key that a field reads. */
export interface InputKey {
  /** The name of the matching header: the alias if there is one, or else the field name with hyphens (`user-agent`). */
  readonly header: string;
  readonly isList: boolean;
  readonly isRecord: boolean;
}

/** A union may have a member that reads plain text, and a `before` or `wrap` validator may parse the text itself. */
const mayReadText = (schema: CoreSchema): boolean =>
  structureOf(schema).form === 'union' || schema.type === 'function-before' || schema.type === 'function-wrap';

/** Whether a field accepts only a list or only a record, whatever wraps it. */
const acceptsOnly = (form: 'list' | 'mapping', schema: CoreSchema): boolean =>
  unwrapSchema(schema, (outer) => !mayReadText(outer)).some((inner) => structureOf(inner).form === form);

/** Returns every top-level input key that the fields of a type read, including all their aliases. */
export function inputKeysOf(type: TypeLike): Map<string, InputKey> {
  const keys = new Map<string, InputKey>();
  for (const [name, { validationAlias: alias = name, schema }] of fieldsOf(coreSchemaOf(type))) {
    for (const choice of typeof alias === 'object' && 'choices' in alias ? alias.choices : [alias]) {
      const key = typeof choice === 'string' ? choice : String(choice.path[0]);
      keys.set(key, {
        header: key === name ? toSnake(name).replaceAll('_', '-') : key,
        isList: acceptsOnly('list', schema),
        isRecord: acceptsOnly('mapping', schema),
      });
    }
  }
  return keys;
}
