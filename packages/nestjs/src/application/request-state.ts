import { AsyncLocalStorage } from 'node:async_hooks';
import type { ExecutionContext } from '@nestjs/common';
import { type Application, requestOf } from './application';
import type { HttpRequest } from '../options';

/**
 * The facts about one request that affect validation. Nest passes a pipe only the value, so these travel separately.
 */
export class RequestState {
  readonly request: HttpRequest | undefined;
  #context: Promise<unknown> | undefined;

  constructor(
    readonly application: Application,
    private readonly execution: ExecutionContext,
  ) {
    this.request = requestOf(execution);
  }

  /** The result of the module's `context` option, computed once per request. `undefined` if the option is not set. */
  get context(): Promise<unknown> | undefined {
    if (this.application.options.context === undefined) return undefined;
    return (this.#context ??= Promise.resolve(this.application.buildContext(this.execution)));
  }

  get isForm(): boolean {
    const type = this.request?.headers['content-type'];
    return typeof type === 'string' && /^(application\/x-www-form-urlencoded|multipart\/form-data)/i.test(type);
  }

  /** Whether the request has a JSON body of zero bytes. Express parses that as `{}`, which hides that it is missing. */
  get hasEmptyBody(): boolean {
    return this.request?.headers['content-length'] === '0' && !this.isForm;
  }

  /** Whether the URL may have a query key such as `tag[]` or `price[min]`, which `@Query('tag')` would not find. */
  get hasBrackets(): boolean {
    return this.request !== undefined && /\[|%5b/i.test(this.request.url);
  }

  /**
   * Whether pipes give the right result without this state. If so, the interceptor skips `currentRequest.run()`: once
   * an `AsyncLocalStorage` is in use, Node tracks every promise in the process, which slows all of them.
   */
  get isStateless(): boolean {
    return this.application.options.context === undefined && !this.isForm && !this.hasEmptyBody && !this.hasBrackets;
  }
}

/**
 * Carries the `RequestState` from a route's interceptor to its pipes. The module creates both from the same copy of
 * this package, so the storage does not need to be shared between copies.
 */
export const currentRequest = /* @__PURE__ */ new AsyncLocalStorage<RequestState>();
