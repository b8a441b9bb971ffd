// The places in a form's nested data, and what the schema expects at each.
import type { CoreSchema } from '../schema/core-schema';
import { inputKeys, inputStructures } from '../schema/input-keys';
import { ANY } from '../schema/scalars';
import { type SchemaStructure, unwrapSchema } from '../schema/walker';

/** One value of the result, while the entries are being collected. */
export interface Node {
  readonly parent: Node | undefined;
  readonly key: string;
  readonly values: unknown[];
  /** Whether the values form a list even if there is only one, as with `tags[]=a`. */
  isList: boolean;
  /** Whether the node is a field that was given a value of its own, so that no longer name can belong to it. */
  isClosed?: boolean;
  children: Map<string, Node> | undefined;
  /** The schemas that may apply to the value. They are looked up on demand, which most leaves never need. */
  schemas: readonly CoreSchema[] | undefined;
}

/** Returns the existing child under a key, or a new one that is not attached yet. */
export const childOf = (parent: Node | undefined, key: string): Node =>
  parent?.children?.get(key) ?? { parent, key, values: [], isList: false, children: undefined, schemas: undefined };

function schemasOf(node: Node): readonly CoreSchema[] {
  if (node.schemas !== undefined) return node.schemas;
  const { parent, key } = node;
  const schemas: CoreSchema[] = isAny(parent!) ? [ANY] : [];
  for (const structure of structuresOf(parent!)) {
    let schema: CoreSchema | undefined;
    if (structure.form === 'fields') schema = inputKeys(structure.fields).get(key) ?? structure.extraValues;
    else if (structure.form === 'mapping') schema = structure.values;
    else if (structure.form === 'list') schema = structure.items[Number(key)] ?? structure.rest;
    if (schema !== undefined && !schemas.includes(schema)) schemas.push(schema);
  }
  return (node.schemas = schemas);
}

export function structuresOf(node: Node): SchemaStructure[] {
  const schemas = schemasOf(node);
  return schemas.length === 1 ? inputStructures(schemas[0]!) : schemas.flatMap(inputStructures);
}

export const hasForm = (node: Node, form: SchemaStructure['form']): boolean =>
  structuresOf(node).some((structure) => structure.form === form);

export const hasField = (node: Node, key: string): boolean =>
  structuresOf(node).some((structure) => structure.form === 'fields' && inputKeys(structure.fields).has(key));

/** Whether the node takes any value, as `t.any()` and `t.optional(t.any())` do. */
export const isAny = (node: Node): boolean =>
  schemasOf(node).some((schema) => ('schema' in schema ? schema.schema : schema).type === 'any');

/** Whether a validator gets raw input and does not declare what it reads, so that it may expect nested data. */
function takesRawInput(schema: CoreSchema): boolean {
  if (schema.type === 'function-plain') return schema.inputSchema === undefined && schema.readsNumberText !== true;
  return (schema.type === 'function-before' || schema.type === 'function-wrap') && schema.inputSchema === undefined;
}

export const hasRawValidator = (node: Node): boolean =>
  schemasOf(node).some((schema) => unwrapSchema(schema).some(takesRawInput));

export const hasKeys = (node: Node): boolean => hasForm(node, 'fields') || hasForm(node, 'mapping');

export const rootOf = (schemas: readonly CoreSchema[]): Node => ({ ...childOf(undefined, ''), schemas });
