// The settings tree. Every source is converted to such a tree, the trees are merged, and the result is validated.
// Unlike plain data, each node remembers its origin, so that an error can say which variable or line to fix.
import { UNREADABLE } from '../base/error-codes';
import type { TypeInfo } from '../schema/type-info';

export type SettingNode = ValueNode | ListNode | ObjectNode | ErrorNode;

/** A node that comes from a single source. Merging replaces it and never combines it with another. */
interface SingleSourceNode {
  /** Where the node came from, in words: `the environment variable PORT`, or `app.yaml line 3`. */
  readonly origin: string;
  /** Parses the node's text again for a narrower type, once the member of a discriminated union is known. */
  readonly reparse?: (type: TypeInfo) => SettingNode | undefined;
}

interface ValueNode extends SingleSourceNode {
  readonly kind: 'value';
  readonly value: unknown;
  /** Marks a value that was written as a string, such as `"80"` in JSON, for a union that could also coerce it. */
  readonly isExplicitString?: boolean;
}

interface ListNode extends SingleSourceNode {
  readonly kind: 'list';
  readonly items: readonly SettingNode[];
}

/** The settings of a model, object, record or map. Its children can come from different sources. */
export interface ObjectNode {
  readonly kind: 'object';
  readonly children: ReadonlyMap<string, SettingNode>;
  /** The key of the discriminator, if the type is a discriminated union. */
  readonly discriminatorKey: string | undefined;
  /** Not set if the node was assembled from flat names such as `DB__HOST`. */
  readonly origin: string | undefined;
  /**
   * Record keys taken from a case-insensitive name, such as `free` from `LIMITS__FREE`. Their real case is unknown,
   * so merging adopts the spelling of a matching key from another source.
   */
  readonly caseInsensitiveKeys?: ReadonlySet<string>;
  /**
   * Set if the keys are the indexes of a list, as in `SERVERS__0__URL`. `'some'` items still have to be merged with the
   * field's default, while `'all'` include those of a list from another source.
   */
  readonly items?: 'some' | 'all';
}

/** A value that could not be parsed. It is reported only if no source of higher priority replaces it. */
export interface ErrorNode extends SingleSourceNode {
  readonly kind: 'error';
  readonly code: string;
  readonly message: string;
}

export function objectNode(
  children: Iterable<readonly [string, SettingNode]>,
  discriminatorKey?: string,
  origin?: string,
): ObjectNode {
  return { kind: 'object', children: new Map(children), discriminatorKey, origin };
}

export function errorNode(message: string, origin: string, code = UNREADABLE): ErrorNode {
  return { kind: 'error', code, message, origin };
}

/** The tag of a discriminated union as text, if the node has one. */
export function tagOf({ children, discriminatorKey }: ObjectNode): string | undefined {
  const tag = discriminatorKey === undefined ? undefined : children.get(discriminatorKey);
  return tag?.kind === 'value' ? String(tag.value) : undefined;
}

/** Converts a tree to the plain data that is validated. Error nodes are reported separately. */
export function toPlainData(node: SettingNode): unknown {
  switch (node.kind) {
    case 'value':
      return node.value;
    case 'list':
      return node.items.map(toPlainData);
    case 'object': {
      // Without a prototype, `__proto__` is an ordinary key, and V8 does not create a hidden class for each key added.
      const data = Object.create(null) as Record<string, unknown>;
      for (const [key, child] of node.children) data[key] = toPlainData(child);
      return Object.setPrototypeOf(data, Object.prototype);
    }
    case 'error':
      return undefined;
  }
}

/** The children of an object or a list, each with its key or index. */
export function childrenOf(node: SettingNode): [string | number, SettingNode][] {
  if (node.kind === 'object') return [...node.children];
  return node.kind === 'list' ? [...node.items.entries()] : [];
}

/** The type of an object node's child. */
export const childTypeOf = (node: ObjectNode, key: string, type: TypeInfo): TypeInfo =>
  type.typeAt(node.items === undefined ? key : Number(key));

/** The child of an object under a key, or of a list at an index. */
export function childAt(node: SettingNode, key: string | number): SettingNode | undefined {
  if (typeof key === 'number') return node.kind === 'list' ? node.items[key] : undefined;
  return node.kind === 'object' ? node.children.get(key) : undefined;
}
