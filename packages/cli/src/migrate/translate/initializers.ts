import { scalarOf } from '../project/constants';
import type { Names } from '../project/names';
import { type TS, ts } from '../project/typescript';
import type { Rule } from './rules';

type Known = ReturnType<typeof scalarOf> | never[];

/** Evaluates a rule on a constant. The result is `undefined` if the source does not show it. */
function evaluate(names: Names, rule: Rule, value: Known): boolean | undefined {
  if (value === undefined || rule.format) return value === '' || value === null ? false : undefined;
  if (rule.choice) return rule.choice.values?.includes(value as string);
  if (rule.use.name === 'IsNotEmpty' || rule.use.name === 'IsDefined')
    return value !== null && (value !== '' || rule.use.name === 'IsDefined');
  if (rule.kind !== undefined && rule.kind !== (Array.isArray(value) ? 'array' : typeof value)) return false;
  const size = typeof value === 'number' ? value : (value as string).length;
  const results = (rule.options ?? []).map(([key, code]) => {
    const bound =
      typeof code === 'string'
        ? Number(code)
        : code.kind === 'copy'
          ? scalarOf(names, code.node as TS.Expression)
          : undefined;
    if (typeof bound !== 'number') return undefined;
    return {
      ge: size >= bound,
      minLength: size >= bound,
      le: size <= bound,
      maxLength: size <= bound,
      gt: size > bound,
      lt: size < bound,
    }[key as 'ge'];
  });
  if (results.includes(false)) return false;
  return results.includes(undefined) || (rule.check && rule.use.name !== 'ArrayUnique') ? undefined : true;
}

/** Whether an initializer breaks a rule, or is an empty placeholder that is not known to pass all of them. */
export function mayBeInvalid(
  names: Names,
  initializer: TS.Expression,
  rules: readonly Rule[],
  allowsNull: boolean,
): boolean {
  const isEmptyArray = ts.isArrayLiteralExpression(initializer) && initializer.elements.length === 0;
  const value = isEmptyArray ? [] : scalarOf(names, initializer);
  if (value === null && allowsNull) return false;
  const results = rules.map((rule) => (rule.each && isEmptyArray) || evaluate(names, rule, value));
  const isPlaceholder = isEmptyArray || value === '' || value === null || value === 0;
  return results.includes(false) || (isPlaceholder && results.includes(undefined));
}
