import { cached } from '../base/objects';
import { EXACT, type Issue, type ValidationState } from './state';
import type { PendingCheck } from './trail';
import type { Validate } from './validator';

interface Outcome {
  readonly result: unknown;
  readonly issues: readonly Issue[];
  /** With locations that start at the union. */
  readonly checks: readonly PendingCheck[];
  readonly truncated: boolean;
  readonly exactness: number;
  readonly fieldsFound: number;
}

/** What each function made of each input, for as long as the outermost union is choosing. */
export type UnionMemo = Map<object, Map<unknown, unknown>>;

/** One `owner` always makes one type of result. */
export function remember<Result>(state: ValidationState, owner: object, input: unknown, make: () => Result): Result {
  const results = cached((state.unionMemo ??= new Map()) as UnionMemo, owner, () => new Map<unknown, unknown>());
  return cached(results, input, make) as Result;
}

function record(choose: Validate, input: unknown, state: ValidationState): Outcome {
  const { trail } = state;
  const checkpoint = state.checkpoint();
  state.exactness = EXACT;
  state.fieldsFound = -1;
  const result = choose(input, state);
  const checks = trail
    ?.takeChecks(checkpoint.checkCount)
    .map((check) => ({ ...check, location: check.location.slice(trail.location.length) }));
  const outcome = {
    result,
    issues: state.issues.slice(checkpoint.issueCount),
    truncated: state.truncated,
    checks: checks ?? [],
    exactness: state.exactness,
    fieldsFound: state.fieldsFound,
  };
  state.restore(checkpoint);
  return outcome;
}

/** Every member of a recursive union visits the same subtree, which would take exponential time if it were redone. */
export function chooseOnce(choose: Validate, input: unknown, state: ValidationState): unknown {
  const { result, issues, truncated, checks, exactness, fieldsFound } = remember(state, choose, input, () =>
    record(choose, input, state),
  );
  const { trail } = state;
  for (const issue of issues)
    if (state.issues.push({ ...issue, path: [...issue.path], level: state.depth }) > state.maxErrors) break;
  for (const check of checks) trail?.checks?.push({ ...check, location: [...trail.location, ...check.location] });
  state.truncated ||= truncated;
  state.exactness = Math.min(state.exactness, exactness);
  if (fieldsFound >= 0) state.countFields(fieldsFound);
  return result;
}
