// Reads the types that the converter has built.
import type {
  Argument,
  ClassDeclaration,
  Declaration,
  FieldNode,
  KeywordSet,
  ObjectShape,
  TypeNode,
} from './type-node';

/** The class that an alias only gives another name to, if any. */
export function classOf(type: TypeNode): ClassDeclaration | undefined {
  const resolved = resolve(type);
  return resolved.kind === 'reference' && resolved.target.kind === 'class' ? resolved.target : undefined;
}

/** Follows references to aliases, and stops at a class. */
export function resolve(type: TypeNode): TypeNode {
  let current = type;
  while (current.kind === 'reference' && current.target.kind === 'alias') current = current.target.type;
  return current;
}

/** The alternatives that a type consists of. Keywords only restrict a type, so they are skipped. */
export function alternativesOf(type: TypeNode, found = new Set<TypeNode>()): TypeNode[] {
  const resolved = resolve(type);
  if (found.has(resolved)) return [];
  found.add(resolved);
  if (resolved.kind === 'union') return resolved.members.flatMap((member) => alternativesOf(member, found));
  if (resolved.kind === 'nullable')
    return [{ kind: 'literal', values: [null] }, ...alternativesOf(resolved.inner, found)];
  return resolved.kind === 'keywords' ? alternativesOf(resolved.inner, found) : [resolved];
}

export const classAt = (type: TypeNode): ClassDeclaration | undefined =>
  type.kind === 'reference' && type.target.kind === 'class' ? type.target : undefined;

export const shapeOf = (type: TypeNode): ObjectShape | undefined =>
  type.kind === 'object' ? type : classAt(type)?.shape;

export const fieldOf = ({ fields }: ObjectShape, key: string): FieldNode | undefined =>
  fields.find((field) => field.key === key);

export const typesOfArgument = (argument: Argument): TypeNode[] => {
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

/** All the types that are written in a declaration. References are not followed. */
export function typesIn(declaration: Declaration): TypeNode[] {
  const own =
    declaration.kind === 'alias'
      ? [declaration.type]
      : [...typesOfShape(declaration.shape), ...typesOfKeywords(declaration.keywords)];
  const reached = new Set(own);
  for (const type of reached) for (const child of childrenOf(type)) reached.add(child);
  return [...reached];
}
