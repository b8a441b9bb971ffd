import { INVALID, type ValidationState } from './state';

/** Whether partial JSON ends inside the last member of this container. */
export const isLastMemberTruncated = (holder: unknown, state: ValidationState): boolean =>
  state.tracker?.document?.unfinished?.get(holder) !== undefined;

/** Returns `made`, a validator function's result for `input`, and marks it as unfinished if the input was. */
export function inheritUnfinished(input: unknown, made: unknown, state: ValidationState): unknown {
  const unfinished = state.tracker?.document?.unfinished;
  if (unfinished?.has(input) === true && typeof made === 'object' && made !== null && !unfinished.has(made))
    unfinished.set(made, unfinished.get(input));
  return made;
}

/**
 * Whether more JSON text could make a truncated value valid, judging by its issues from index `start`. More text cannot
 * fix a completed member, shorten a container or change its type.
 */
export function mayBecomeValid(value: unknown, start: number, state: ValidationState): boolean {
  if (typeof value !== 'object') return true;
  return state.issues
    .slice(start)
    .some(({ type, input }) => state.isUnfinished(input) && type !== 'too_long' && !type.endsWith('_type'));
}

/**
 * Handles an invalid root value: returns `undefined` if it is truncated and could still become valid, else `INVALID`.
 */
export function allowUnfinishedRoot(value: unknown, state: ValidationState): unknown {
  if (state.tracker?.document?.unfinished === undefined || !mayBecomeValid(value, 0, state)) return INVALID;
  state.issues.length = 0;
  state.tracker.takeChecks(0);
  return undefined;
}
