import type { ExecutionContext } from '@nestjs/common';
import { type ApplicationConfig, ContextIdFactory, type HttpAdapterHost, type ModuleRef } from '@nestjs/core';
import type { HttpRequest, Injector, ModelithOptions } from '../options';

const APPLICATION = Symbol.for('modelith.nestjs.application');

/** Returns the HTTP response or the context of a microservice message. Both are created anew for each request. */
const responseOrContextOf = (execution: ExecutionContext): { [APPLICATION]?: Application } | undefined =>
  execution.getArgByIndex(1);

/** Returns the HTTP request, or `undefined` for any other transport. */
export const requestOf = (execution: ExecutionContext): HttpRequest | undefined =>
  execution.getType() === 'http' ? execution.getArgByIndex(0) : undefined;

/** The options and services of one Nest application that imports `ModelithModule`. */
export class Application {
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
    const target =
      execution.getType<string>() === 'http' || execution.getType() === 'rpc' ? responseOrContextOf(execution) : null;
    if (target && Object.isExtensible(target)) target[APPLICATION] = this;
    return true;
  }

  get hasGlobalInterceptors(): boolean {
    return this.config.getGlobalInterceptors().length + this.config.getGlobalRequestInterceptors().length > 0;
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
          const request: object = requestOf(execution) ?? {
            data: execution.getArgByIndex<unknown>(0),
            context: responseOrContextOf(execution),
          };
          contextId = ContextIdFactory.getByRequest(request);
          moduleRef.registerRequestByContextId(request, contextId);
        }
        return moduleRef.resolve(token, contextId, { strict: false });
      },
    };
  }
}
