// When no member of a union accepts a value, the error lists the failures of all members. A form should show only
// those of the member that the user meant: a card payment without a number must not also complain that it is not cash.
import type { CoreSchema } from '../schema/core-schema';
import { inputKeys, inputStructures } from '../schema/input-keys';
import type { Issue } from './state';

/** Outweighs any number of wrong tags. */
const WRONG_TYPE = 1e6;

/**
 * Sets `isOtherMember` on the issues of each member that fits worse than another, because it has more wrong tags or
 * accepts only null. A tag is a literal or enum field that all object members have. Member `n` reported the issues from
 * `bounds[n]` up to `bounds[n + 1]`.
 */
export function markOtherMembers(union: CoreSchema, issues: readonly Issue[], bounds: readonly number[]): void {
  const isSharedKey = (key: unknown): boolean =>
    inputStructures(union).every((structure) => structure.form !== 'fields' || inputKeys(structure.fields).has(key));
  // The last step of each path is the member's label.
  const isWrongTag = ({ type, path }: Issue): boolean =>
    path.length === 2 && (type === 'literal_error' || type === 'enum') && isSharedKey(path[0]);
  const members = bounds.slice(1).map((end, index) => issues.slice(bounds[index], end));
  const hasTags = members.some((own) => own.some(isWrongTag));
  // Once the input is known to be a tagged object, a member that expects another type is no candidate either.
  const distanceOf = (issue: Issue): number =>
    issue.path.length === 1 && (hasTags ? /_type$|^none_required$/ : /^none_required$/).test(issue.type)
      ? WRONG_TYPE
      : Number(isWrongTag(issue));
  const distances = members.map((own) => own.reduce((sum, issue) => sum + distanceOf(issue), 0));
  const shortest = Math.min(...distances);
  members.forEach((own, index) => {
    if (distances[index]! > shortest) for (const issue of own) issue.isOtherMember = true;
  });
}
