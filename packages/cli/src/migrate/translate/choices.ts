import { objectValuesArgument, type Scalar, scalarOf, valuesOf } from '../project/constants';
import { isExternal, isNode, type Names } from '../project/names';
import { type TS, ts, unwrap } from '../project/typescript';
import { type Code, copy, t } from './code';
import { OPAQUE, type Shape, shapesOf } from './shapes';

/** A type that accepts a fixed set of values. */
export interface Choice {
  readonly code: Code;
  readonly shapes: readonly Shape[];
  /** The values. They are not known for an enum from a package, such as Prisma's client. */
  readonly values: readonly Scalar[] | undefined;
}

const isEnumValue = (value: Scalar): boolean => typeof value === 'string' || typeof value === 'number';

/** Whether an expression is `[...] as const`, perhaps followed by `satisfies`. */
const isConstAssertion = (node: TS.Node): boolean =>
  (ts.isAsExpression(node) && ts.isConstTypeReference(node.type)) ||
  ((ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node)) && isConstAssertion(node.expression));

/** The type of one item of an array literal that is passed straight to `t.enum`. */
function shapeOfItem(names: Names, item: TS.Expression): Shape {
  const value = scalarOf(names, item);
  const target = names.resolve(item);
  if (isNode(target) && ts.isEnumMember(target))
    return { kind: 'named', target, values: value === undefined ? undefined : [value] };
  const isLiteral = unwrap(item) === item && !ts.isIdentifier(item) && !ts.isPropertyAccessExpression(item);
  return isLiteral && value !== undefined ? { kind: 'literal', value } : OPAQUE;
}

/** The type of the items of an array, or of the values of an enum or an object. */
function shapesOfItems(names: Names, source: TS.Expression, values: Choice['values']): Shape[] {
  if (ts.isArrayLiteralExpression(source)) return source.elements.map((item) => shapeOfItem(names, item));
  const target = names.resolve(source);
  if (target === undefined) return [OPAQUE];
  if (!isNode(target) || ts.isEnumDeclaration(target)) return [{ kind: 'named', target, values }];
  if (!ts.isVariableDeclaration(target) || target.initializer === undefined) return [OPAQUE];
  const [declared] = target.type === undefined ? [] : shapesOf(names, target.type);
  if (declared !== undefined) return declared.kind === 'array' ? [...declared.items] : [OPAQUE];
  const isExact = isConstAssertion(target.initializer) || ts.isArrayLiteralExpression(target.initializer);
  return [isExact ? { kind: 'named', target, values } : OPAQUE];
}

/** Translates the argument of `@IsEnum`, unless it is a list or its values cannot be known to suit `t.enum`. */
export function enumChoice(names: Names, source: TS.Expression): Choice | undefined {
  const definition = names.definitionOf(source);
  const values = valuesOf(names, source);
  // class-validator also accepts the names of a numeric enum's members.
  const isSuitable = ts.isEnumDeclaration(definition)
    ? values?.every((value) => typeof value === 'string')
    : ts.isObjectLiteralExpression(definition) && values?.every(isEnumValue);
  if (!(isSuitable && values!.length > 0) && !isExternal(names.resolve(source))) return undefined;
  return { code: t('enum', copy(source)), shapes: shapesOfItems(names, source, values), values };
}

/** Translates the argument of `@IsIn`, if the source shows that its values are strings and numbers. */
export function listChoice(names: Names, source: TS.Expression): Choice | undefined {
  const enumSource = objectValuesArgument(source);
  if (enumSource !== undefined) return enumChoice(names, enumSource);
  const values = valuesOf(names, source);
  const target = names.resolve(unwrap(source));
  // An annotation such as `unknown[]` would not be accepted by `t.enum`.
  const isRetyped =
    (unwrap(source) !== source && !isConstAssertion(source)) ||
    (isNode(target) && ts.isVariableDeclaration(target) && /unknown|null/.test(target.type?.getText() ?? ''));
  const definition = names.definitionOf(source);
  const isList = ts.isArrayLiteralExpression(definition);
  if (!isList || !values?.length || !values.every(isEnumValue) || isRetyped) return undefined;
  return { code: t('enum', copy(source)), shapes: shapesOfItems(names, source, values), values };
}
