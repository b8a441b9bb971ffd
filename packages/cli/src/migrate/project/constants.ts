import type { Names } from './names';
import { nameOf, type TS, ts, unwrap } from './typescript';

export type Scalar = string | number | boolean | null;

export const isUndefined = (node: TS.Node | undefined): boolean =>
  node === undefined || (ts.isIdentifier(node) && node.text === 'undefined');

/** The properties of an object literal, or of a constant that holds one. It is `undefined` if any is not known. */
export function propertiesOf(names: Names, expression: TS.Expression): Map<string, TS.Expression> | undefined {
  const node = names.definitionOf(expression);
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const properties = new Map<string, TS.Expression>();
  for (const property of node.properties) {
    const name = nameOf(property);
    if (ts.isSpreadAssignment(property)) {
      const spread = propertiesOf(names, property.expression);
      if (spread === undefined) return undefined;
      for (const [key, value] of spread) properties.set(key, value);
    } else if (name !== undefined && ts.isPropertyAssignment(property)) properties.set(name, property.initializer);
    else if (name !== undefined && ts.isShorthandPropertyAssignment(property)) properties.set(name, property.name);
    // A method has no value that could be copied, so its name stands in for it.
    else if (name !== undefined && ts.isIdentifier(property.name)) properties.set(name, property.name);
    else return undefined;
  }
  return properties;
}

/** The properties of an options argument, which has none if it is left out. It is `undefined` if any is not known. */
export const optionsOf = (names: Names, argument: TS.Expression | undefined): Map<string, TS.Expression> | undefined =>
  isUndefined(argument) ? new Map() : propertiesOf(names, argument!);

function valueOfMember(names: Names, member: TS.EnumMember): Scalar | undefined {
  if (member.initializer !== undefined) return scalarOf(names, member.initializer);
  const previous = member.parent.members[member.parent.members.indexOf(member) - 1];
  const value = previous === undefined ? -1 : valueOfMember(names, previous);
  return typeof value === 'number' ? value + 1 : undefined;
}

/** The value of a literal, a constant or an enum member, if the source shows it. */
export function scalarOf(names: Names, expression: TS.Expression | undefined): Scalar | undefined {
  if (expression === undefined) return undefined;
  const node = names.definitionOf(expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isEnumMember(node)) return valueOfMember(names, node);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const value = scalarOf(names, node.operand);
    return typeof value === 'number' ? -value : undefined;
  }
  if (ts.isPropertyAccessExpression(node))
    return scalarOf(names, propertiesOf(names, node.expression)?.get(node.name.text));
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  return node.kind === ts.SyntaxKind.TrueKeyword ? true : node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

/** The argument of `Object.values(...)`. */
export function objectValuesArgument(node: TS.Node): TS.Expression | undefined {
  return ts.isCallExpression(node) && node.expression.getText() === 'Object.values' ? node.arguments[0] : undefined;
}

const allKnown = (values: (Scalar | undefined)[]): Scalar[] | undefined =>
  values.every((value) => value !== undefined) ? values : undefined;

export const valuesOfEnum = (names: Names, node: TS.EnumDeclaration): Scalar[] | undefined =>
  allKnown(node.members.map((member) => valueOfMember(names, member)));

/** The values of an array, an enum or an object, if the source shows all of them. */
export function valuesOf(names: Names, expression: TS.Expression): Scalar[] | undefined {
  const node = names.definitionOf(expression);
  if (ts.isEnumDeclaration(node)) return valuesOfEnum(names, node);
  if (ts.isArrayLiteralExpression(node)) {
    const valuesOfItem = (item: TS.Expression): (Scalar | undefined)[] =>
      ts.isSpreadElement(item) ? (valuesOf(names, item.expression) ?? [undefined]) : [scalarOf(names, unwrap(item))];
    return allKnown(node.elements.flatMap(valuesOfItem));
  }
  const inner = objectValuesArgument(node);
  if (inner !== undefined) return valuesOf(names, inner);
  const properties = propertiesOf(names, expression);
  return properties && allKnown([...properties.values()].map((value) => scalarOf(names, value)));
}
