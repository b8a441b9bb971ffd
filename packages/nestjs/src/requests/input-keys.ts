import { type CoreSchema, t, toSnake } from 'modelith';
import { type SchemaStructure, structureOf, unwrapSchema } from 'modelith/core';
import { coreSchemaOf, fieldsOf, holdsFiles, nestedSchemas } from '../base/schemas';
import type { Parameter } from './parameter';

/** Describes a top-level input key that a field reads. */
export interface InputKey {
  /** The name of the matching header: the alias if there is one, or else the field name with hyphens (`user-agent`). */
  readonly header: string;
  readonly isList: boolean;
  readonly isRecord: boolean;
  /** Whether the field is an object or a list of objects. */
  readonly takesObjects: boolean;
  /** Whether the field has a list in which a position can be skipped, or in which files join other inputs by position. */
  readonly hasPositions: boolean;
  /** The `separator` of a list. */
  readonly separator: string | undefined;
}

/** A union may have a member that reads plain text, and a `before` or `wrap` validator may parse the text itself. */
const mayReadText = (schema: CoreSchema): boolean =>
  structureOf(schema).form === 'union' || schema.type === 'function-before' || schema.type === 'function-wrap';

/** Describes what a field accepts, whatever wraps it, unless it may also accept text. */
const structuresOf = (schema: CoreSchema): SchemaStructure[] =>
  unwrapSchema(schema, (outer) => !mayReadText(outer)).map(structureOf);

const acceptsOnly = (form: 'list' | 'mapping', schema: CoreSchema): boolean =>
  structuresOf(schema).some((structure) => structure.form === form);

/** Every member of a union must be an object. */
function isObjectType(schema: CoreSchema): boolean {
  return structuresOf(schema).some((structure) =>
    structure.form === 'union' ? structure.members.every(isObjectType) : ['fields', 'mapping'].includes(structure.form),
  );
}

const takesObjects = (schema: CoreSchema): boolean =>
  isObjectType(schema) ||
  structuresOf(schema).some((list) => list.form === 'list' && list.rest && isObjectType(list.rest));

function hasPositions(schema: CoreSchema): boolean {
  return nestedSchemas(schema).some((inner) => {
    const list = structureOf(inner);
    if (list.form !== 'list') return false;
    if (list.items.length > 0 || list.rest === undefined) return true;
    return (
      unwrapSchema(list.rest).some(({ type }) => type === 'optional') ||
      (isObjectType(list.rest) && holdsFiles(list.rest))
    );
  });
}

/** Returns every top-level input key that a parameter reads, including all the aliases of its fields. */
export function inputKeysOf(parameter: Pick<Parameter, 'type' | 'name'>): Map<string, InputKey> {
  const type = parameter.name === undefined ? parameter.type : t.object({ [parameter.name]: parameter.type });
  const keys = new Map<string, InputKey>();
  for (const [name, { validationAlias: alias = name, schema }] of fieldsOf(coreSchemaOf(type))) {
    for (const choice of typeof alias === 'object' && 'choices' in alias ? alias.choices : [alias]) {
      const key = typeof choice === 'string' ? choice : String(choice.path[0]);
      keys.set(key, {
        header: key === name ? toSnake(name).replaceAll('_', '-') : key,
        isList: acceptsOnly('list', schema),
        isRecord: acceptsOnly('mapping', schema),
        takesObjects: takesObjects(schema),
        hasPositions: hasPositions(schema),
        separator: unwrapSchema(schema).find((inner) => inner.type === 'array')?.separator,
      });
    }
  }
  return keys;
}
