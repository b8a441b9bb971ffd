import { SerializationError } from '../errors/serialization-error';
import { settings } from '../options/settings';
import { isStackOverflow } from '../values/depth';
import { ValueSet } from '../values/equal';
import { type Invalid, INVALID, type ValidationState } from './state';

/** Returns a function that reports whether a value equals one that it has already seen. */
export function repeatTest(state: ValidationState): (value: unknown) => boolean | Invalid {
  // Equality stops at the global depth limit. A negative starting depth extends that to this call's higher limit.
  const seen = new ValueSet(state.maxDepth > settings.maxDepth ? settings.maxDepth - state.maxDepth : 0);
  return (value) => {
    try {
      return !seen.add(value);
    } catch (error) {
      // Model instances are accepted without being traversed, so a cycle inside one is first detected here.
      if (!(error instanceof SerializationError) && !isStackOverflow(error, state.maxDepth)) throw error;
      return state.fail('recursion_loop', undefined);
    }
  };
}

/** Returns the indexes of up to `most` items that equal an earlier item by value. */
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
