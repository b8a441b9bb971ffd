import { isBytes, isIterable, isMap } from '../base/objects';
import type { Sized } from '../schema/containers';
import { type Invalid, INVALID, type ValidationState } from './state';
import { OMITTED, validateMember } from './trail';
import { remember } from './union-memo';
import type { Validator } from './validator';

/** A generator can be read only once, but each member of a union must see all of it. */
interface SharedDraw {
  begun?: { readonly items: unknown[]; readonly iterator: Iterator<unknown> };
}

const sharedDraw = (input: Iterable<unknown>, state: ValidationState): SharedDraw =>
  remember(state, sharedDraw, input, () => ({}));

/** An input to be read after the call. Its first reading starts with what other members of a union have drawn. */
export function keptForLater(input: Iterable<unknown>, state: ValidationState): Iterable<unknown> {
  if (state.unionDepth === 0 || Array.isArray(input)) return input;
  const shared = sharedDraw(input, state);
  return {
    *[Symbol.iterator]() {
      const { begun } = shared;
      shared.begun = undefined;
      yield* begun?.items ?? [];
      yield* begun === undefined ? input : { [Symbol.iterator]: () => begun.iterator };
    },
  };
}

function drawShared(input: Iterable<unknown>, maxLength: number, state: ValidationState): unknown[] {
  const { items, iterator } = (sharedDraw(input, state).begun ??= { items: [], iterator: input[Symbol.iterator]() });
  while (items.length <= maxLength) {
    const step = iterator.next();
    if (step.done === true) break;
    items.push(step.value);
  }
  return items;
}

/** The items of an input that is no array, where it may stand for one. At most one past `maxLength` is drawn. */
export function itemsOf(
  input: unknown,
  strict: boolean,
  maxLength: number,
  state: ValidationState,
): unknown[] | undefined {
  // A query string cannot tell one value from a list of one.
  if (state.mode === 'strings' && !isIterable(input) && input !== undefined && input !== null) {
    state.markCompatible();
    return [input];
  }
  if (!isIterable(input) || isMap(input) || isBytes(input) || !state.mayCoerce(strict)) return undefined;
  if (state.unionDepth > 0) return drawShared(input, maxLength, state);
  const items: unknown[] = [];
  for (const item of input) if (items.push(item) > maxLength) break;
  return items;
}

/** Validates items one by one into a new array. */
export function validateItems(
  items: readonly unknown[],
  validator: Validator,
  failFast: boolean,
  state: ValidationState,
): unknown[] | Invalid {
  if (!state.enter()) return INVALID;
  // The first `push` on an empty array reserves 17 places, and most arrays are shorter.
  const result = new Array<unknown>(Math.min(items.length, 17));
  let count = 0;
  let failed = false;
  for (let index = 0; index < items.length; index++) {
    const value = validateMember(validator, items[index], items, index, state);
    if (value === INVALID) {
      failed = true;
      if (state.locate(index) || failFast) break;
    } else if (value !== OMITTED) {
      result[count++] = value;
    }
  }
  state.depth--;
  if (failed) return INVALID;
  if (count < result.length) result.length = count;
  return result;
}

/** Whether a container's size is within its limits. If not, that is reported. `name` is Pydantic's word for it. */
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
