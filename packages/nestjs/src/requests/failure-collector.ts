import type { RequestState } from '../application/request-state';
import { type Failure, throwException } from './errors';

/**
 * Gathers the failures of all parameters of one request. Nest runs their pipes concurrently and responds to the first
 * exception, so a pipe that fails must wait for the others before it throws.
 */
export class FailureCollector {
  static readonly #byRequest = new WeakMap<RequestState, FailureCollector>();

  readonly #failures: Failure[] = [];
  readonly #running: Promise<unknown>[] = [];
  #rejection: Promise<never> | undefined;

  static of(state: RequestState): FailureCollector {
    if (!this.#byRequest.has(state)) this.#byRequest.set(state, new FailureCollector());
    return this.#byRequest.get(state)!;
  }

  /** Makes the response wait for an async validation, which may add a failure. */
  waitFor(validation: Promise<unknown>): void {
    this.#running.push(validation);
  }

  /** Adds a failure. The promise rejects with one exception for all failures of the request. */
  reject(failure: Failure): Promise<never> {
    this.#failures.push(failure);
    return (this.#rejection ??= this.#throwAll());
  }

  async #throwAll(): Promise<never> {
    // One turn of the event loop lets the other parameters reach validation. Waiting until all of them have would
    // hang the request whenever an earlier pipe of one of them throws.
    await new Promise((resolve) => setImmediate(resolve));
    await Promise.allSettled(this.#running);
    return throwException(this.#failures.sort((first, second) => first.parameter.index - second.parameter.index));
  }
}
