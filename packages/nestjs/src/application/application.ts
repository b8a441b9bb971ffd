import { type ExecutionContext, Scope, type Type } from '@nestjs/common';
import { type ApplicationConfig, ContextIdFactory, type HttpAdapterHost, type ModuleRef } from '@nestjs/core';
import { isValidationPipe, readsCustomParameters, type ValidationPipeInternals } from '../metadata/pipes';
import type { HttpRequest, Injector, ModelithOptions } from '../options';
import { recordMultipartFields } from './form-recorder';

const APPLICATION = Symbol.for('modelith.nestjs.application');

/** Returns the HTTP response or the context of a microservice message. Both are created anew for each request. */
function responseOrContextOf(execution: ExecutionContext): { [APPLICATION]?: Application } | undefined {
  const type = execution.getType();
  return type === 'http' || type === 'rpc' ? execution.getArgByIndex(1) : undefined;
}

/** Returns the HTTP request, also under GraphQL. For a message of a microservice or gateway there is none. */
export function requestOf(execution: ExecutionContext): HttpRequest | undefined {
  if (execution.getType() === 'http') return execution.getArgByIndex(0);
  if (execution.getType<string>() !== 'graphql') return undefined;
  return execution.getArgByIndex<{ req?: HttpRequest } | undefined>(2)?.req;
}

/** Returns what Nest provides as `REQUEST` to a request-scoped provider. */
function requestProviderOf(execution: ExecutionContext): object {
  if (execution.getType<string>() === 'graphql') return execution.getArgByIndex(2);
  if (execution.getType() === 'ws') return execution.getArgByIndex(0);
  return requestOf(execution) ?? { data: execution.getArgByIndex<unknown>(0), context: responseOrContextOf(execution) };
}

/** The options and services of one Nest application that imports `ModelithModule`. */
export class Application {
  /** The handlers for which the indexes in a multipart body matter, and may be changed by another interceptor. */
  readonly handlersWithIndexes = new WeakSet<object>();

  constructor(
    readonly options: ModelithOptions,
    private readonly moduleRef: ModuleRef,
    private readonly config: ApplicationConfig,
    private readonly host: HttpAdapterHost,
  ) {}

  /** Returns the application that received a request, as recorded by `canActivate`. */
  static of(execution: ExecutionContext): Application | undefined {
    return responseOrContextOf(execution)?.[APPLICATION];
  }

  /**
   * Runs as a global guard that allows every request and records which application received it.
   * The module attaches its pipes to controller classes, and several applications can share a class, as they do in
   * tests. Without this record, a pipe could use the options of the wrong application.
   */
  canActivate(execution: ExecutionContext): true {
    const target = responseOrContextOf(execution);
    if (target && Object.isExtensible(target)) target[APPLICATION] = this;
    if (this.handlersWithIndexes.has(execution.getHandler())) recordMultipartFields(execution.getArgByIndex(0));
    return true;
  }

  get hasGlobalInterceptors(): boolean {
    return this.config.getGlobalInterceptors().length + this.config.getGlobalRequestInterceptors().length > 0;
  }

  /**
   * Returns the first `ValidationPipe` that Nest would run on a parameter. `pipes` are those of the
   * controller, the handler and the parameter. Global pipes can be added until start-up, so this is asked per request.
   */
  findValidationPipe(pipes: readonly unknown[], isCustom = false): ValidationPipeInternals | undefined {
    return [...this.config.getGlobalPipes(), ...pipes]
      .filter(isValidationPipe)
      .map((pipe) => this.#instanceOf(pipe))
      .find((pipe) => pipe !== undefined && (!isCustom || readsCustomParameters(pipe)));
  }

  /** A pipe that is given as a class has an instance in its module, unless it is created for each request. */
  #instanceOf(pipe: unknown): ValidationPipeInternals | undefined {
    if (typeof pipe !== 'function') return pipe as ValidationPipeInternals;
    const token = pipe as Type<ValidationPipeInternals>;
    const isSingleton = this.moduleRef.introspect(token).scope === Scope.DEFAULT;
    return isSingleton ? this.moduleRef.get(token, { strict: false }) : undefined;
  }

  setHeader(response: unknown, name: string, value: string): void {
    this.host.httpAdapter.setHeader(response, name, value);
  }

  /** Calls the module's `context` option, whose result validators and serializers see as `info.context`. */
  buildContext(execution: ExecutionContext): unknown {
    return this.options.context?.({ request: requestOf(execution), injector: this.#injector(execution), execution });
  }

  #injector(execution: ExecutionContext): Injector {
    const { moduleRef } = this;
    let contextId: ReturnType<typeof ContextIdFactory.create> | undefined;
    return {
      get: (token) => moduleRef.get(token, { strict: false }),
      resolve(token) {
        if (contextId === undefined) {
          const request = requestProviderOf(execution);
          contextId = ContextIdFactory.getByRequest(request);
          moduleRef.registerRequestByContextId(request, contextId);
        }
        return moduleRef.resolve(token, contextId, { strict: false });
      },
    };
  }
}
