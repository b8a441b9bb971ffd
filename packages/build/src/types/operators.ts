// TypeScript's operators on types, applied to shapes: `keyof`, indexed access, intersections and the utility types.
import { once } from '../base/caching';
import { tryReading, Unreadable } from '../base/errors';
import {
  casesOf,
  type DerivedShape,
  isAnything,
  literal,
  literalsOf,
  type LiteralValue,
  membersOf,
  NEVER,
  type ObjectShape,
  optional,
  type Property,
  resolved,
  type ResolvedShape,
  type Shape,
  union,
} from './shape';

type Properties = ObjectShape['properties'];

export const object = (
  properties: Iterable<readonly [string, Property]>,
  index?: ObjectShape['index'],
): ObjectShape => ({
  kind: 'object',
  properties: new Map(properties),
  index,
});

/** A property that has its name and can be a tag, but whose type cannot be written as a validator. */
export const refusing = (property: Property, cause: string): Property => ({
  ...property,
  annotation: property.annotation ?? property.type,
  type: () => {
    throw new Unreadable(cause);
  },
});

const withOptionality = (properties: Properties, isOptional: boolean): Properties =>
  new Map(Array.from(properties, ([name, property]) => [name, { ...property, isOptional }]));

function derivedProperties(
  properties: Properties,
  { factory, keys }: Omit<DerivedShape, 'kind' | 'source'>,
): Properties {
  if (factory === 'partial') return withOptionality(properties, true);
  return new Map([...properties].filter(([name]) => keys.includes(name) === (factory === 'pick')));
}

/** The properties of an object type or a model, as far as they are known. */
export function knownProperties(shape: Shape): Properties | undefined {
  const target = resolved(shape);
  if (target.kind === 'derived') return derivedProperties(knownProperties(target.source)!, target);
  return target.kind === 'model'
    ? target.fields().properties
    : target.kind === 'object'
      ? target.properties
      : undefined;
}

/** Views an object type or a model as the object of all its properties. `use` says what needs them. */
export function asObject(shape: Shape, use: string): ObjectShape {
  const target = resolved(shape);
  if (target.kind === 'object') return target;
  if (target.kind === 'derived') return object(derivedProperties(asObject(target.source, use).properties, target));
  if (target.kind !== 'model') throw new Unreadable(`${use} is read only for an object type, an interface or a class`);
  const { properties, isComplete, hasRules } = target.fields();
  const { name } = target.declaration;
  if (!isComplete) throw new Unreadable(`${use} needs all properties of ${name}, whose base class is computed`);
  if (!hasRules) return object(properties);
  const cause = `${use} would drop the options and validators of ${name}`;
  return object(Array.from(properties, ([key, property]) => [key, refusing(property, cause)]));
}

export function keysIn(shape: Shape, use: string): string[] {
  const values = literalsOf(shape);
  if (values === undefined) throw new Unreadable(`${use} is read only with literal keys`);
  return values.map(String);
}

export function keyOf(shape: Shape): Shape {
  const { properties, index } = asObject(shape, 'keyof');
  return index?.key ?? union(Array.from(properties.keys(), literal));
}

function propertyAt(shape: Shape, key: ResolvedShape): Shape {
  const target = resolved(shape);
  if (target.kind === 'builder' && target.name === 'array' && primitiveOf(key) === 'number') return target.parts[0]!;
  if (target.kind === 'tuple') {
    if (key.kind !== 'literal') return union([...target.items, ...(target.rest ? [target.rest] : [])]);
    const item = typeof key.value === 'number' ? (target.items[key.value] ?? target.rest) : undefined;
    if (item !== undefined) return item;
  }
  const property = key.kind === 'literal' ? knownProperties(target)?.get(String(key.value)) : undefined;
  if (property !== undefined) return optional(property.type(), property.isOptional);
  const { index } = asObject(target, 'indexed access');
  if (index === undefined) throw new Unreadable('the indexed type has no such property');
  return index.value;
}

export const indexedAccess = (shape: Shape, keys: Shape): Shape =>
  union(membersOf(shape).flatMap((member) => casesOf(keys).map((key) => propertyAt(member, resolved(key)))));

/** Applies an operator to each member of a union other than `null` and `undefined`. */
const distribute = (shape: Shape, apply: (member: ResolvedShape) => Shape): Shape =>
  union(membersOf(shape).map((member) => (isNullish(member) ? member : apply(resolved(member)))));

const isNullish = ({ kind }: Shape): boolean => kind === 'null' || kind === 'undefined';

/** Refuses a type that may allow `null` without showing it as a member, which then cannot be taken out. */
function checkNullIsVisible(shape: Shape): void {
  const target = resolved(shape);
  if (
    target.kind === 'value' ||
    target.kind === 'variable' ||
    (target.kind === 'builder' && target.name === 'jsonValue')
  )
    throw new Unreadable('null and undefined cannot be separated from Infer, JsonValue or a type parameter');
}

export function nonNullable(shape: Shape): Shape {
  const members = membersOf(shape).filter((member) => !isNullish(member));
  members.forEach(checkNullIsVisible);
  return union(members);
}

export const withoutUndefined = (shape: Shape): Shape =>
  union(membersOf(shape).filter(({ kind }) => kind !== 'undefined'));

/** `Partial`, `Pick` and `Omit`. Of a model they give a derived model, which keeps its aliases and validators. */
export function derive(factory: DerivedShape['factory'], shape: Shape, keys: readonly string[] = []): Shape {
  return distribute(shape, (source) => {
    if (source.kind === 'model' || source.kind === 'derived') return { kind: 'derived', factory, source, keys };
    const { properties, index } = asObject(source, 'Partial, Pick or Omit');
    const missing = factory === 'pick' ? keys.find((key) => !properties.has(key)) : undefined;
    if (missing !== undefined) throw new Unreadable(`Pick names "${missing}", which is not a declared property`);
    return object(derivedProperties(properties, { factory, keys }), factory === 'pick' ? undefined : index);
  });
}

export function required(shape: Shape): Shape {
  return distribute(shape, (source) => {
    const { properties, index } = asObject(source, 'Required');
    const require = (property: Property): Property =>
      property.isOptional
        ? { ...property, isOptional: false, type: once(() => withoutUndefined(property.type())) }
        : property;
    return object(
      Array.from(properties, ([name, property]) => [name, require(property)]),
      index,
    );
  });
}

/** `Record<Key, Value>`. As in TypeScript, literal keys are all required. */
export function record(key: Shape, value: Shape): ObjectShape {
  const names = literalsOf(key);
  if (names === undefined) return object([], { key, value });
  return object(names.map((name) => [String(name), { isOptional: false, type: () => value }]));
}

function primitiveOf(shape: ResolvedShape): string | undefined {
  return shape.kind === 'literal' ? typeof shape.value : shape.kind === 'builder' ? shape.primitive : undefined;
}

const isWholePrimitive = (shape: ResolvedShape): boolean => shape.kind === 'builder' && shape.name === shape.primitive;

/** Whether all values of one union member belong to another. It refuses where only the compiler could tell. */
function isAssignable(member: Shape, other: Shape): boolean {
  const [from, to] = [resolved(member), resolved(other)];
  if (from === to || isAnything(to)) return true;
  if (isNullish(to)) checkNullIsVisible(from);
  if (isNullish(to) || (isNullish(from) && to.kind !== 'value')) return from.kind === to.kind;
  if (from.kind !== 'value' && from.kind !== 'variable') {
    if (to.kind === 'literal') return from.kind === 'literal' && from.value === to.value;
    if (primitiveOf(to) !== undefined) return primitiveOf(from) === primitiveOf(to);
    const properties = knownProperties(from);
    if (to.kind === 'object' && to.index === undefined && properties !== undefined) {
      return [...to.properties].every(([name, wanted]) => {
        const given = properties.get(name);
        if (given === undefined || given.isOptional) return wanted.isOptional;
        return casesOf((given.annotation ?? given.type)()).every((value) => isAmong(value, wanted.type()));
      });
    }
    if (findDiscriminator([from, to]) !== undefined) return false;
  }
  throw new Unreadable('Extract and Exclude are read only for primitives, literals and tagged members');
}

const isAmong = (member: Shape, others: Shape): boolean => casesOf(others).some((other) => isAssignable(member, other));

/** `Extract` and `Exclude`. */
export const filterMembers = (shape: Shape, others: Shape, keepsMatches: boolean): Shape =>
  union(casesOf(shape).filter((member) => isAmong(member, others) === keepsMatches));

function intersectProperties(left: Property | undefined, right: Property): Property {
  if (left === undefined || left === right) return right;
  return {
    isOptional: left.isOptional && right.isOptional,
    description: right.description ?? left.description,
    type: once(() => intersect(left.type(), right.type())),
  };
}

function intersectMembers(first: Shape, second: Shape): Shape {
  const open = (shape: ResolvedShape): ResolvedShape => (shape.kind === 'derived' ? asObject(shape, '"&"') : shape);
  const [left, right] = [open(resolved(first)), open(resolved(second))];
  if (left === right || isAnything(right)) return first;
  if (isAnything(left)) return second;
  if (isNullish(left) || isNullish(right)) return NEVER;
  const [leftPrimitive, rightPrimitive] = [primitiveOf(left), primitiveOf(right)];
  if (leftPrimitive !== undefined && rightPrimitive !== undefined) {
    if (leftPrimitive !== rightPrimitive) return NEVER;
    if (left.kind === 'literal' && right.kind === 'literal') return left.value === right.value ? first : NEVER;
    if (left.kind === 'literal' || isWholePrimitive(right)) return first;
    if (right.kind === 'literal' || isWholePrimitive(left)) return second;
  }
  // A primitive with properties, such as `string & { __brand: 'Id' }`, is a brand: the properties do not exist.
  if (leftPrimitive !== undefined && right.kind === 'object') return first;
  if (rightPrimitive !== undefined && left.kind === 'object') return second;
  if (left.kind !== 'object' || right.kind !== 'object')
    throw new Unreadable('an intersection is read only for object types and interfaces');
  if (left.index !== undefined && right.index !== undefined)
    throw new Unreadable('both sides of the intersection have an index signature');
  const added = Array.from(
    right.properties,
    ([name, property]) => [name, intersectProperties(left.properties.get(name), property)] as const,
  );
  return object([...left.properties, ...added], left.index ?? right.index);
}

export const intersect = (left: Shape, right: Shape): Shape =>
  union(membersOf(left).flatMap((first) => membersOf(right).map((second) => intersectMembers(first, second))));

/** The values of a required property, if all are literals. */
function tagsOf(property: Property | undefined): LiteralValue[] | undefined {
  return property?.isOptional === false
    ? tryReading(() => literalsOf((property.annotation ?? property.type)()))
    : undefined;
}

/** Finds the first property whose literal values tell the members of a union apart. */
export function findDiscriminator(members: readonly Shape[]): string | undefined {
  const all = members.map((member) => tryReading(() => knownProperties(member)));
  return [...(all[0]?.keys() ?? [])].find((name) => {
    const tags = all.flatMap((properties) => tagsOf(properties?.get(name)) ?? [undefined]);
    return !tags.includes(undefined) && new Set(tags).size === tags.length;
  });
}
