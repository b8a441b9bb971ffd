import { sharedByCopies } from '../base/copies';
import { isBytes, isIterable, isMap } from '../base/objects';
import type { Sized } from '../schema/containers';
import { OMITTED, validateMember } from './path-tracker';
import { type Invalid, INVALID, type ValidationState } from './state';
import { memoize } from './union-memo';
import type { Validator } from './validator';

/** Buffers an iterable for a union. A generator can be consumed only once, but every member must see all its items. */
interface IterableBuffer {
  started?: { readonly items: unknown[]; readonly iterator: Iterator<unknown> };
}

const bufferOf = (input: Iterable<unknown>, state: ValidationState): IterableBuffer =>
  memoize(state, bufferOf, input, () => ({}));

/** Wraps an iterable that is consumed after validation, replaying the items that other union members already read. */
export function replayable(input: Iterable<unknown>, state: ValidationState): Iterable<unknown> {
  if (state.unionDepth === 0 || Array.isArray(input)) return input;
  const shared = bufferOf(input, state);
  return {
    *[Symbol.iterator]() {
      const { started } = shared;
      shared.started = undefined;
      yield* started?.items ?? [];
      yield* started === undefined ? input : { [Symbol.iterator]: () => started.iterator };
    },
  };
}

function* readBuffered(input: Iterable<unknown>, state: ValidationState): Iterable<unknown> {
  const { items, iterator } = (bufferOf(input, state).started ??= { items: [], iterator: input[Symbol.iterator]() });
  yield* items;
  for (let step = iterator.next(); step.done !== true; step = iterator.next()) {
    items.push(step.value);
    yield step.value;
  }
}

/** Groups of form inputs whose keys are not all indexes. Read as a list of one, they would lose their rows. */
export const keyedGroups = sharedByCopies('keyedGroups', () => new WeakSet<object>());

/** The items of a non-array input, not yet read, or `undefined` if the input cannot be converted to a list. */
export function iterableOf(input: unknown, strict: boolean, state: ValidationState): Iterable<unknown> | undefined {
  // A query string does not distinguish a single value from a list of one.
  if (
    state.mode === 'strings' &&
    !isIterable(input) &&
    input !== undefined &&
    input !== null &&
    !keyedGroups.has(input)
  ) {
    state.markCompatible();
    return [input];
  }
  if (!isIterable(input) || isMap(input) || isBytes(input) || !state.mayCoerce(strict)) return undefined;
  return state.unionDepth > 0 ? readBuffered(input, state) : input;
}

/** Like `iterableOf`, but reads the items into an array. It reads at most one item past `maxLength`. */
export function itemsOf(
  input: unknown,
  strict: boolean,
  maxLength: number,
  state: ValidationState,
): unknown[] | undefined {
  const source = iterableOf(input, strict, state);
  if (source === undefined) return undefined;
  const items: unknown[] = [];
  for (const item of source) if (items.push(item) > maxLength) break;
  return items;
}

/** Validates items one by one into a new array. `keptIndexes` receives the input index of each item in it. */
export function validateItems(
  items: readonly unknown[],
  validator: Validator,
  failFast: boolean,
  state: ValidationState,
  keptIndexes?: number[],
): unknown[] | Invalid {
  if (!state.enter()) return INVALID;
  // Preallocate, because V8 reserves 17 slots on the first `push` and most arrays are shorter.
  const result = new Array<unknown>(Math.min(items.length, 17));
  let count = 0;
  let failed = false;
  for (let index = 0; index < items.length; index++) {
    const value = validateMember(validator, items[index], items, index, state);
    if (value === INVALID) {
      if (state.recover()) continue;
      failed = true;
      if (state.locate(index) || failFast) break;
    } else if (value !== OMITTED) {
      result[count++] = value;
      keptIndexes?.push(index);
    }
  }
  state.depth--;
  if (failed) return INVALID;
  if (count < result.length) result.length = count;
  return result;
}

/** Checks a container's size, and reports an issue if it is out of range. `name` becomes `ctx.field_type`. */
export function checkSize(
  { minLength = 0, maxLength = Infinity }: Sized,
  size: number,
  name: string,
  input: unknown,
  state: ValidationState,
): boolean {
  if (size > maxLength) state.fail('too_long', input, { field_type: name, max_length: maxLength, actual_length: size });
  else if (size >= minLength || state.isUnfinished(input)) return true;
  else state.fail('too_short', input, { field_type: name, min_length: minLength, actual_length: size });
  return false;
}
