import { jsonTypeOf } from '../convert/conjunction';
import type { ObjectShape, TypeNode } from '../convert/type-node';
import { alternativesOf, fieldOf, shapeOf } from '../convert/type-tree';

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
export function areDisjoint(first: TypeNode, second: TypeNode, levels = LEVELS_COMPARED): boolean {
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
