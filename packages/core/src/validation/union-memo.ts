import { cached, type Properties } from '../base/objects';
import { deepEqual } from '../values/equal';
import { dataOf } from './earlier-fields';
import type { PendingCheck } from './path-tracker';
import { EXACT, type Issue, type ValidationState } from './state';
import type { Validate } from './validator';

/** Everything that running a union changed in the state, recorded so that it can be replayed. */
interface Outcome {
  readonly result: unknown;
  readonly issues: readonly Issue[];
  /** Their locations are relative to the union. */
  readonly checks: readonly PendingCheck[];
  readonly truncated: boolean;
  readonly exactness: number;
  readonly fieldsFound: number;
  readonly hasRebuilt: boolean;
  /** The `info.data` that callbacks could read. If absent, the outcome holds for any. */
  readonly data: Properties | undefined;
}

/** Cached results by owner and input. The cache lives until the outermost union returns. */
export type UnionMemo = Map<object, Map<unknown, unknown>>;

/** Caches the result of `make` for an owner and an input. Each owner must always store the same type. */
export function memoize<Result>(state: ValidationState, owner: object, input: unknown, make: () => Result): Result {
  const results = cached((state.unionMemo ??= new Map()) as UnionMemo, owner, () => new Map<unknown, unknown>());
  return cached(results, input, make) as Result;
}

const currentData = ({ earlier }: ValidationState): Properties => (earlier === undefined ? {} : dataOf(earlier));

/** Runs a union and returns its outcome, leaving the state as it was. */
function record(choose: Validate, input: unknown, state: ValidationState): Outcome {
  const { tracker, hasRebuilt } = state;
  const checkpoint = state.checkpoint();
  state.exactness = EXACT;
  state.fieldsFound = -1;
  state.hasRebuilt = false;
  const result = choose(input, state);
  const checks = tracker
    ?.takeChecks(checkpoint.checkCount)
    .map((check) => ({ ...check, location: check.location.slice(tracker.location.length) }));
  const outcome = {
    result,
    issues: state.issues.slice(checkpoint.issueCount),
    truncated: state.truncated,
    checks: checks ?? [],
    exactness: state.exactness,
    fieldsFound: state.fieldsFound,
    hasRebuilt: state.hasRebuilt,
    data: state.earlier === undefined || state.earlier.isUsed === true ? currentData(state) : undefined,
  };
  state.restore(checkpoint);
  state.hasRebuilt = hasRebuilt;
  return outcome;
}

/**
 * Runs a union once per input, and replays the outcome afterwards. Every member of a recursive union visits the same
 * subtree, which would otherwise take exponential time.
 */
export function chooseOnce(choose: Validate, input: unknown, state: ValidationState): unknown {
  const outcomes = memoize(state, choose, input, (): Outcome[] => []);
  let outcome = outcomes.find(({ data }) => data === undefined || deepEqual(data, currentData(state)));
  if (outcome === undefined) outcomes.push((outcome = record(choose, input, state)));
  const { result, issues, truncated, checks, exactness, fieldsFound, data } = outcome;
  if (data !== undefined) state.useEarlier();
  const { tracker } = state;
  for (const issue of issues) state.issues.push({ ...issue, path: [...issue.path], level: state.depth });
  for (const check of checks) tracker?.checks?.push({ ...check, location: [...tracker.location, ...check.location] });
  state.truncated ||= truncated;
  state.hasRebuilt ||= outcome.hasRebuilt;
  state.exactness = Math.min(state.exactness, exactness);
  if (fieldsFound >= 0) state.countFields(fieldsFound);
  return result;
}
