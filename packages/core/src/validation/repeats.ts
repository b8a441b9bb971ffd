import { SerializationError } from '../errors/serialization-error';
import { settings } from '../options/settings';
import { isStackOverflow } from '../values/depth';
import { ValueSet } from '../values/equal';
import { type Invalid, INVALID, type ValidationState } from './state';

/** Makes a test of whether a value equals one that the test was given before. */
export function repeatTest(state: ValidationState): (value: unknown) => boolean | Invalid {
  // Comparing stops at the process's depth limit, so it starts as far below zero as the call's is higher.
  const seen = new ValueSet(state.maxDepth > settings.maxDepth ? settings.maxDepth - state.maxDepth : 0);
  return (value) => {
    try {
      return !seen.add(value);
    } catch (error) {
      // An instance is taken as it is, so only now does a cycle in it show.
      if (!(error instanceof SerializationError) && !isStackOverflow(error, state.maxDepth)) throw error;
      return state.fail('recursion_loop', undefined);
    }
  };
}

/** The indexes of the items that equal an earlier one by value, up to the first `most` of them. */
export function findRepeats(items: readonly unknown[], state: ValidationState, most = Infinity): Set<number> | Invalid {
  const repeats = repeatTest(state);
  const indexes = new Set<number>();
  for (let index = 0; index < items.length && indexes.size < most; index++) {
    const isRepeat = repeats(items[index]);
    if (isRepeat === INVALID) return isRepeat;
    if (isRepeat) indexes.add(index);
  }
  return indexes;
}
