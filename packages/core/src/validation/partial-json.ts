import { INVALID, type ValidationState } from './state';

/** Whether the text broke off inside the last member of this container. */
export const brokeOffInMember = (holder: unknown, state: ValidationState): boolean =>
  state.trail?.document?.unfinished?.get(holder) !== undefined;

/** Gives what a user's function made of an input, and notes that it is unfinished if the input was. */
export function inheritUnfinished(input: unknown, made: unknown, state: ValidationState): unknown {
  const unfinished = state.trail?.document?.unfinished;
  if (unfinished?.has(input) === true && typeof made === 'object' && made !== null && !unfinished.has(made))
    unfinished.set(made, unfinished.get(input));
  return made;
}

/**
 * Whether more text could make a value that broke off valid, given its issues from `start` on. It cannot mend a
 * finished member of a container, nor make the container shorter or of another type.
 */
export function mayBeMended(value: unknown, start: number, state: ValidationState): boolean {
  if (typeof value !== 'object') return true;
  return state.issues
    .slice(start)
    .some(({ type, input }) => state.isUnfinished(input) && type !== 'too_long' && !type.endsWith('_type'));
}

/** The result for a document that was refused: `undefined` where it broke off and may yet become valid. */
export function excuseUnfinishedRoot(value: unknown, state: ValidationState): unknown {
  if (state.trail?.document?.unfinished === undefined || !mayBeMended(value, 0, state)) return INVALID;
  state.issues.length = 0;
  state.trail.takeChecks(0);
  return undefined;
}
