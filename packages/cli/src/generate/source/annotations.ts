import type { SchemaNode } from './schema-node';

/** Finds the most specific schema that has an annotation, including those behind `$ref` and `allOf`. */
export function findAnnotated(
  schemas: readonly SchemaNode[],
  name: string,
  followsReferences: boolean,
): SchemaNode | undefined {
  const reached = new Set(schemas.toReversed());
  for (const node of reached) {
    const { raw, keywords, references } = node;
    if (raw[name] !== undefined) return node;
    for (const part of keywords.allOf?.toReversed() ?? []) reached.add(part);
    if (followsReferences) for (const { target } of references) reached.add(target);
  }
  return undefined;
}

export const statedDefault = (schemas: readonly SchemaNode[]): unknown =>
  findAnnotated(schemas, 'default', true)?.raw.default;
