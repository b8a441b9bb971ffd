import { type Scalar, scalarOf, valuesOf, valuesOfEnum } from '../project/constants';
import { isNode, isSameTarget, type Names, type Target } from '../project/names';
import { type TS, ts, unwrap } from '../project/typescript';

// `@Field` makes the compiler check its type against the property's annotation. This file approximates that check from
// syntax alone. It errs towards "does not fit", which only costs an `asDeclared()` in the output.

/**
 * One member of a union type. `record` accepts any object, `opaque` is a type that is not analysed, and `structure` is
 * one of which it is only known that it is no array.
 */
export type Shape =
  | {
      readonly kind:
        | 'any'
        | 'string'
        | 'number'
        | 'boolean'
        | 'date'
        | 'undefined'
        | 'record'
        | 'collection'
        | 'structure'
        | 'opaque';
    }
  | { readonly kind: 'literal'; readonly value: Scalar }
  | { readonly kind: 'array'; readonly items: readonly Shape[] }
  /** A class, an enum or a member of one, or the values of a constant. */
  | { readonly kind: 'named'; readonly target: Target; readonly values?: readonly Scalar[] | undefined };

export const ANY: Shape = { kind: 'any' };
export const OPAQUE: Shape = { kind: 'opaque' };
export const NULL: Shape = { kind: 'literal', value: null };
export const UNDEFINED: Shape = { kind: 'undefined' };

const isNull = (shape: Shape): boolean => shape.kind === 'literal' && shape.value === null;

export const withoutNullish = (shapes: readonly Shape[]): Shape[] =>
  shapes.filter((shape) => shape.kind !== 'undefined' && !isNull(shape));

/** The result of `typeof` that all values of the shapes have, if there is one. */
function primitiveOf(shapes: readonly Shape[]): string | undefined {
  const kinds = new Set(
    shapes.flatMap((shape) => {
      if (shape.kind === 'literal') return typeof shape.value;
      return (shape.kind === 'named' && shape.values?.map((value) => typeof value)) || shape.kind;
    }),
  );
  const [kind] = kinds;
  return kinds.size === 1 && ['string', 'number', 'boolean'].includes(kind!) ? kind : undefined;
}

/** Whether a type or its declaration lists properties, and so does not describe an array. */
function isStructure(node: TS.Node): boolean {
  if (ts.isTypeAliasDeclaration(node)) return isStructure(node.type);
  if (ts.isIntersectionTypeNode(node)) return node.types.some(isStructure) && !node.types.some(ts.isArrayTypeNode);
  if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) return node.heritageClauses === undefined;
  return ts.isTypeLiteralNode(node) && node.members.some(ts.isPropertySignature);
}

function shapesOfReference(names: Names, node: TS.TypeReferenceNode, depth: number): Shape[] {
  const [first, second] = (node.typeArguments ?? []).map((argument) => shapesOf(names, argument, depth));
  const target = names.resolve(node.typeName);
  if (target === undefined) {
    const name = node.typeName.getText();
    if (/^(?:Readonly)?Array$/.test(name) && first) return [{ kind: 'array', items: first }];
    if (name === 'Record' && first?.[0]?.kind === 'string' && second?.[0]?.kind === 'any') return [{ kind: 'record' }];
    return [
      name === 'Date' ? { kind: 'date' } : /^(?:Readonly)?(?:Set|Map)$/.test(name) ? { kind: 'collection' } : OPAQUE,
    ];
  }
  if (first !== undefined) return [isNode(target) && isStructure(target) ? { kind: 'structure' } : OPAQUE];
  if (!isNode(target)) return [{ kind: 'named', target }];
  if (ts.isTypeAliasDeclaration(target)) return shapesOf(names, target.type, depth + 1);
  if (ts.isEnumDeclaration(target)) return [{ kind: 'named', target, values: valuesOfEnum(names, target) }];
  if (ts.isVariableDeclaration(target) && target.initializer)
    return [{ kind: 'named', target, values: valuesOf(names, target.initializer) }];
  return [ts.isTypeParameterDeclaration(target) ? OPAQUE : { kind: 'named', target }];
}

/** The members of a type annotation. */
export function shapesOf(names: Names, node: TS.TypeNode, depth = 0): Shape[] {
  if (depth > 10) return [OPAQUE];
  if (ts.isUnionTypeNode(node)) return node.types.flatMap((member) => shapesOf(names, member, depth));
  if (
    ts.isParenthesizedTypeNode(node) ||
    (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword)
  )
    return shapesOf(names, node.type, depth);
  if (ts.isArrayTypeNode(node)) return [{ kind: 'array', items: shapesOf(names, node.elementType, depth) }];
  if (ts.isTypeReferenceNode(node)) return shapesOfReference(names, node, depth);
  if (ts.isLiteralTypeNode(node)) {
    const value = scalarOf(names, node.literal);
    return [value === undefined ? OPAQUE : { kind: 'literal', value }];
  }
  if (ts.isIndexedAccessTypeNode(node)) {
    // `(typeof VALUES)[number]` and `(typeof VALUES)[keyof typeof VALUES]`
    const owner = ts.isParenthesizedTypeNode(node.objectType) ? node.objectType.type : node.objectType;
    const isWhole = /^(?:number|keyof typeof .+)$/.test(node.indexType.getText());
    const target = isWhole && ts.isTypeQueryNode(owner) ? names.resolve(owner.exprName) : undefined;
    const values =
      isNode(target) && ts.isVariableDeclaration(target) && target.initializer
        ? valuesOf(names, target.initializer)
        : undefined;
    return [target === undefined ? OPAQUE : { kind: 'named', target, values }];
  }
  if (isStructure(node)) return [{ kind: 'structure' }];
  const keyword = node.getText();
  if (keyword === 'string' || keyword === 'number' || keyword === 'boolean' || keyword === 'undefined')
    return [{ kind: keyword }];
  return [keyword === 'any' || keyword === 'unknown' ? ANY : keyword === 'object' ? { kind: 'record' } : OPAQUE];
}

/** The declared type of a property, or the type that the compiler infers from a simple initializer. */
export function shapesOfProperty(names: Names, property: TS.PropertyDeclaration): Shape[] {
  const absent = property.questionToken === undefined ? [] : [UNDEFINED];
  if (property.type !== undefined) return [...shapesOf(names, property.type), ...absent];
  if (property.initializer === undefined) return [ANY];
  const { initializer } = property;
  const isWidened =
    unwrap(initializer) === initializer &&
    !ts.isIdentifier(initializer) &&
    !ts.isPropertyAccessExpression(initializer) &&
    (ts.getCombinedModifierFlags(property) & ts.ModifierFlags.Readonly) === 0;
  const kind = isWidened ? typeof scalarOf(names, initializer) : undefined;
  return [kind === 'string' || kind === 'number' || kind === 'boolean' ? { kind } : OPAQUE, ...absent];
}

function fitsOne(given: Shape, declared: Shape): boolean {
  if (given.kind === 'any' || declared.kind === 'any') return true;
  if (given.kind === 'array') return declared.kind === 'array' && fits(given.items, declared.items);
  if (given.kind === 'literal' && declared.kind === 'literal') return given.value === declared.value;
  if (given.kind === 'named' && declared.kind === 'named') {
    const { target } = given;
    return (
      isSameTarget(target, declared.target) ||
      (isNode(target) && ts.isEnumMember(target) && target.parent === declared.target)
    );
  }
  if (given.kind === 'literal' || given.kind === 'named') return primitiveOf([given]) === declared.kind;
  return given.kind === declared.kind && !['opaque', 'structure', 'collection'].includes(given.kind);
}

/** Whether values of the given type can certainly be assigned to the declared type. */
export const fits = (given: readonly Shape[], declared: readonly Shape[]): boolean =>
  given.every((shape) => declared.some((candidate) => fitsOne(shape, candidate)));
