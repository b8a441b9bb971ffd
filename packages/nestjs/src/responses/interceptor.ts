import type { CallHandler, ExecutionContext, NestInterceptor, Type } from '@nestjs/common';
import { concatMap, map, type Observable } from 'rxjs';
import { Application } from '../application/application';
import { isObject } from '../base/objects';
import { ResponseWriter } from './response-writer';
import { RequestState, currentRequest } from '../application/request-state';

const BRAND = Symbol.for('modelith.nestjs.interceptor');

export const isRouteInterceptor = (value: unknown): boolean => isObject(value) && BRAND in value;

/**
 * The innermost interceptor of a handler. It makes the `RequestState` available to the handler's pipes, and serializes
 * the handler's result.
 */
export class RouteInterceptor implements NestInterceptor {
  readonly [BRAND] = true;
  /** One writer per controller, because several controllers can inherit the same handler. */
  readonly #writers = new WeakMap<Type, ResponseWriter>();

  /** `defaultApplication` is the application that bound the route. It is absent if `@ResponseModel()` is used alone. */
  constructor(
    private readonly key: string | symbol,
    private readonly defaultApplication?: Application,
    private readonly hasParameters = false,
  ) {}

  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    const application = Application.of(execution) ?? this.defaultApplication;
    const state = application && new RequestState(application, execution);
    const results =
      state && this.#pipesNeedState(state) ? currentRequest.run(state, () => next.handle()) : next.handle();
    const writer = this.#writerFor(execution);
    if (!writer.handlesResult) return results;
    return writer.needsAsync(state)
      ? results.pipe(concatMap((result) => writer.writeAsync(result, execution, state)))
      : results.pipe(map((result) => writer.write(result, execution, state)));
  }

  #pipesNeedState(state: RequestState): boolean {
    if (!this.hasParameters) return false;
    // If a state is already active, another handler made this request in-process, and its state must be replaced.
    return (
      !state.isStateless || state.application !== this.defaultApplication || currentRequest.getStore() !== undefined
    );
  }

  #writerFor(execution: ExecutionContext): ResponseWriter {
    const controller = execution.getClass();
    let writer = this.#writers.get(controller);
    if (writer === undefined) {
      writer = new ResponseWriter(execution, this.key);
      this.#writers.set(controller, writer);
    }
    return writer;
  }
}
