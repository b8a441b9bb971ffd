// Names such as `SERVERS__0__URL` set one item of a list. Such items are merged as an object whose keys are the
// indexes, and become a list once every source and default is in.
import { childrenOf, errorNode, type ObjectNode, objectNode, type SettingNode } from './nodes';

/** Presents a list as an object, so that single items can be merged into it. */
export function asItems(list: SettingNode): ObjectNode {
  const children = childrenOf(list).map(([index, item]) => [String(index), item] as const);
  return { ...objectNode(children, undefined, list.origin), items: 'all' };
}

const firstOriginOf = (node: SettingNode): string => node.origin ?? firstOriginOf(childrenOf(node)[0]![1]);

/** Turns every object of items in a tree into a list. */
export function assembleLists(node: SettingNode): SettingNode {
  if (node.kind !== 'object') return node;
  const children = new Map(Array.from(node.children, ([key, child]) => [key, assembleLists(child)]));
  if (node.items === undefined) return { ...node, children };
  const items: SettingNode[] = [];
  for (let key = '0'; children.has(key); key = String(items.length)) {
    items.push(children.get(key)!);
    children.delete(key);
  }
  const [stray] = children.values();
  return stray === undefined
    ? { kind: 'list', items, origin: firstOriginOf(node) }
    : errorNode(
        `Item ${items.length} is not set; number the items of a list from 0, with no gap`,
        firstOriginOf(stray),
      );
}
