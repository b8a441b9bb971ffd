import { isValidationFailure, reportThrown } from './callbacks';
import type { PendingCheck } from './path-tracker';
import type { ValidationState } from './state';

/** Limits concurrency, so that a large array does not open one connection per item. */
const CONCURRENT_CHECKS = 32;

/** Runs the queued async checks in a pool, and adds their failures to the state in input order. */
export async function runChecks(checks: readonly PendingCheck[], state: ValidationState): Promise<void> {
  const failures: [index: number, error: unknown][] = [];
  let next = 0;
  async function work(): Promise<void> {
    while (next < checks.length && failures.length <= state.maxErrors) {
      const index = next++;
      try {
        await checks[index]!.run();
      } catch (error) {
        failures.push([index, error]);
        // The call is going to throw this error, so start no more checks.
        if (!isValidationFailure(error)) next = Infinity;
      }
    }
  }
  await Promise.all(checks.slice(0, CONCURRENT_CHECKS).map(work));
  for (const [index, error] of failures.sort(([first], [second]) => first - second)) {
    const { input, location, field, visible } = checks[index]!;
    reportThrown(error, input, state, visible);
    state.locate(location, undefined, field);
  }
}
