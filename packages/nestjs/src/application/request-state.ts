import { AsyncLocalStorage } from 'node:async_hooks';
import type { ExecutionContext } from '@nestjs/common';
import { isPlainObject } from '#shared';
import { type Application, requestOf } from './application';
import { recordedFieldsOf, recordedFormOf } from './form-recorder';
import type { HttpRequest } from '../options';

/**
 * Whether no parser has read the body of a request. Version 1 of body-parser, which NestJS 10 uses, sets `body` to `{}`
 * for any content type, so then only the stream can tell.
 */
export function isBodyUnread(request: HttpRequest): boolean {
  const { body, headers, readableDidRead } = request as HttpRequest & { readonly readableDidRead?: boolean };
  if (readableDidRead !== false || !isPlainObject(body)) return body === undefined;
  // A serverless adapter may pass on JSON or a form that is already parsed, without a stream.
  return Object.keys(body).length === 0 || !/json|urlencoded/i.test(String(headers['content-type']));
}

/**
 * The facts about one request that affect validation. Nest passes a pipe only the value, so these travel separately.
 */
export class RequestState {
  readonly request: HttpRequest | undefined;
  /** The files of a multipart request, by field name. The interceptor fills this in if the route takes files. */
  uploads: readonly (readonly [name: string, file: unknown])[] = [];
  #context: Promise<unknown> | undefined;

  /** The headers of an HTTP route. Those of a GraphQL request describe the query, and not the arguments. */
  readonly #headers: HttpRequest['headers'] | undefined;

  /** `handler` is the method that the request is for. `hasSeveralParameters` counts only the validated ones. */
  constructor(
    readonly application: Application,
    private readonly execution: ExecutionContext,
    readonly handler: object | undefined,
    readonly hasSeveralParameters: boolean,
  ) {
    this.request = requestOf(execution);
    this.#headers = execution.getType() === 'http' ? this.request?.headers : undefined;
  }

  /** The result of the module's `context` option, computed once per request. `undefined` if the option is not set. */
  get context(): Promise<unknown> | undefined {
    if (this.application.options.context === undefined) return undefined;
    return (this.#context ??= Promise.resolve(this.application.buildContext(this.execution)));
  }

  get isMultipart(): boolean {
    return /^multipart\/form-data/i.test(String(this.#headers?.['content-type']));
  }

  get isForm(): boolean {
    const type = this.#headers?.['content-type'];
    return typeof type === 'string' && /^(application\/x-www-form-urlencoded|multipart\/form-data)/i.test(type);
  }

  /** Whether the request has a JSON body of zero bytes. Express parses that as `{}`, which hides that it is missing. */
  get hasEmptyBody(): boolean {
    return this.#headers?.['content-length'] === '0' && !this.isForm;
  }

  /** Whether a body was sent that the server has no parser for, such as JSON without its content type. */
  get hasUnparsedBody(): boolean {
    if (this.#headers === undefined || !isBodyUnread(this.request!)) return false;
    return Number(this.#headers['content-length']) > 0 || 'transfer-encoding' in this.#headers;
  }

  /** Whether the query has a key such as `tag[]` or `price.min`, which `@Query('tag')` would not find. */
  get hasNestedNames(): boolean {
    return this.#headers !== undefined && /[?&][^=&?]*(?:[.[]|%5b)/i.test(this.request!.url);
  }

  /** The query string as it was sent, if it has nested names. */
  get queryText(): string | undefined {
    return this.hasNestedNames ? /\?([^#]*)/.exec(this.request!.url)?.[1] : undefined;
  }

  /** A URL-encoded body as it was sent. It is known only on Express. */
  get formText(): string | undefined {
    return this.request && recordedFormOf(this.request);
  }

  /** The text fields of a multipart body as they were sent, if they were recorded. */
  get multipartFields(): readonly [name: string, value: string][] | undefined {
    return this.request && recordedFieldsOf(this.request);
  }

  /**
   * Whether pipes give the right result without this state. If so, the interceptor skips `currentRequest.run()`: once
   * an `AsyncLocalStorage` is in use, Node tracks every promise in the process, which slows all of them.
   */
  get isStateless(): boolean {
    return (
      !this.hasSeveralParameters &&
      typeof this.application.options.messages !== 'function' &&
      this.application.options.context === undefined &&
      !this.isForm &&
      !this.hasEmptyBody &&
      !this.hasUnparsedBody &&
      !this.hasNestedNames
    );
  }
}

/**
 * Carries the `RequestState` from a route's interceptor to its pipes. The module creates both from the same copy of
 * this package, so the storage does not need to be shared between copies.
 */
export const currentRequest = /* @__PURE__ */ new AsyncLocalStorage<RequestState>();
