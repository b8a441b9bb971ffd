import { definitionName, type SchemaNode } from './schema-node';
import { unionMembers, withBases } from './subschemas';

/** Whether a schema has a discriminator that selects among the schemas that inherit from it, rather than in a union. */
export const isDiscriminatingParent = (node: SchemaNode): boolean =>
  node.discriminator !== undefined && unionMembers(node).length === 0;

/** The tag of a definition that no mapping lists. Swagger 2.0 has no mapping, so its tools use extensions. */
function implicitTag(node: SchemaNode): string | undefined {
  const stated = node.raw['x-discriminator-value'] ?? node.raw['x-ms-discriminator-value'];
  return typeof stated === 'string' ? stated : definitionName(node);
}

/** Whether a schema is one kind of object. A union that it inherits from as a member does not count. */
function isSingleObject(node: SchemaNode): boolean {
  const bases = withBases(node);
  const parents = bases.flatMap(({ references }) => references.filter(({ isToParentUnion }) => isToParentUnion));
  return (
    bases.some(({ keywords }) => keywords.properties !== undefined) &&
    bases.every((base) => unionMembers(base).length === 0 || parents.some(({ target }) => target === base))
  );
}

/** Completes the mapping of each parent schema with its children, and marks every schema that a tag selects. */
export function linkSubtypes(nodes: readonly SchemaNode[]): void {
  const discriminating = nodes.filter(({ discriminator }) => discriminator !== undefined);
  if (discriminating.length === 0) return;
  for (const child of nodes) {
    const tag = implicitTag(child);
    if (tag === undefined) continue;
    for (const parent of withBases(child).slice(1).filter(isDiscriminatingParent)) {
      const { mapping } = parent.discriminator!;
      if (!mapping.has(tag) && ![...mapping.values()].includes(child)) mapping.set(tag, child);
    }
  }
  for (const node of discriminating) {
    const members = unionMembers(node).flatMap(({ references }) => references.map(({ target }) => target));
    for (const selected of [...members, ...node.discriminator!.mapping.values()])
      if (isSingleObject(selected)) selected.isSubtype = true;
  }
}
