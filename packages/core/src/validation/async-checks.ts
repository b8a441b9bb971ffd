import { reportThrown } from './callbacks';
import type { PendingCheck } from './path-tracker';
import type { ValidationState } from './state';

/** Limits concurrency, so that a large array does not open one connection per item. */
const CONCURRENT_CHECKS = 32;

/** Runs the queued async checks in batches, and adds their failures to the state in input order. */
export async function runChecks(checks: readonly PendingCheck[], state: ValidationState): Promise<void> {
  for (let start = 0; start < checks.length && state.issues.length <= state.maxErrors; start += CONCURRENT_CHECKS) {
    const batch = checks.slice(start, start + CONCURRENT_CHECKS);
    const outcomes = await Promise.allSettled(batch.map(async (check) => await check.run()));
    outcomes.forEach((outcome, index) => {
      if (outcome.status === 'fulfilled') return;
      const { input, location, field } = batch[index]!;
      reportThrown(outcome.reason, input, state);
      state.locate(location, undefined, field);
    });
  }
}
