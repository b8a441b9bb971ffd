import type { DecoratorUse } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import type { Rules } from '../classes/inheritance';
import { isFunction, resultOf, type TS } from '../project/typescript';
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

/** Recognizes a condition that only compares the property with `null` or `undefined`. */
function skippedBy(context: Context, property: string, condition: TS.Expression): Presence | undefined {
  const definition = context.names.definitionOf(condition);
  const test = resultOf(definition)?.getText();
  if (test === undefined || !isFunction(definition)) return undefined;
  const [object, value] = definition.parameters.map(({ name }) => name.getText());
  const skipped = { allowsAbsent: false, allowsNull: false };
  for (const part of test.split('&&')) {
    const [, subject, operator, empty] = /^\s*([\w$.]+)\s*(!==?)\s*(null|undefined)\s*$/.exec(part) ?? [];
    if (subject === undefined || (subject !== value && subject !== `${object}.${property}`)) return undefined;
    skipped.allowsAbsent ||= operator === '!=' || empty === 'undefined';
    skipped.allowsNull ||= operator === '!=' || empty === 'null';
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
