import type { DecoratorUse } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import type { Rules } from '../classes/inheritance';
import { isUndefined } from '../project/constants';
import { isFunction, resultOf, type TS, ts, unwrap } from '../project/typescript';
import { call, compat, t } from './code';
import type { Context } from './context';
import { fits, NULL, type Shape, UNDEFINED } from './shapes';
import type { Typed } from './value-type';

export interface Presence {
  readonly allowsAbsent: boolean;
  readonly allowsNull: boolean;
}

/** The values for which class-validator skips a property's rules, and the conditions that are more than that. */
export interface Conditions extends Presence {
  readonly others: readonly TS.Expression[];
}

/** The operands of `a && b && c`, or else the expression itself. */
function conjunctsOf(expression: TS.Expression): TS.Expression[] {
  const node = unwrap(expression);
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken
    ? [...conjunctsOf(node.left), ...conjunctsOf(node.right)]
    : [node];
}

/** Recognizes a condition that only compares the property with `null` or `undefined`, as `(o) => o.name !== null`. */
function skippedBy({ names }: Context, property: string, condition: TS.Expression): Presence | undefined {
  const definition = names.definitionOf(condition);
  const test = resultOf(definition);
  if (test === undefined || !isFunction(definition)) return undefined;
  const isParameter = (node: TS.Node, index: number): boolean => {
    const parameter = definition.parameters[index];
    return parameter !== undefined && names.resolve(node) === parameter;
  };
  // A condition gets the object first, and the value second.
  const isProperty = (node: TS.Node): boolean =>
    ts.isPropertyAccessExpression(node)
      ? isParameter(node.expression, 0) && node.name.text === property
      : isParameter(node, 1);
  const skipped = { allowsAbsent: false, allowsNull: false };
  for (const part of conjunctsOf(test)) {
    if (!ts.isBinaryExpression(part) || !isProperty(part.left)) return undefined;
    const isLoose = part.operatorToken.kind === ts.SyntaxKind.ExclamationEqualsToken;
    const isExact = part.operatorToken.kind === ts.SyntaxKind.ExclamationEqualsEqualsToken;
    const isNull = part.right.kind === ts.SyntaxKind.NullKeyword;
    if (!(isLoose || isExact) || !(isNull || isUndefined(part.right))) return undefined;
    skipped.allowsAbsent ||= isLoose || !isNull;
    skipped.allowsNull ||= isLoose || isNull;
  }
  return skipped;
}

export function readConditions(context: Context, property: string, { uses, partial }: Rules): Conditions {
  const { pipe } = context;
  const has = (name: string): boolean => uses.some((use) => use.name === name);
  const isSkippable = !has('IsDefined');
  let allowsAbsent =
    has('IsOptional') ||
    partial !== undefined ||
    (isSkippable && (pipe.skipMissingProperties || pipe.skipUndefinedProperties));
  let allowsNull =
    has('IsOptional') ||
    partial === 'nullish' ||
    (isSkippable && (pipe.skipMissingProperties || pipe.skipNullProperties));
  const others: TS.Expression[] = [];
  for (const {
    args: [condition],
    decorator,
  } of uses.filter((use: DecoratorUse) => use.name === 'ValidateIf')) {
    if (condition === undefined) throw new Unsupported(decorator, '@ValidateIf() has no condition');
    const skipped = skippedBy(context, property, condition);
    if (skipped === undefined) others.push(condition);
    allowsAbsent ||= skipped?.allowsAbsent === true;
    allowsNull ||= skipped?.allowsNull === true;
  }
  return { allowsAbsent, allowsNull, others };
}

/** Lets a type accept `null` or a missing key. `declared` is `undefined` if the compiler does not check for either. */
export function withPresence(
  type: Typed,
  { allowsAbsent, allowsNull }: Presence,
  declared: readonly Shape[] | undefined,
): Typed {
  const isAny =
    typeof type.code === 'object' &&
    type.code.kind === 'call' &&
    type.code.args.length === 0 &&
    type.shapes[0]?.kind === 'any';
  const addsNull = allowsNull && !isAny;
  if (!allowsAbsent && !addsNull) return type;
  const added = [...(allowsAbsent ? [UNDEFINED] : []), ...(addsNull ? [NULL] : [])];
  const name = allowsAbsent && addsNull ? 'nullish' : allowsAbsent ? 'optional' : 'nullable';
  if (declared === undefined || type.shapes[0]?.kind === 'any')
    return { code: t(name, type.code), shapes: type.shapes };
  if (name === 'nullish' && !fits(added, declared) && fits(type.shapes, declared))
    return { code: call(compat('allowNullish'), type.code), shapes: type.shapes };
  return { code: t(name, type.code), shapes: [...type.shapes, ...added] };
}
