import { isMultiple } from '../formats/numbers';
import type { MemberChooser } from '../kinds/union';
import type { CoreSchema } from '../schema/core-schema';
import type { LiteralValue, NumberBounds } from '../schema/scalars';
import { INVALID } from '../validation/state';
import type { Validator } from '../validation/validator';
import { allOf, anyOf, type Bindings, type Code, js, literal } from './code';

/**
 * Emits an inline test that lets generated code skip a validator. It may pass only if the validator would return the
 * input unchanged as an exact match, and never for `undefined`. Inputs that fail it go to the validator.
 */
export type FastCheck = (input: Code, bindings: Bindings) => Code;

/** Beyond this many values, one lookup is faster than comparing with each. */
const MAX_COMPARISONS = 8;

export function choiceCheck(values: readonly LiteralValue[]): FastCheck {
  // Zero is left to the interpreter, which normalizes -0 to 0.
  const nonZero = values.filter((value) => value !== 0);
  return (input, bindings) =>
    nonZero.length > MAX_COMPARISONS
      ? js`${bindings.constant(new Set(nonZero))}.has(${input})`
      : anyOf(nonZero.map((value) => js`${input} === ${literal(value)}`));
}

function numberCheck(isInteger: boolean, { gt, ge, lt, le, multipleOf }: NumberBounds<number | bigint>): FastCheck {
  return (input, bindings) => {
    const tests = [
      isInteger ? js`Number.isSafeInteger(${input}) && !Object.is(${input}, -0)` : js`Number.isFinite(${input})`,
    ];
    if (gt !== undefined) tests.push(js`${input} > ${literal(gt)}`);
    if (ge !== undefined) tests.push(js`${input} >= ${literal(ge)}`);
    if (lt !== undefined) tests.push(js`${input} < ${literal(lt)}`);
    if (le !== undefined) tests.push(js`${input} <= ${literal(le)}`);
    if (multipleOf !== undefined)
      tests.push(js`${bindings.constant(isMultiple)}(${input}, ${literal(Number(multipleOf))})`);
    return allOf(tests);
  };
}

function stringCheck(minUnits: number, maxUnits: number, patterns: readonly RegExp[]): FastCheck {
  return (input, bindings) => {
    const tests = [js`typeof ${input} === 'string'`];
    if (minUnits > 0) tests.push(js`${input}.length >= ${literal(minUnits)}`);
    if (maxUnits < Infinity) tests.push(js`${input}.length <= ${literal(maxUnits)}`);
    for (const pattern of patterns) tests.push(js`${bindings.constant(pattern)}.test(${input})`);
    return allOf(tests);
  };
}

/** Kinds that return an exactly matching input unchanged (except -0), so it does not matter which of them matches. */
const UNCHANGING = ['null', 'boolean', 'int', 'number', 'string', 'literal', 'enum'];

/** Bigint literals are excluded, because a JSON number matches them exactly but is converted. */
export const isUnchanging = (schema: CoreSchema): boolean =>
  UNCHANGING.includes(schema.type) &&
  !(schema.type === 'literal' && schema.values.some((value) => typeof value === 'bigint'));

function unionCheck({ schema: { choices, mode }, members }: MemberChooser): FastCheck | undefined {
  const checks: FastCheck[] = [];
  for (const [index, member] of members.entries()) {
    const check = isUnchanging(choices[index]!) ? fastCheckOf(member) : undefined;
    if (check === undefined || (mode === 'leftToRight' && index > 0)) break;
    checks.push(check);
  }
  if (checks.length === 0) return undefined;
  return (input, bindings) =>
    js`${input} !== 0 && !state.textual && ${anyOf(checks.map((check) => check(input, bindings)))}`;
}

export function fastCheckOf({ parts }: Validator): FastCheck | undefined {
  switch (parts?.form) {
    case 'any':
      return (input) =>
        allOf([
          js`(${input} === null || (typeof ${input} !== 'object' && ${input} !== undefined))`,
          ...(parts.isExactMatch ? [] : [js`state.unionDepth === 0`]),
        ]);
    case 'boolean':
      return (input) => js`typeof ${input} === 'boolean'`;
    case 'number':
      return numberCheck(parts.isInteger, parts.bounds);
    case 'string':
      return stringCheck(parts.minUnits, parts.maxUnits, parts.patterns);
    case 'choice':
      return choiceCheck(parts.values);
    case 'or-empty': {
      const check = fastCheckOf(parts.inner);
      if (check === undefined || parts.empty === undefined) return check;
      return (input, bindings) => js`(${input} === null || ${check(input, bindings)})`;
    }
    case 'on-failure':
      return fastCheckOf(parts.inner);
    case 'union':
      return unionCheck(parts as MemberChooser);
    default:
      return undefined;
  }
}

export function emitFastCheck(validator: Validator, input: Code, bindings: Bindings): Code {
  return fastCheckOf(validator)?.(input, bindings) ?? js`false`;
}

/** Emits code that validates `input`, which must be a variable. It goes past references and tests for empty inline. */
export function emitCall(validator: Validator, input: Code, bindings: Bindings): Code {
  const { parts } = validator;
  if (parts?.form === 'reference') return emitCall(parts.target(), input, bindings);
  if (parts?.form !== 'or-empty') return js`${bindings.constant(validator)}.validate(${input}, state)`;
  const empty = literal(parts.empty);
  return js`(${input} === ${empty} ? ${empty} : ${emitCall(parts.inner, input, bindings)})`;
}

/** Emits a test that validates the variable `item` in place, and passes if it is valid. */
export function emitIsValid(validator: Validator, item: Code, bindings: Bindings): Code {
  const call = emitCall(validator, item, bindings);
  return js`(${emitFastCheck(validator, item, bindings)} || (${item} = ${call}) !== ${bindings.constant(INVALID)})`;
}
