import { objectValuesArgument, type Scalar, scalarOf, valuesOf } from '../project/constants';
import { isNode, type Names } from '../project/names';
import { type TS, ts, unwrap } from '../project/typescript';
import { call, type Code, compat, copy, t } from './code';
import { OPAQUE, type Shape, shapesOf } from './shapes';

/** A type that accepts a fixed set of values. */
export interface Choice {
  readonly code: Code;
  readonly shapes: readonly Shape[];
  /** The values, if the source shows them. */
  readonly values: readonly Scalar[] | undefined;
  /** Whether it is an enum from a package, such as Prisma's client, whose values are assumed to be non-empty strings. */
  readonly isOpaqueEnum?: boolean;
}

const isEnumValue = (value: Scalar): boolean => typeof value === 'string' || typeof value === 'number';

/** Whether an expression is `[...] as const`, perhaps followed by `satisfies`. */
const isConstAssertion = (node: TS.Node): boolean =>
  (ts.isAsExpression(node) && ts.isConstTypeReference(node.type)) ||
  ((ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node)) && isConstAssertion(node.expression));

/** The type of one item of an array literal that is passed straight to `t.enum` or `t.literal`. */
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

/** Translates the argument of `@IsEnum`. */
export function enumChoice(names: Names, source: TS.Expression): Choice {
  const definition = names.definitionOf(source);
  if (ts.isArrayLiteralExpression(definition) || ts.isCallExpression(definition))
    return listChoice(names, source, true);
  const values = valuesOf(names, source);
  const isOpaqueEnum =
    values === undefined && !isNode(names.resolve(source)) && !ts.isObjectLiteralExpression(definition);
  if (isOpaqueEnum || ts.isEnumDeclaration(definition) || (values?.length && values.every(isEnumValue)))
    return { code: t('enum', copy(source)), shapes: shapesOfItems(names, source, values), values, isOpaqueEnum };
  return { code: call(compat('oneOf'), call('Object.values', copy(source))), shapes: [OPAQUE], values };
}

/** Translates the argument of `@IsIn`. `mayBeObject` is for an argument that is not certainly an array. */
export function listChoice(names: Names, source: TS.Expression, mayBeObject = false): Choice {
  const enumSource = objectValuesArgument(source);
  if (enumSource !== undefined) return enumChoice(names, enumSource);
  const values = valuesOf(names, source);
  const shapes = shapesOfItems(names, source, values);
  const isWritten = ts.isArrayLiteralExpression(source);
  if (values?.length && values.every(isEnumValue)) {
    const target = names.resolve(unwrap(source));
    // An annotation such as `unknown[]` would not be accepted by `t.enum`.
    const isRetyped =
      unwrap(source) !== source ||
      (isNode(target) && ts.isVariableDeclaration(target) && /unknown|null/.test(target.type?.getText() ?? ''));
    if (!isRetyped || isConstAssertion(source)) return { code: t('enum', copy(source)), shapes, values };
  }
  if (values?.length && isWritten && !source.elements.some(ts.isSpreadElement))
    return { code: t('literal', ...source.elements.map(copy)), shapes, values };
  const list = mayBeObject && !isWritten ? call('Object.values', copy(source)) : copy(source);
  return {
    code: call(compat('oneOf'), list),
    shapes: isWritten ? [OPAQUE] : shapes.map((shape) => (shape.kind === 'named' ? OPAQUE : shape)),
    values,
  };
}

/** Translates the argument of `@Equals`. */
export function singleChoice(names: Names, source: TS.Expression): Choice {
  const value = scalarOf(names, source);
  return value === undefined
    ? { code: call(compat('oneOf'), { kind: 'array', items: [copy(source)] }), shapes: [OPAQUE], values: undefined }
    : { code: t('literal', copy(source)), shapes: [shapeOfItem(names, source)], values: [value] };
}
