import { type ExecutionContext, StreamableFile, type Type } from '@nestjs/common';
import { type ValidateOptions, ValidationError } from 'modelith';
import { formatLocation } from 'modelith/core';
import type { Application } from '../application/application';
import { isObject } from '../base/objects';
import {
  ARGUMENT_KIND,
  INTERCEPTORS,
  argumentKindOf,
  getMetadataList,
  getMetadata,
  NON_BODY_RESULT_KEYS,
  PASSTHROUGH,
  ROUTE_ARGUMENTS,
  type RouteArguments,
} from '../metadata/nest';
import type { RequestState } from '../application/request-state';
import { dumpModels, containsModel, dumpModelsJson } from './dump-models';
import { type DeclaredResponse, RESPONSE_MODEL } from './declared-response';

/** The response properties that Express and Fastify have in common. */
interface HttpResponse {
  readonly statusCode: number;
  readonly headersSent?: boolean;
  readonly sent?: boolean;
  getHeader(name: string): unknown;
}

/**
 * Results are often database rows or entities, which use field names and may have properties the client must not see.
 */
const RESULT_OPTIONS: ValidateOptions = { fromAttributes: true, byName: true, extra: 'ignore' };

function isStream(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (value instanceof StreamableFile || value instanceof Uint8Array || value instanceof Response) return true;
  return typeof value.pipe === 'function' || Symbol.asyncIterator in value;
}

function cannotHaveBody({ statusCode, headersSent, sent }: HttpResponse): boolean {
  return (
    headersSent === true || sent === true || [204, 205].includes(statusCode) || (statusCode >= 300 && statusCode < 400)
  );
}

function writesOwnResponse(controller: Type, key: string | symbol): boolean {
  const kinds = Object.keys(getMetadata<RouteArguments>(ROUTE_ARGUMENTS, controller, key) ?? {}).map(argumentKindOf);
  const takesResponse = kinds.includes(ARGUMENT_KIND.response) || kinds.includes(ARGUMENT_KIND.next);
  return takesResponse && getMetadata(PASSTHROUGH, controller, key) !== true;
}

/**
 * Validates the results of one handler against its `@ResponseModel()`, if it has one, and serializes the models in
 * them.
 */
export class ResponseWriter {
  /** False for redirects, templates, server-sent events and handlers that write to `@Res()` themselves. */
  readonly handlesResult: boolean;
  readonly #label: string;
  readonly #declared: DeclaredResponse | undefined;
  readonly #hasOtherInterceptors: boolean;

  constructor(execution: ExecutionContext, key: string | symbol) {
    const [controller, handler] = [execution.getClass(), execution.getHandler()];
    // The check is for HTTP only: other transports reuse the numbers of `@Res()` and `@Next()` for other decorators.
    this.handlesResult =
      execution.getType() !== 'http' ||
      (!writesOwnResponse(controller, key) && NON_BODY_RESULT_KEYS.every((name) => !getMetadata(name, handler)));
    this.#label = `${controller.name}.${String(key)}`;
    this.#declared = getMetadata(RESPONSE_MODEL, handler);
    this.#hasOtherInterceptors = getMetadataList(INTERCEPTORS, controller, handler).length > 1;
  }

  /** Whether `writeAsync` must be used, because of the `context` option or an async check in the response type. */
  needsAsync(state: RequestState | undefined): boolean {
    return state?.application.options.context !== undefined || this.#declared?.adapter.hasAsyncChecks === true;
  }

  write(result: unknown, execution: ExecutionContext, state: RequestState | undefined): unknown {
    if (this.#passesThrough(result, execution)) return result;
    let value = result;
    try {
      if (this.#declared !== undefined) value = this.#declared.adapter.validate(result, RESULT_OPTIONS);
    } catch (error) {
      throw this.#toServerError(error);
    }
    return this.#serialize(value, execution, state?.application, undefined);
  }

  async writeAsync(result: unknown, execution: ExecutionContext, state: RequestState | undefined): Promise<unknown> {
    if (this.#passesThrough(result, execution)) return result;
    // Return early, so that the `context` option is not called for a response without models.
    if (this.#declared === undefined && !containsModel(result)) return result;
    const context = await state?.context;
    let value = result;
    try {
      if (this.#declared !== undefined)
        value = await this.#declared.adapter.validateAsync(result, { ...RESULT_OPTIONS, context });
    } catch (error) {
      throw this.#toServerError(error);
    }
    return this.#serialize(value, execution, state?.application, context);
  }

  #passesThrough(result: unknown, execution: ExecutionContext): boolean {
    if (isStream(result)) return true;
    return !isObject(result) && execution.getType() === 'http' && cannotHaveBody(execution.getArgByIndex(1));
  }

  /**
   * An invalid response is the server's fault. Nest logs a plain `Error` and responds with a generic 500. The message
   * leaves out the values, which may be private.
   */
  #toServerError(error: unknown): unknown {
    if (!(error instanceof ValidationError)) return error;
    const lines = error
      .errors()
      .map(({ loc, msg, type }) => `\n  ${formatLocation(['response', ...loc])}: ${msg} [${type}]`);
    return new Error(`${this.#label} returned a value that does not match its @ResponseModel():${lines.join('')}`);
  }

  /**
   * Returns JSON text where possible, which is faster. Other interceptors and microservice transports expect plain
   * data, so they get that instead.
   */
  #serialize(
    value: unknown,
    execution: ExecutionContext,
    application: Application | undefined,
    context: unknown,
  ): unknown {
    const declared = this.#declared;
    const options = { byAlias: true, context, ...declared?.options };
    const canSendText =
      application?.hasGlobalInterceptors === false && !this.#hasOtherInterceptors && execution.getType() === 'http';
    let text: string | undefined;
    if (canSendText && value !== undefined)
      text = declared?.adapter.dumpJson(value, options) ?? dumpModelsJson(value, options);
    if (text === undefined) {
      const dataOptions = { ...options, mode: 'json' } as const;
      return declared === undefined ? dumpModels(value, dataOptions) : declared.adapter.dump(value, dataOptions);
    }
    const response = execution.getArgByIndex<HttpResponse>(1);
    if (response.getHeader('content-type') === undefined)
      application!.setHeader(response, 'Content-Type', 'application/json; charset=utf-8');
    return text;
  }
}
