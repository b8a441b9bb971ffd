import { isMultiple } from '../formats/numbers';
import { checkOptions, type OptionRule } from '../options/rules';
import type { Bounds, NumberBounds } from '../schema/scalars';
import type { ValidationState } from './state';

type NumberSchema = NumberBounds<number | bigint> & { readonly type: string };
type Ordered = number | bigint | string;

/** Returns `result`, or reports an issue and returns `INVALID` if `value` is out of bounds. */
export type BoundsCheck = (value: Ordered, result: unknown, input: unknown, state: ValidationState) => unknown;

export const hasBounds = ({ gt, ge, lt, le, multipleOf }: NumberBounds<unknown>): boolean =>
  (gt ?? ge ?? lt ?? le ?? multipleOf) !== undefined;

/**
 * Builds the check for `gt`, `ge`, `lt` and `le`. `order` makes a bound comparable, and `show` formats it for `ctx`.
 */
export function boundsCheck<Bound>(
  bounds: Bounds<Bound>,
  order: (bound: Bound) => Ordered,
  show: (bound: Bound) => unknown = order,
): BoundsCheck {
  const [gt, ge, lt, le] = [bounds.gt, bounds.ge, bounds.lt, bounds.le].map((bound) =>
    bound === undefined ? undefined : order(bound),
  );
  // Each test is negated so that NaN fails it.
  return (value, result, input, state) => {
    if (le !== undefined && !(value <= le)) return state.fail('less_than_equal', input, { le: show(bounds.le!) });
    if (lt !== undefined && !(value < lt)) return state.fail('less_than', input, { lt: show(bounds.lt!) });
    if (ge !== undefined && !(value >= ge)) return state.fail('greater_than_equal', input, { ge: show(bounds.ge!) });
    if (gt !== undefined && !(value > gt)) return state.fail('greater_than', input, { gt: show(bounds.gt!) });
    return result;
  };
}

/** Rejects non-numeric bounds, which the interpreter and generated code would compare differently. */
function checkBounds({ type, gt, ge, lt, le, multipleOf }: NumberSchema): void {
  const isNumeric = (value: unknown): boolean =>
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value));
  const isWhole = (value: unknown): boolean => typeof value === 'bigint' || Number.isInteger(value);
  const bound: OptionRule = [isNumeric, 'a number'];
  const isStep = (value: unknown): boolean => (type === 'bigint' ? isWhole : isNumeric)(value) && Number(value) > 0;
  const step: OptionRule = [isStep, type === 'bigint' ? 'a positive integer' : 'a positive number'];
  const rules = { gt: bound, ge: bound, lt: bound, le: bound, multipleOf: step };
  checkOptions(`A schema of type ${type}`, { gt, ge, lt, le, multipleOf }, rules);
}

/** Builds the check for a number's bounds and `multipleOf`. */
export function numberCheck(
  bounds: NumberSchema,
): (value: number | bigint, input: unknown, state: ValidationState) => unknown {
  if (!hasBounds(bounds)) return (value) => value;
  checkBounds(bounds);
  const { multipleOf } = bounds;
  const check = boundsCheck(bounds, (bound) => bound);
  const divides = (value: number | bigint, step: number | bigint): boolean =>
    typeof value === 'bigint' ? value % BigInt(step) === 0n : isMultiple(value, Number(step));
  return (value, input, state) =>
    multipleOf === undefined || divides(value, multipleOf)
      ? check(value, value, input, state)
      : state.fail('multiple_of', input, { multiple_of: multipleOf });
}
