// Finds the definitions that can share one entry in `$defs`, such as the input and output schemas of most models.
import { cached } from '#core';
import type { NameSource } from './names';

/** The JSON text of a definition, split into what it says itself and what it refers to. */
export interface Content<Definition> {
  /** The JSON text with the target of each `$ref` removed. */
  readonly textWithoutReferences: string;
  /** The definitions that it refers to, in order of appearance. */
  readonly references: readonly Definition[];
}

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) cached(groups, keyOf(item), (): Item[] => []).push(item);
  return [...groups.values()];
}

/**
 * Groups the definitions that have the same name, the same text, and references to equal definitions.
 *
 * This is partition refinement, which handles recursive definitions without a special case: start with groups that
 * are equal apart from their references, then split each group whose members refer to different groups. After a
 * split, only the definitions that refer to a moved member are checked again.
 */
export function groupEqualDefinitions<Definition extends NameSource>(
  contents: ReadonlyMap<Definition, Content<Definition>>,
): Definition[][] {
  const groupOf = new Map<Definition, { readonly id: number; members: Definition[] }>();
  const referrers = new Map<Definition, Definition[]>();
  const unchecked = new Set<{ members: Definition[] }>();
  let nextId = 0;

  function addGroup(members: Definition[]): void {
    const group = { id: nextId++, members };
    for (const member of members) groupOf.set(member, group);
    unchecked.add(group);
  }

  for (const [referrer, { references }] of contents) {
    for (const target of references) cached(referrers, target, (): Definition[] => []).push(referrer);
  }
  const nameAndText = (member: Definition): string =>
    JSON.stringify([member.module, member.name]) + contents.get(member)!.textWithoutReferences;
  const referencedGroups = (member: Definition): string =>
    String(contents.get(member)!.references.map((target) => groupOf.get(target)!.id));

  groupBy(contents.keys(), nameAndText).forEach(addGroup);
  for (const group of unchecked) {
    unchecked.delete(group);
    const [kept, ...moved] = groupBy(group.members, referencedGroups);
    group.members = kept!;
    moved.forEach(addGroup);
    for (const referrer of moved.flat().flatMap((member) => referrers.get(member) ?? []))
      unchecked.add(groupOf.get(referrer)!);
  }
  return groupBy(contents.keys(), (member) => String(groupOf.get(member)!.id));
}
