// When no member of a union accepts a value, the error lists the failures of all members. A form should show only
// those of the member that the user meant: a card payment without a number must not also complain that it is not cash.
import { isPlainObject } from '../base/objects';
import type { UnionSchema } from '../schema/combinators';
import type { CoreSchema } from '../schema/core-schema';
import { inputKeys, inputStructures } from '../schema/input-keys';
import { isOfOtherMember, type Issue } from './state';

/** Outweighs any number of wrong tags. */
const WRONG_TYPE = 1e6;

/**
 * Sets `isOtherMember` on the issues of each member that fits worse than another, because it has more wrong tags or
 * accepts only null. A tag is a literal or enum field that all object members have. A member with more than `room`
 * issues may have stopped before its tag.
 */
export function markOtherMembers(union: UnionSchema, members: readonly Issue[][], input: unknown, room: number): void {
  const isSharedKey = (key: unknown): boolean =>
    inputStructures(union).every((structure) => structure.form !== 'fields' || inputKeys(structure.fields).has(key));
  // The last step of each path is the member's label.
  const isWrongTag = ({ type, path }: Issue): boolean =>
    path.length === 2 && (type === 'literal_error' || type === 'enum') && isSharedKey(path[0]);
  const rejectsTag = ([key, tag]: [unknown, CoreSchema]): boolean => {
    const given = isPlainObject(input) ? input[key as string] : undefined;
    if ((tag.type !== 'literal' && tag.type !== 'enum') || given === undefined || !isSharedKey(key)) return false;
    return !tag.values.some((value) => value === given || String(value) === given);
  };
  const wrongTags = members.map((own, index) => {
    const count = own.filter(isWrongTag).length;
    const structure = inputStructures(union.choices[index]!).find(({ form }) => form === 'fields');
    if (own.length <= room || structure?.form !== 'fields') return count;
    return Math.max(count, [...inputKeys(structure.fields)].filter(rejectsTag).length);
  });
  // Once the input is known to be a tagged object, a member that expects another type is no candidate either.
  const wrongType = wrongTags.some(Boolean) ? /_type$|^none_required$/ : /^none_required$/;
  const distances = members.map(
    (own, index) =>
      wrongTags[index]! + WRONG_TYPE * own.filter(({ path, type }) => path.length === 1 && wrongType.test(type)).length,
  );
  const shortest = Math.min(...distances);
  members.forEach((own, index) => {
    if (distances[index]! > shortest) for (const issue of own) issue.isOtherMember = true;
  });
}

/**
 * Selects at most `count` issues of the groups, in their order. Those of a union's other members are dropped first, and
 * then the last ones of the longest groups.
 */
export function closestIssues(groups: readonly (readonly Issue[])[], count: number): Issue[] {
  const ranked = groups.flatMap((own) => own.map((issue, place) => ({ issue, place })));
  ranked.sort((a, b) => Number(isOfOtherMember(a.issue)) - Number(isOfOtherMember(b.issue)) || a.place - b.place);
  const kept = new Set(ranked.slice(0, count).map(({ issue }) => issue));
  return groups.flat().filter((issue) => kept.has(issue));
}
