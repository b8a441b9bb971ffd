import type { Declaration } from '../convert/type-node';
import { classOf, typesIn } from '../convert/type-tree';
import { printedTarget } from './symbols';

const dependenciesOf = (declaration: Declaration): Declaration[] =>
  typesIn(declaration).flatMap((type) => (type.kind === 'reference' ? [printedTarget(type.target)] : []));

/**
 * Sorts declarations so that each comes after those it uses, and otherwise keeps the order of the document. Even
 * in a cycle, a base class and the class behind an alias must come first.
 */
export function sortDeclarations(
  declarations: readonly Declaration[],
  bases: ReadonlyMap<Declaration, Declaration | undefined>,
): Declaration[] {
  const prerequisiteOf = (declaration: Declaration): Declaration | undefined =>
    declaration.kind === 'class' ? bases.get(declaration) : classOf(declaration.type);
  const sorted = new Set<Declaration>();
  function add(declaration: Declaration | undefined): void {
    if (declaration === undefined || sorted.has(declaration)) return;
    add(prerequisiteOf(declaration));
    sorted.add(declaration);
  }

  // The search keeps its own stack, because a chain of references can be thousands of definitions long.
  const seen = new Set<Declaration>();
  const stack: { declaration?: Declaration; pending: Declaration[] }[] = [{ pending: declarations.toReversed() }];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const next = top.pending.pop();
    if (next === undefined) {
      add(stack.pop()!.declaration);
    } else if (!seen.has(next)) {
      seen.add(next);
      const prerequisite = prerequisiteOf(next);
      stack.push({
        declaration: next,
        pending: [...(prerequisite ? [prerequisite] : []), ...dependenciesOf(next)].reverse(),
      });
    }
  }
  return [...sorted];
}
