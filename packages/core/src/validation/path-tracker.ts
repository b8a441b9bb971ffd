import type { Location } from '../errors/location';
import type { JsonDocument } from '../json/reader';
import type { FieldSchema } from '../schema/fields';
import { mayBecomeValid } from './partial-json';
import { INVALID, type ValidationState, type Visible } from './state';
import type { Validator } from './validator';

/** Returned for the last member of partial JSON when it is not valid yet. Its container omits it. */
export const OMITTED: unique symbol = Symbol.for('modelith.omitted');

/** An async check that waits for all synchronous validation to pass. */
export interface PendingCheck {
  readonly location: Location;
  readonly input: unknown;
  readonly visible: Visible;
  readonly run: () => unknown;
  /** The innermost enclosing field, which may have its own messages. */
  field?: FieldSchema;
}

/**
 * Tracks the current location while validation descends. Most calls build locations only after a failure; a tracker is
 * needed for async checks, partial JSON and the source text of long numbers. Such calls use the interpreter.
 */
export class PathTracker {
  readonly location: (string | number)[] = [];
  checks: PendingCheck[] | undefined;
  document: JsonDocument | undefined;
  #holder: unknown;
  #key: string | number = '';

  /** Returns the call's tracker, creating it if needed. */
  static of(state: ValidationState): PathTracker {
    state.allowsFastPath = false;
    return (state.tracker ??= new PathTracker());
  }

  /** Validates `input` with `steps` appended to the current location. */
  visit(validator: Validator, input: unknown, steps: Location, state: ValidationState): unknown {
    const length = this.location.length;
    this.location.push(...steps);
    try {
      return validator.validate(input, state);
    } finally {
      this.location.length = length;
    }
  }

  /** Like `visit`, for a member of `holder`. Returns `OMITTED` if it is truncated and could still become valid. */
  visitMember(
    validator: Validator,
    input: unknown,
    holder: unknown,
    key: string | number,
    steps: Location,
    state: ValidationState,
    field?: FieldSchema,
  ): unknown {
    const checkpoint = state.checkpoint();
    this.#holder = holder;
    this.#key = key;
    const result = this.visit(validator, input, steps, state);
    for (const check of this.checks?.slice(checkpoint.checkCount) ?? []) check.field ??= field;
    if (result !== INVALID) return result;
    // The container may recover from the failure, and must not then run the checks of a value that it dropped.
    this.takeChecks(checkpoint.checkCount);
    const isTruncated = state.isUnfinished(input) || this.document?.unfinished?.get(holder) === key;
    if (!isTruncated || !mayBecomeValid(input, checkpoint.issueCount, state)) return result;
    state.restore(checkpoint);
    return OMITTED;
  }

  /** Removes and returns the queued checks from index `start` on. */
  takeChecks(start: number): PendingCheck[] {
    return this.checks?.splice(start) ?? [];
  }

  numberText(value: number): string | undefined {
    const numbers = this.document?.numbers;
    return numbers === undefined ? String(value) : numbers.textOf(value, this.#holder, this.#key);
  }
}

/** Validates the member `key` of a container. */
export function validateMember(
  validator: Validator,
  input: unknown,
  holder: unknown,
  key: string | number,
  state: ValidationState,
): unknown {
  const { tracker } = state;
  return tracker === undefined
    ? validator.validate(input, state)
    : tracker.visitMember(validator, input, holder, key, [key], state);
}

/** Validates `input` with `label` added to the location of its errors, as for a union member. */
export function validateLabelled(
  validator: Validator,
  input: unknown,
  label: string | number,
  state: ValidationState,
): unknown {
  const start = state.issues.length;
  const result =
    state.tracker === undefined
      ? validator.validate(input, state)
      : state.tracker.visit(validator, input, [label], state);
  return result === INVALID ? state.label(start, label) : result;
}
