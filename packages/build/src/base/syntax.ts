// Small questions about syntax trees.
import type { Node, ObjectExpression, ObjectProperty, PropertyKey } from 'oxc-parser';
import { getParser } from './peers';

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key of getParser().visitorKeys[node.type] ?? []) {
    const value = Reflect.get(node, key) as Node | (Node | null)[] | null | undefined;
    for (const child of Array.isArray(value) ? value : [value]) if (child) children.push(child);
  }
  return children;
}

/** Whether a node, or one below it, passes a test. */
export const contains = (node: Node, test: (node: Node) => boolean): boolean =>
  test(node) || childrenOf(node).some((child) => contains(child, test));

export const isFunction = ({ type }: Node): boolean =>
  type === 'FunctionDeclaration' || type === 'FunctionExpression' || type === 'ArrowFunctionExpression';

/** Removes the wrappers that do not change an expression's value, such as `as` and `!`. */
export function withoutAssertions(node: Node): Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSTypeAssertion':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
      return withoutAssertions(node.expression);
    default:
      return node;
  }
}

/** The name that a key spells out, or `undefined` if it must be computed. */
export function keyName(key: PropertyKey, isComputed = false): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !isComputed ? key.name : undefined;
}

export const findProperty = ({ properties }: ObjectExpression, name: string): ObjectProperty | undefined =>
  properties.find(
    (property): property is ObjectProperty =>
      property.type === 'Property' && keyName(property.key, property.computed) === name,
  );

/** Splits a name such as `shop.Order`, in a type or an expression. Returns `undefined` for any other node. */
export function dottedName(node: Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  const [left, right] =
    node.type === 'TSQualifiedName'
      ? [dottedName(node.left), node.right.name]
      : node.type === 'MemberExpression'
        ? [dottedName(node.object), keyName(node.property, node.computed)]
        : [];
  return left && right !== undefined ? [...left, right] : undefined;
}
