import { jsonTypeOf } from '../convert/conjunction';
import type { ClassDeclaration, FieldNode, LiteralValue, ObjectShape, TypeNode, UnionNode } from '../convert/type-node';
import { resolve, type Symbols } from './symbols';

/** How a union finds the member for a value. */
export type UnionStrategy =
  /** By a literal field of all members. */
  | { readonly by: 'property'; readonly property: string }
  /** By the mapping of an OpenAPI discriminator, where the members do not state their own tags. */
  | { readonly by: 'mapping'; readonly key: string; readonly tags: readonly (readonly string[])[] }
  /** By trying all members. `oneOf` also checks that only one matches. */
  | { readonly by: 'union' | 'oneOf' };

/** The alternatives that a type consists of. Keywords only restrict a type, so they are skipped. */
function alternativesOf(type: TypeNode, found = new Set<TypeNode>()): TypeNode[] {
  const resolved = resolve(type);
  if (found.has(resolved)) return [];
  found.add(resolved);
  if (resolved.kind === 'union') return resolved.members.flatMap((member) => alternativesOf(member, found));
  if (resolved.kind === 'nullable')
    return [{ kind: 'literal', values: [null] }, ...alternativesOf(resolved.inner, found)];
  return resolved.kind === 'keywords' ? alternativesOf(resolved.inner, found) : [resolved];
}

const classAt = (type: TypeNode): ClassDeclaration | undefined =>
  type.kind === 'reference' && type.target.kind === 'class' ? type.target : undefined;

const shapeOf = (type: TypeNode): ObjectShape | undefined => (type.kind === 'object' ? type : classAt(type)?.shape);

const fieldOf = ({ fields }: ObjectShape, key: string): FieldNode | undefined =>
  fields.find((field) => field.key === key);

/** The JSON types of one alternative, with integers counted as numbers, or `undefined` for all types. */
function jsonTypesOf(type: TypeNode): string[] | undefined {
  const merged = (name: string): string => (name === 'integer' ? 'number' : name);
  switch (type.kind) {
    case 'unknown':
      return undefined;
    case 'never':
      return [];
    case 'literal':
      return type.values.map((value) => merged(jsonTypeOf(value)));
    case 'scalar':
      return [merged(type.jsonType)];
    case 'json':
      return ['string'];
    case 'array':
    case 'tuple':
      return ['array'];
    default:
      return ['object'];
  }
}

/** How many levels of required fields are compared. A difference below that is left to a check at run time. */
const LEVELS_COMPARED = 2;

function requiresWhatOtherRejects(shape: ObjectShape, other: ObjectShape, levels: number): boolean {
  return shape.fields.some(({ key, type, isRequired }) => {
    if (!isRequired) return false;
    const counterpart = fieldOf(other, key);
    return counterpart === undefined ? other.extra === 'forbid' : areDisjoint(type, counterpart.type, levels - 1);
  });
}

/** Whether no value can match both types. `false` means that this could not be shown. */
function areDisjoint(first: TypeNode, second: TypeNode, levels: number): boolean {
  const others = alternativesOf(second);
  return alternativesOf(first).every((left) =>
    others.every((right) => {
      if (left.kind === 'literal' && right.kind === 'literal')
        return !left.values.some((value) => right.values.includes(value));
      const [leftTypes, rightTypes] = [jsonTypesOf(left), jsonTypesOf(right)];
      if (leftTypes?.length === 0 || rightTypes?.length === 0) return true;
      if (leftTypes && rightTypes && !leftTypes.some((type) => rightTypes.includes(type))) return true;
      const [leftShape, rightShape] = [shapeOf(left), shapeOf(right)];
      if (levels === 0 || leftShape === undefined || rightShape === undefined) return false;
      return (
        requiresWhatOtherRejects(leftShape, rightShape, levels) ||
        requiresWhatOtherRejects(rightShape, leftShape, levels)
      );
    }),
  );
}

/** The property for a key, if it is a literal in every class and no value of it selects two members. */
function discriminatingProperty(
  members: readonly ClassDeclaration[][],
  key: string,
  mayBeAbsent: boolean,
  symbols: Symbols,
): string | undefined {
  const memberByTag = new Map<LiteralValue, number>();
  const properties = new Set<string>();
  for (const [index, classes] of members.entries()) {
    for (const model of classes) {
      const field = fieldOf(model.shape, key);
      const type = field && resolve(field.type);
      if (type?.kind !== 'literal' || !(field!.isRequired || mayBeAbsent)) return undefined;
      if (type.values.some((tag) => tag === null || (memberByTag.get(tag) ?? index) !== index)) return undefined;
      for (const tag of type.values) memberByTag.set(tag, index);
      properties.add(symbols.property(model, key));
    }
  }
  return properties.size === 1 ? [...properties][0] : undefined;
}

export function unionStrategy(
  { members, isExclusive, discriminator }: UnionNode,
  isStrict: boolean,
  symbols: Symbols,
): UnionStrategy {
  const classes = members.map((member) => alternativesOf(member).map(classAt));
  if (classes.every((list): list is ClassDeclaration[] => list.length > 0 && !list.includes(undefined))) {
    const keys = [...(discriminator ? [discriminator.key] : []), ...classes[0]![0]!.shape.fields.map(({ key }) => key)];
    for (const key of keys) {
      // A declared discriminator makes its key required, as in Pydantic. In JSON Schema it does not affect validity.
      const property = discriminatingProperty(classes, key, !isStrict && key === discriminator?.key, symbols);
      if (property !== undefined) return { by: 'property', property };
    }
    const tags = discriminator?.tags.flat() ?? [];
    const hasTags = discriminator?.tags.every((list) => list.length > 0) && new Set(tags).size === tags.length;
    if (hasTags && !isStrict) return { by: 'mapping', ...discriminator! };
  }
  const mayOverlap =
    isExclusive &&
    members.some((member, index) =>
      members.slice(0, index).some((other) => !areDisjoint(member, other, LEVELS_COMPARED)),
    );
  return { by: mayOverlap ? 'oneOf' : 'union' };
}
