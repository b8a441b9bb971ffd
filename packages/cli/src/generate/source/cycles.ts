import { limitError, LIMITS } from './limits';
import { locationOf, problemAt, type SchemaNode } from './schema-node';
import { sameValueChildren, unionMembers } from './subschemas';

/** Marks the references through which a member of a union inherits from that union, directly or via other bases. */
function markParentUnions(union: SchemaNode): void {
  const reached = new Set(unionMembers(union).flatMap((member) => member.references.map(({ target }) => target)));
  reached.delete(union);
  for (const node of reached) {
    for (const part of node.keywords.allOf ?? []) reached.add(part);
    for (const reference of node.references) {
      // A plain alias of the union adds nothing to it, so that would be a real loop.
      const addsSomething = /\/allOf\/\d+$/.test(node.pointer) || Object.keys(node.keywords).length > 0;
      if (reference.target !== union) reached.add(reference.target);
      else if (addsSomething) reference.isToParentUnion = true;
    }
  }
}

/**
 * Removes and reports each reference that would apply a schema to the same value forever, so that later steps can
 * follow references freely. Recursion through properties or items is fine, because the data ends.
 */
export function breakCycles(nodes: readonly SchemaNode[]): void {
  nodes.forEach(markParentUnions);
  // A node is visited in up to two ways: with its unions, and without them.
  const keyOf = (node: SchemaNode, skipsUnions: boolean): number => node.id * 2 + Number(skipsUnions);
  const heights = new Map<number, number>();
  const open = new Set<number>();

  /** Returns the length of the longest chain from a node, or `undefined` if it leads back to an open node. */
  function visit(node: SchemaNode, skipsUnions: boolean): number | undefined {
    const key = keyOf(node, skipsUnions);
    if (heights.has(key) || open.has(key)) return heights.get(key);
    const tooLong = (): Error =>
      limitError(locationOf(node), 'too many schemas are chained by $ref, allOf and similar keywords', LIMITS.chain);
    if (open.size > LIMITS.chain) throw tooLong();
    open.add(key);
    const below = [...sameValueChildren(node), ...(skipsUnions ? [] : unionMembers(node))].map((child) =>
      visit(child, false),
    );
    node.references = node.references.filter(({ keyword, target, isToParentUnion }) => {
      const height = visit(target, isToParentUnion);
      if (height === undefined)
        node.unsupported.push(problemAt(node, keyword, 'it applies a schema to the same value in an endless loop'));
      else below.push(height);
      return height !== undefined;
    });
    open.delete(key);
    // Only a reference can be removed, so a loop that closes at a subschema is passed up to the reference before it.
    if (below.includes(undefined)) return undefined;
    const height = 1 + below.reduce<number>((highest, child) => Math.max(highest, child!), 0);
    if (height > LIMITS.chain) throw tooLong();
    heights.set(key, height);
    return height;
  }

  for (const node of nodes) visit(node, false);
}
