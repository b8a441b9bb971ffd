// A source model's validators and getters may read fields that a derived instance does not have. Such code is stopped
// at that read and its outcome is discarded, whatever its own `try` blocks make of the interruption.
import { evaluateCondition, type Properties } from '#core';

/** Thrown when the source's code reads a field that the derived instance does not have. */
class MissingField extends Error {
  constructor(name: string) {
    super(`it needs "${name}", which this model does not have`);
  }
}

/** One call of the source's code. `missing` is the first field that it needed and did not get. */
interface Attempt {
  missing?: string;
}

/** The attempt that is currently using each source view. */
const attempts = new WeakMap<object, Attempt>();

/**
 * Called before each access to a field of a source view. Once a field was missing, all later accesses fail too, so
 * that a `catch` block cannot change the instance.
 */
export function assertAvailable(view: object, name: string, isAvailable: boolean): void {
  const attempt = attempts.get(view) ?? {};
  if (!isAvailable) attempt.missing ??= name;
  if (attempt.missing !== undefined) throw new MissingField(attempt.missing);
}

/** Registers a source view as belonging to the current attempt, and returns it. */
type Watch = <View extends object>(view: View) => View;

/**
 * Calls `run`, and returns `undefined` if it needed a missing field of a view that it passed to `watch`. With
 * `isAsync`, the views are watched until the promise from `run` settles.
 */
export function ifApplicable(run: (watch: Watch) => unknown, isAsync = false): unknown {
  const attempt: Attempt = {};
  const outerAttempts = new Map<object, Attempt | undefined>();
  const watch: Watch = (view) => {
    if (!outerAttempts.has(view)) outerAttempts.set(view, attempts.get(view));
    attempts.set(view, attempt);
    return view;
  };
  const release = (): void =>
    outerAttempts.forEach((outer, view) => (outer ? attempts.set(view, outer) : attempts.delete(view)));
  const skip = (error: unknown): undefined => {
    if (attempt.missing === undefined && !(error instanceof MissingField)) throw error;
  };
  if (isAsync) return new Promise((resolve) => resolve(run(watch))).catch(skip).finally(release);
  try {
    const result = run(watch);
    if (result instanceof Promise) return result.catch(skip);
    return attempt.missing === undefined ? result : undefined;
  } catch (error) {
    return skip(error);
  } finally {
    release();
  }
}

const lastChecks = new WeakMap<object, Promise<unknown>>();

/**
 * Like `ifApplicable`, for an async validator. Those of one view run one after another, because a read could not
 * otherwise be attributed to one of them.
 */
export function ifApplicableAsync(view: object, run: () => unknown): Promise<unknown> {
  const start = (): unknown => ifApplicable((watch) => (watch(view), run()), true);
  const check = (lastChecks.get(view) ?? Promise.resolve()).then(start, start);
  lastChecks.set(view, check);
  return check;
}

/**
 * Adapts a field's `when` for a derived model. If the condition reads a missing field it cannot be decided, and the
 * field is validated if it was sent and absent if not, so that no input is dropped.
 */
export function adaptCondition(
  when: ((data: never, isGiven: boolean) => unknown) | undefined,
  isMissing: (data: Properties, name: string) => boolean,
): ((data: Properties, isGiven?: boolean) => boolean) | undefined {
  if (when === undefined) return undefined;
  return (data, isGiven = false) =>
    evaluateCondition(
      (observed) => when(observed, isGiven),
      data,
      (name) => isMissing(data, name),
    ) ?? isGiven;
}
