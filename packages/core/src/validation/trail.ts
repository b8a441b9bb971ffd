import type { Location } from '../errors/location';
import type { JsonDocument } from '../json/reader';
import { mayBeMended } from './partial-json';
import { INVALID, type ValidationState } from './state';
import type { Validator } from './validator';

/** Returned for the last member of unfinished JSON when it is not valid yet. Its container leaves it out. */
export const OMITTED: unique symbol = Symbol('omitted');

/** An async check that waits for all synchronous validation to pass. */
export interface PendingCheck {
  readonly location: Location;
  readonly input: unknown;
  readonly run: () => unknown;
}

/**
 * Follows where validation is, for the few calls that must know it on the way in: those with async checks,
 * unfinished JSON or numbers of more digits than a double holds. Such calls are interpreted.
 */
export class Trail {
  readonly location: (string | number)[] = [];
  checks: PendingCheck[] | undefined;
  document: JsonDocument | undefined;
  #holder: unknown;
  #key: string | number = '';

  /** Starts to follow a call, if nothing does yet. */
  static of(state: ValidationState): Trail {
    state.ordinary = false;
    return (state.trail ??= new Trail());
  }

  visit(validator: Validator, input: unknown, steps: Location, state: ValidationState): unknown {
    const length = this.location.length;
    this.location.push(...steps);
    try {
      return validator.validate(input, state);
    } finally {
      this.location.length = length;
    }
  }

  visitMember(
    validator: Validator,
    input: unknown,
    holder: unknown,
    key: string | number,
    steps: Location,
    state: ValidationState,
  ): unknown {
    const checkpoint = state.checkpoint();
    this.#holder = holder;
    this.#key = key;
    const result = this.visit(validator, input, steps, state);
    if (result !== INVALID) return result;
    const brokeOff = state.isUnfinished(input) || this.document?.unfinished?.get(holder) === key;
    if (!brokeOff || !mayBeMended(input, checkpoint.issueCount, state)) return result;
    state.restore(checkpoint);
    return OMITTED;
  }

  /** Removes and returns the checks that were added since there were `start` of them. */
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
  const { trail } = state;
  return trail === undefined
    ? validator.validate(input, state)
    : trail.visitMember(validator, input, holder, key, [key], state);
}

/** Validates the same input one step further along the location, as the member of a union does. */
export function validateLabelled(
  validator: Validator,
  input: unknown,
  label: string | number,
  state: ValidationState,
): unknown {
  const start = state.issues.length;
  const result =
    state.trail === undefined ? validator.validate(input, state) : state.trail.visit(validator, input, [label], state);
  return result === INVALID ? state.label(start, label) : result;
}
