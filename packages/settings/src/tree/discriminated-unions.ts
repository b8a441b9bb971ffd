import type { TypeInfo } from '../schema/type-info';
import { type SettingNode, tagOf } from './nodes';

/**
 * Parses the values inside each discriminated union again, using the types of the member that its tag selects.
 *
 * Members can declare different types for one key, so `a,b` may be a string in one and a list in another. The tag
 * can come from any source, so this has to run after merging. `isNarrowed` is true below a union that was resolved.
 */
export function narrowDiscriminatedUnions(original: SettingNode, type: TypeInfo, isNarrowed = false): SettingNode {
  const node = (isNarrowed && original.kind !== 'object' ? original.reparse?.(type) : undefined) ?? original;
  if (node.kind === 'list') {
    const items = node.items.map((item, index) => narrowDiscriminatedUnions(item, type.itemType(index), isNarrowed));
    return { ...node, items };
  }
  if (node.kind !== 'object') return node;
  const tag = tagOf(node);
  const member = tag === undefined ? undefined : type.memberWithTag(tag);
  const children = new Map<string, SettingNode>();
  for (const [key, child] of node.children) {
    const childType = (member ?? type).typeAt(key);
    children.set(key, narrowDiscriminatedUnions(child, childType, isNarrowed || member !== undefined));
  }
  return { ...node, children };
}
