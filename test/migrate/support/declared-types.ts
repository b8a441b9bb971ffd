import ts from 'typescript';
import type { LoadedProgram } from './program';

/** The ways in which a value can contradict its declared type. */
export const VIOLATIONS = [
  'A value of another type',
  'An item of another type',
  'One value in place of an array',
  'An array in place of one value',
  'No value for a required property',
] as const;

type Violation = (typeof VIOLATIONS)[number];

export const [OTHER_TYPE, OTHER_ITEM, NOT_AN_ARRAY, AN_ARRAY, NO_VALUE] = VIOLATIONS;
const { TypeFlags } = ts;

const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

/** Whether a value has the type, without looking at its items or properties. */
function matches(checker: ts.TypeChecker, value: unknown, type: ts.Type): boolean {
  const { flags } = type;
  if (flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.TypeParameter)) return true;
  if (value === null || value === undefined)
    return Boolean(flags & (value === null ? TypeFlags.Null : TypeFlags.Undefined));
  if (type.isLiteral()) return type.value === value;
  if (flags & TypeFlags.BooleanLiteral)
    return String(value) === checker.typeToString(type) && typeof value === 'boolean';
  if (flags & TypeFlags.StringLike) return typeof value === 'string';
  if (flags & TypeFlags.NumberLike) return typeof value === 'number';
  if (flags & TypeFlags.NonPrimitive) return typeof value === 'object';
  if (checker.isArrayLikeType(type)) return Array.isArray(value);
  if (type.symbol?.name === 'Date') return value instanceof Date;
  if (type.symbol?.name === 'Map') return value instanceof Map;
  return (
    Boolean(flags & (TypeFlags.Object | TypeFlags.Intersection)) && typeof value === 'object' && !Array.isArray(value)
  );
}

/**
 * Asks the compiler's types, and not the converted class, whether a value contradicts its annotation anywhere along a
 * path. An array at the end of the path is checked with its items.
 */
export function findViolation(
  loaded: LoadedProgram,
  value,
  type: ts.Type,
  path: readonly (string | number)[] = [],
): Violation | undefined {
  const { checker } = loaded;
  const members = membersOf(type);
  const matching = members.find((member) => matches(checker, value, member));
  if (matching === undefined) {
    if (value === null || value === undefined) return NO_VALUE;
    if (Array.isArray(value)) return AN_ARRAY;
    return members.some((member) => checker.isArrayLikeType(member)) ? NOT_AN_ARRAY : OTHER_TYPE;
  }
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) {
    const item = matching.getNumberIndexType();
    const position = path.findIndex((step) => typeof step === 'number');
    const items = position === -1 ? value : [value[path[position]!]];
    const found =
      item && items.map((each) => findViolation(loaded, each, item, path.slice(position + 1))).find(Boolean);
    return found === OTHER_TYPE && position === path.length - 1 ? OTHER_ITEM : found;
  }
  if (value instanceof Map) {
    const [, item] = checker.getTypeArguments(matching as ts.TypeReference);
    return value.has(path[0]) ? findViolation(loaded, value.get(path[0]), item!, path.slice(1)) : undefined;
  }
  const owner = loaded.types.get(value.constructor) ?? matching;
  // A location also names the members of unions, which are not properties.
  const position = path.findIndex((step) => owner.getProperty(String(step)));
  if (position === -1) return undefined;
  const property = owner.getProperty(String(path[position]))!;
  return findViolation(loaded, value[property.name], checker.getTypeOfSymbol(property), path.slice(position + 1));
}
