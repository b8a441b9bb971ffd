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

/** What could tell a member from the others, best first: its title, its definition, and its constant properties. */
function labelsOf({ raw: { title }, references, keywords }: SchemaNode): string[] {
  const constants = [...(keywords.properties?.values() ?? [])]
    .map((property) => enumOf(flatten([property])))
    .flatMap((values) => (values?.length === 1 ? values : []));
  const definition = references[0] && splitPointer(references[0].target.pointer).at(-1);
  return [title, definition, ...constants].filter(
    (label): label is string => typeof label === 'string' && label.length < 40,
  );
}

/** Names the class of each member after a label that only it has, or else numbers it. */
export function memberNames(parent: string, members: readonly SchemaNode[]): string[] {
  const labels = members.map(labelsOf);
  const counts = new Map<string, number>();
  for (const label of labels.flatMap((own) => [...new Set(own)])) counts.set(label, (counts.get(label) ?? 0) + 1);
  return labels.map(
    (own, index) => `${parent} ${own.find((label) => counts.get(label) === 1) ?? `Option ${index + 1}`}`,
  );
}

/** Whether a union accepts `null` is decided for the whole, so its members drop it. */
function withoutNull(type: TypeNode): TypeNode {
  if (type === NULL) return NEVER;
  return type.kind === 'nullable' ? type.inner : type;
}

/** The values of an OpenAPI discriminator that select a member: those mapped to it, or else its definition's name. */
function tagsOf(member: SchemaNode, mapping: ReadonlyMap<string, SchemaNode>): string[] {
  const target = member.references[0]?.target;
  const mapped = [...mapping].filter(([, node]) => node === target || node === member).map(([tag]) => tag);
  return mapped.length > 0 || target === undefined ? mapped : splitPointer(target.pointer).slice(-1);
}

/** Names the values of a choice whose members are constants with titles, which is how JSON Schema writes an enum. */
function withTitles(type: TypeNode, members: readonly SchemaNode[]): TypeNode {
  if (type.kind !== 'literal') return type;
  const names = type.values.map(
    (value) => members.find(({ keywords }) => keywords.enum?.length === 1 && keywords.enum[0] === value)?.raw.title,
  );
  const isNumeric = type.values.every((value) => typeof value === 'number');
  return isNumeric && names.every((name) => typeof name === 'string') ? { ...type, names } : type;
}

export function choiceUnion(
  { owner, keyword, members }: Choice,
  converted: readonly TypeNode[],
  isStrict: boolean,
): TypeNode {
  const types = converted.map(withoutNull);
  const { discriminator } = owner;
  const possible = members.flatMap((member, index) =>
    types[index]!.kind === 'never' ? [] : [{ member, type: types[index]! }],
  );
  if (discriminator === undefined || possible.length < 2) return withTitles(union(types, keyword === 'oneOf'), members);
  const { propertyName: key, mapping, hasDefault } = discriminator;
  const tags = possible.map(({ member }) => tagsOf(member, mapping));
  return {
    kind: 'union',
    members: possible.map(({ type }) => type),
    // A server reads the tag and tries one member, so it never rejects a value for matching a second one.
    isExclusive: keyword === 'oneOf' && isStrict,
    discriminator: hasDefault ? undefined : { key, tags, hasMapping: mapping.size > 0 },
  };
}
