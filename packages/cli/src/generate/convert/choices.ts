import { type SchemaNode, splitPointer } from '../source/schema-node';
import { type Choice, type Conjunction, enumOf, flatten, valuesOf } from './conjunction';
import { NEVER, NULL, type TypeNode, union } from './type-node';

const propertiesOf = (conjunction: Conjunction): string[] =>
  valuesOf(conjunction, 'properties').flatMap((map) => [...map.keys()]);

/**
 * Whether a choice should become a union whose members each include the rest of the conjunction. A choice that only
 * restricts known fields, such as `oneOf: [{ required: ['a'] }, { required: ['b'] }]`, stays a keyword of one class.
 */
export function becomesUnion(conjunction: Conjunction, { members }: Choice): boolean {
  const known = new Set(propertiesOf(conjunction));
  const addsType = (member: SchemaNode): boolean =>
    member.references.length > 0 || propertiesOf(flatten([member])).some((key) => !known.has(key));
  return known.size === 0 || members.some(addsType);
}

/** Names the class of a member after its title, its definition or a constant property, or else numbers it. */
export function memberName(parent: string, member: SchemaNode, index: number): string {
  const { title } = member.raw;
  const constants = [...(member.keywords.properties?.values() ?? [])].map((property) => enumOf(flatten([property])));
  const tag = constants.find((values) => values?.length === 1 && typeof values[0] === 'string')?.[0] as
    string | undefined;
  const definition = member.references[0] && splitPointer(member.references[0].target.pointer).at(-1);
  return `${parent} ${(typeof title === 'string' && title.length < 40 ? title : undefined) ?? definition ?? tag ?? `Option ${index + 1}`}`;
}

/** Whether a union accepts `null` is decided for the whole, so its members drop it. */
function withoutNull(type: TypeNode): TypeNode {
  if (type === NULL) return NEVER;
  return type.kind === 'nullable' ? type.inner : type;
}

/** The values of an OpenAPI discriminator that select a member: those mapped to it, or else its definition's name. */
function tagsOf(member: SchemaNode, mapping: ReadonlyMap<string, SchemaNode>): string[] {
  const target = member.references[0]?.target;
  if (target === undefined) return [];
  const mapped = [...mapping].filter(([, node]) => node === target || node === member).map(([tag]) => tag);
  return mapped.length > 0 ? mapped : splitPointer(target.pointer).slice(-1);
}

export function choiceUnion({ owner, keyword, members }: Choice, converted: readonly TypeNode[]): TypeNode {
  const types = converted.map(withoutNull);
  const isExclusive = keyword === 'oneOf';
  const { discriminator } = owner;
  const possible = members.flatMap((member, index) =>
    types[index]!.kind === 'never' ? [] : [{ member, type: types[index]! }],
  );
  if (discriminator === undefined || possible.length < 2) return union(types, isExclusive);
  const tags = possible.map(({ member }) => tagsOf(member, discriminator.mapping));
  return {
    kind: 'union',
    members: possible.map(({ type }) => type),
    isExclusive,
    discriminator: { key: discriminator.propertyName, tags },
  };
}
