import type { Argument, Declaration, KeywordSet, ObjectShape, TypeNode } from '../convert/type-node';
import { classOf, printedTarget } from './symbols';

const typesOfArgument = (argument: Argument): TypeNode[] => {
  if ('type' in argument) return [argument.type];
  if ('json' in argument) return [];
  return 'list' in argument ? argument.list.flatMap(typesOfArgument) : typesOfKeywords([argument.entries]);
};

const typesOfKeywords = (sets: readonly KeywordSet[]): TypeNode[] =>
  sets.flat().flatMap(([, value]) => typesOfArgument(value));

const typesOfShape = ({ fields, extraValues }: ObjectShape): TypeNode[] => [
  ...fields.map(({ type }) => type),
  ...(extraValues ? [extraValues] : []),
];

function childrenOf(type: TypeNode): readonly TypeNode[] {
  switch (type.kind) {
    case 'nullable':
    case 'json':
      return [type.inner];
    case 'keywords':
      return [type.inner, ...typesOfKeywords(type.keywords)];
    case 'array':
      return [type.items];
    case 'tuple':
      return type.rest ? [...type.items, type.rest] : type.items;
    case 'record':
      return [type.keys, type.values];
    case 'object':
      return typesOfShape(type);
    case 'union':
      return type.members;
    default:
      return [];
  }
}

function dependenciesOf(declaration: Declaration): Declaration[] {
  const own =
    declaration.kind === 'alias'
      ? [declaration.type]
      : [...typesOfShape(declaration.shape), ...typesOfKeywords(declaration.keywords)];
  const reached = new Set(own);
  for (const type of reached) for (const child of childrenOf(type)) reached.add(child);
  return [...reached].flatMap((type) => (type.kind === 'reference' ? [printedTarget(type.target)] : []));
}

/**
 * Sorts declarations so that each comes after those it uses, and otherwise keeps the order of the document. In a
 * cycle, a field can refer ahead with `t.lazy`, but a base class and the class behind an alias must come first.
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
