// Walks the schemas that a schema contains or refers to.
import type { Keywords, SchemaNode } from './schema-node';

type Replace = (node: SchemaNode) => SchemaNode;

const SINGLE = [
  'contentSchema',
  'items',
  'contains',
  'unevaluatedItems',
  'additionalProperties',
  'propertyNames',
  'unevaluatedProperties',
  'not',
  'if',
  'then',
  'else',
] as const;
const LISTS = ['prefixItems', 'allOf', 'anyOf', 'oneOf'] as const;
const MAPS = ['properties', 'patternProperties', 'dependentSchemas'] as const;

export const mapValues = (map: ReadonlyMap<string, SchemaNode>, replace: Replace): Map<string, SchemaNode> =>
  new Map([...map].map(([key, node]) => [key, replace(node)]));

/** Copies keywords, and replaces each of their subschemas. */
export function mapSubschemas(keywords: Keywords, replace: Replace): Keywords {
  const copy = { ...keywords };
  for (const name of SINGLE) if (copy[name]) copy[name] = replace(copy[name]);
  for (const name of LISTS) if (copy[name]) copy[name] = copy[name].map((node) => replace(node));
  for (const name of MAPS) if (copy[name]) copy[name] = mapValues(copy[name], replace);
  return copy;
}

/** The subschemas of a schema and the targets of its references. */
export const subschemasOf = ({ keywords, references }: SchemaNode): SchemaNode[] => [
  ...SINGLE.flatMap((name) => keywords[name] ?? []),
  ...LISTS.flatMap((name) => keywords[name] ?? []),
  ...MAPS.flatMap((name) => [...(keywords[name]?.values() ?? [])]),
  ...references.map(({ target }) => target),
];

/** A schema and all that it includes through `$ref` and `allOf`. */
export function withBases(node: SchemaNode): SchemaNode[] {
  const reached = new Set([node]);
  for (const { keywords, references } of reached) {
    for (const { target } of references) reached.add(target);
    for (const part of keywords.allOf ?? []) reached.add(part);
  }
  return [...reached];
}

export const unionMembers = ({ keywords }: SchemaNode): SchemaNode[] => [
  ...(keywords.oneOf ?? []),
  ...(keywords.anyOf ?? []),
];

/** The subschemas that apply to the same value as their parent, other than the members of its unions. */
export function sameValueChildren({ keywords }: SchemaNode): SchemaNode[] {
  const { allOf = [], not, then, dependentSchemas } = keywords;
  return [...allOf, not, keywords.if, then, keywords.else, ...(dependentSchemas?.values() ?? [])].filter(
    (child) => child !== undefined,
  );
}

/** A schema and all the others that may apply to the same value because of it. */
export function sameValueSchemas(node: SchemaNode): SchemaNode[] {
  const reached = new Set([node]);
  for (const each of reached) {
    const targets = each.references.map(({ target }) => target);
    for (const next of [...targets, ...sameValueChildren(each), ...unionMembers(each)]) reached.add(next);
  }
  return [...reached];
}

/** The `targets`, and those of `nodes` from which `childrenOf` leads to one of them in any number of steps. */
export function nodesReaching(
  targets: Iterable<SchemaNode>,
  nodes: readonly SchemaNode[],
  childrenOf: (node: SchemaNode) => SchemaNode[],
): Set<SchemaNode> {
  const reaching = new Set(targets);
  if (reaching.size === 0) return reaching;
  const parents = new Map<SchemaNode, SchemaNode[]>(nodes.map((node) => [node, []]));
  for (const node of nodes) for (const child of childrenOf(node)) parents.get(child)!.push(node);
  for (const node of reaching) for (const parent of parents.get(node)!) reaching.add(parent);
  return reaching;
}
