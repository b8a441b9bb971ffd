import type { CallHandler, ExecutionContext, NestInterceptor, Type } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { isObject } from '#shared';
import { Application } from '../application/application';
import type { Parameter } from '../requests/parameter';
import { readUploads, takesUploads } from '../requests/uploads';
import { mapResults, mapResultsAsync } from './map-results';
import { ResponseWriter } from './response-writer';
import { RequestState, currentRequest } from '../application/request-state';

const DEFAULT_MAX_UPLOAD_SIZE = 10 * 1024 * 1024;

const BRAND = Symbol.for('modelith.nestjs.interceptor');

/** What the module knows about the route that it adds an interceptor to. */
interface Binding {
  /** The application that bound the route. It applies unless another one is known to have received the request. */
  readonly application: Application;
  readonly handler: object;
  readonly parameters: readonly Parameter[];
}

export const isRouteInterceptor = (value: unknown): boolean => isObject(value) && BRAND in value;

/**
 * The innermost interceptor of a handler. It makes the `RequestState` available to the handler's pipes, and serializes
 * the handler's result.
 */
export class RouteInterceptor implements NestInterceptor {
  readonly [BRAND] = true;
  /** One writer per controller, because several controllers can inherit the same handler. */
  readonly #writers = new WeakMap<Type, ResponseWriter>();
  readonly #takesUploads: boolean;
  readonly #hasMessagesFunction: boolean;

  /** There is no `binding` if `@ResponseModel()` is used without the module. */
  constructor(
    private readonly key: string | symbol,
    private readonly binding?: Binding,
  ) {
    const parameters = binding?.parameters ?? [];
    this.#takesUploads = takesUploads(parameters);
    this.#hasMessagesFunction = parameters.some(({ options }) => typeof options.messages === 'function');
  }

  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> | Promise<Observable<unknown>> {
    const { binding } = this;
    const application = Application.of(execution) ?? binding?.application;
    const hasSeveralParameters = binding !== undefined && binding.parameters.length > 1;
    const state = application && new RequestState(application, execution, binding?.handler, hasSeveralParameters);
    if (state === undefined || !this.#pipesNeedState(state)) return this.#write(next.handle(), execution, state);
    const handle = (): Observable<unknown> =>
      this.#write(
        currentRequest.run(state, () => next.handle()),
        execution,
        state,
      );
    if (!this.#takesUploads || !state.isMultipart) return handle();
    // Uploads are read here because any `FileInterceptor` has run by now.
    const { maxUploadSize = DEFAULT_MAX_UPLOAD_SIZE } = state.application.options;
    return readUploads(state.request!, maxUploadSize, binding!.parameters).then((uploads) => {
      state.uploads = uploads;
      return handle();
    });
  }

  #write(
    results: Observable<unknown>,
    execution: ExecutionContext,
    state: RequestState | undefined,
  ): Observable<unknown> {
    const writer = this.#writerFor(execution);
    if (!writer.handlesResult) return results;
    return writer.needsAsync(state)
      ? mapResultsAsync(results, (result) => writer.writeAsync(result, execution, state))
      : mapResults(results, (result) => writer.write(result, execution, state));
  }

  #pipesNeedState(state: RequestState): boolean {
    const { binding } = this;
    if (binding === undefined || binding.parameters.length === 0) return false;
    if (this.#hasMessagesFunction) return true;
    // If a state is already active, another handler made this request in-process, and its state must be replaced.
    return !state.isStateless || state.application !== binding.application || currentRequest.getStore() !== undefined;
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
