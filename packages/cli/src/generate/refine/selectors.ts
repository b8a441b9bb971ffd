// Decides how each union finds the member for a value.
import type { ClassDeclaration, FieldNode, LiteralValue, TypeNode, UnionNode } from '../convert/type-node';
import { alternativesOf, classAt, fieldOf, resolve } from '../convert/type-tree';
import { areDisjoint } from './disjoint';
import type { ValueTester } from './value-tester';

/** The classes that one member of a union consists of. */
type Member = readonly ClassDeclaration[];

const fieldsAt = (member: Member, key: string): (FieldNode | undefined)[] =>
  member.map(({ shape }) => fieldOf(shape, key));

/** The values of a key, if it is a literal in every class of a member. */
function constantsOf(member: Member, key: string, mayBeAbsent: boolean): LiteralValue[] | undefined {
  const constants = new Set<LiteralValue>();
  for (const field of fieldsAt(member, key)) {
    const type = field && resolve(field.type);
    if (type?.kind !== 'literal' || type.values.includes(null) || !(field!.isRequired || mayBeAbsent)) return undefined;
    for (const value of type.values) constants.add(value);
  }
  return [...constants];
}

/** Whether each member has tags, and none has a tag of another. */
function areDistinct<Tag>(tags: readonly (readonly Tag[] | undefined)[]): tags is readonly (readonly Tag[])[] {
  const all = tags.flat();
  return tags.every((own) => own?.length) && new Set(all).size === all.length;
}

function selectorOf(
  { members, discriminator }: UnionNode,
  isStrict: boolean,
  tester: ValueTester,
): UnionNode['selector'] {
  const classes = members.map((member) => alternativesOf(member).map(classAt));
  if (!classes.every((list): list is ClassDeclaration[] => list.length > 0 && !list.includes(undefined)))
    return undefined;
  // A mapping makes its key required, as in Pydantic. In JSON Schema a discriminator does not affect validity.
  const mayBeAbsent = (key: string): boolean => !isStrict && key === discriminator?.key && discriminator.hasMapping;
  const constants = (member: Member, key: string): LiteralValue[] | undefined =>
    constantsOf(member, key, mayBeAbsent(key));
  const keys = [...(discriminator ? [discriminator.key] : []), ...classes[0]![0]!.shape.fields.map(({ key }) => key)];
  const literalKey = keys.find((key) => areDistinct(classes.map((member) => constants(member, key))));
  if (literalKey !== undefined) return { key: literalKey };
  if (discriminator === undefined || isStrict) return undefined;

  const { key } = discriminator;
  const tags = classes.map((member, index) => {
    // A tag that the member's own field rejects would select a member that then accepts nothing.
    const accepted = discriminator.tags[index]!.filter((tag) =>
      fieldsAt(member, key).some((field) => field === undefined || tester.accepts(field.type, tag)),
    );
    const own = accepted.length > 0 ? accepted : constants(member, key);
    return own?.every((tag) => typeof tag === 'string') ? own : undefined;
  });
  return areDistinct(tags) ? { key, tags } : undefined;
}

const mayOverlap = (members: readonly TypeNode[]): boolean =>
  members.some((member, index) => members.slice(0, index).some((other) => !areDisjoint(member, other)));

/** Gives each union a selector if it can have one, and keeps it exclusive only if a value could match two members. */
export function chooseSelectors(unions: readonly UnionNode[], isStrict: boolean, tester: ValueTester): void {
  for (const union of unions) {
    union.selector = selectorOf(union, isStrict, tester);
    union.isExclusive &&= union.selector === undefined && mayOverlap(union.members);
  }
}
