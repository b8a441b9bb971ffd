import type { Abstract, ExecutionContext, Type } from '@nestjs/common';
import type { ErrorDetails, Messages, ValidationError } from 'modelith';
import { checkOptions, type OptionRule } from 'modelith/core';
import { booleanRule, functionRule, isObject, oneOf } from '#shared';

// The module's options must fit a pipe whatever their request type is. For that, the pipe's `messages` is declared as a
// method, whose parameter is compared in both directions, and the module's has a second signature, which takes `never`.
type MessagesFunction<Request> = (request: Request) => Messages | undefined;

/** How a parameter is validated, and how errors are reported to the client. */
export interface ModelPipeOptions<Request = HttpRequest> {
  /**
   * `'detail'`, the default, responds with status 422 and `{ detail }`. `'nest'` matches the 400 of `ValidationPipe`.
   * `'class-validator'` hands the errors to the `ValidationPipe` that would have read the parameter.
   */
  readonly errorFormat?: 'detail' | 'nest' | 'class-validator';
  /** Includes the rejected value in each error detail. */
  readonly includeInput?: boolean;
  /** Creates the exception for an invalid request. It may be async. `details` is safe to pass to `JSON.stringify`. */
  readonly exceptionFactory?: (details: ErrorDetails[], error: ValidationError) => unknown;
  /** Overrides the `strict` setting of every model in the request. */
  readonly strict?: boolean;
  /** Overrides the `extra` setting of every model in the request. */
  readonly extra?: 'ignore' | 'allow' | 'forbid';
  /** Messages by error code, such as a locale. A function chooses them for each HTTP or GraphQL request. */
  readonly messages?: Messages | { choose(request: Request): Messages | undefined }['choose'];
}

/** The request properties that Express and Fastify have in common. */
export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly params: Readonly<Record<string, unknown>>;
  readonly query: Readonly<Record<string, unknown>>;
  readonly body?: unknown;
}

/** Looks up providers in any module of the application. */
export interface Injector {
  /** Returns a singleton provider. */
  get<Provider>(token: Type<Provider> | Abstract<Provider> | string | symbol): Provider;
  /** Resolves a request-scoped or transient provider for the current request. */
  resolve<Provider>(token: Type<Provider> | Abstract<Provider> | string | symbol): Promise<Provider>;
}

/** The argument of the `context` option. */
export interface ContextSource<Request = HttpRequest> {
  /** The HTTP request, also under GraphQL, or `undefined` for a message of a microservice or gateway. */
  readonly request: Request | undefined;
  readonly injector: Injector;
  readonly execution: ExecutionContext;
}

/** Options of `ModelithModule`. `Request` is the type of the application's requests. */
export interface ModelithOptions<Request = HttpRequest> extends ModelPipeOptions<Request> {
  /** Messages by error code, such as a locale. A function chooses them for each HTTP or GraphQL request. */
  readonly messages?: Messages | (MessagesFunction<Request> & MessagesFunction<never>);
  /** Builds `info.context`, once per request and after the guards. It may return a promise. */
  readonly context?: (source: ContextSource<Request>) => unknown;
  /** What to do at start-up about parameters that will not be validated. Defaults to `'warn'`. */
  readonly erasedTypes?: 'warn' | 'error' | 'ignore';
  /** The limit in bytes for a multipart body that the module reads itself, in memory. Defaults to 10 MiB. */
  readonly maxUploadSize?: number;
}

type Rules<Options> = { readonly [Name in keyof Options]-?: OptionRule };

export const pipeRules: Rules<ModelPipeOptions> = {
  errorFormat: oneOf('detail', 'nest', 'class-validator'),
  includeInput: booleanRule,
  exceptionFactory: functionRule,
  strict: booleanRule,
  extra: oneOf('ignore', 'allow', 'forbid'),
  messages: [(value) => typeof value === 'function' || isObject(value), 'an object or a function'],
};

export const moduleRules: Rules<ModelithOptions> = {
  ...pipeRules,
  context: functionRule,
  maxUploadSize: [(value) => typeof value === 'number' && value > 0, 'a positive number of bytes'],
  erasedTypes: oneOf('warn', 'error', 'ignore'),
};

/** Checks options against their rules. The copy it returns has no `undefined` values, so it is safe to spread. */
export function readOptions<Options extends object>(owner: string, options: Options, rules: Rules<Options>): Options {
  checkOptions(owner, options ?? null, rules);
  const entries = Object.keys(rules).map((name) => [name, options[name as keyof Options]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Options;
}

/**
 * Overrides `outer` with `own`. An `errorFormat` in `own` also cancels an `exceptionFactory` in `outer`, which would
 * otherwise take precedence over it.
 */
export const mergeOptions = (outer: ModelPipeOptions, own: ModelPipeOptions): ModelPipeOptions => ({
  ...outer,
  ...(own.errorFormat !== undefined && { exceptionFactory: undefined }),
  ...own,
});
