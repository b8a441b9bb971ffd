import { type ExecutionContext, StreamableFile } from '@nestjs/common';
import { type TypeAdapter, type ValidateOptions, ValidationError } from 'modelith';
import { formatLocation, SchemaValidator } from 'modelith/core';
import { isObject } from '#shared';
import type { Application } from '../application/application';
import { grpcSerializerOf } from '../base/grpc';
import {
  getMetadata,
  getMetadataList,
  INTERCEPTORS,
  isGrpcMethod,
  REDIRECT,
  RENDER,
  serializeOptionsOf,
  SSE,
  writesOwnResponse,
} from '../metadata/nest';
import type { RequestState } from '../application/request-state';
import { containsModels, dumpEventModels, dumpModels, dumpModelsJson } from './dump-models';
import { type DeclaredResponse, RESPONSE_MODEL, type ResponseModelOptions } from './declared-response';
import { relaxHiddenFields } from './hidden-fields';
import { LeftoverExclusions } from './leftover-exclusions';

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
const RESULT_OPTIONS: ValidateOptions = { fromAttributes: true, fromValues: true, byName: true, extra: 'ignore' };

function isStream(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (value instanceof StreamableFile || value instanceof Uint8Array || value instanceof Response) return true;
  return typeof Reflect.get(value, 'pipe') === 'function' || Symbol.asyncIterator in value;
}

function cannotHaveBody({ statusCode, headersSent, sent }: HttpResponse): boolean {
  return (
    headersSent === true || sent === true || [204, 205].includes(statusCode) || (statusCode >= 300 && statusCode < 400)
  );
}

/**
 * Validates the results of one handler against its `@ResponseModel()`, if it has one, and serializes the models in
 * them.
 */
export class ResponseWriter {
  /**
   * False for redirects, templates and handlers that write to `@Res()` themselves. Also false for
   * GraphQL resolvers, because GraphQL reads the fields from the instance.
   */
  readonly handlesResult: boolean;
  readonly #label: string;
  readonly #declared: DeclaredResponse | undefined;
  readonly #validator: Pick<TypeAdapter, 'validate' | 'validateAsync'> | undefined;
  readonly #dumpOptions: ResponseModelOptions;
  readonly #exclusions: LeftoverExclusions;
  /** Whether the results are the events of a gateway, or server-sent events. */
  readonly #sendsEvents: boolean;
  readonly #isGrpc: boolean;
  /** Whether JSON text may be returned, as far as the route is concerned. */
  readonly #allowsText: boolean;

  constructor(execution: ExecutionContext, key: string | symbol) {
    const [controller, handler] = [execution.getClass(), execution.getHandler()];
    this.#label = `${controller.name}.${String(key)}`;
    const transport = execution.getType<string>();
    // A stream can mix events of several types, so `@ResponseModel()` does not apply to it.
    const isEventStream = transport === 'http' && getMetadata(SSE, handler) === true;
    const declared = isEventStream ? undefined : getMetadata<DeclaredResponse>(RESPONSE_MODEL, handler);
    this.#declared = declared;
    this.#sendsEvents = isEventStream || transport === 'ws';
    this.#isGrpc = isGrpcMethod(handler);
    // Other transports reuse the numbers of `@Res()` and `@Next()` for other decorators, so only HTTP is checked.
    this.handlesResult =
      transport === 'http'
        ? !writesOwnResponse(controller, key) && !getMetadata(REDIRECT, handler) && !getMetadata(RENDER, handler)
        : transport !== 'graphql' || declared !== undefined;
    this.#dumpOptions = {
      // An event follows each model's `serializeByAlias`, so that a returned model looks like an emitted one.
      byAlias: this.#sendsEvents ? undefined : true,
      groups: serializeOptionsOf(controller, handler)?.groups,
      ...declared?.options,
    };
    this.#exclusions = new LeftoverExclusions(this.#dumpOptions.groups);
    const relaxed = declared && relaxHiddenFields(declared.adapter.coreSchema, this.#dumpOptions);
    this.#validator = relaxed === undefined ? declared?.adapter : new SchemaValidator(relaxed);
    const hasOtherInterceptors = getMetadataList(INTERCEPTORS, controller, handler).length > 1;
    this.#allowsText = transport === 'http' && !isEventStream && !hasOtherInterceptors;
  }

  /** Whether `writeAsync` must be used, because of the `context` option or an async check in the response type. */
  needsAsync(state: RequestState | undefined): boolean {
    return state?.application.options.context !== undefined || this.#declared?.adapter.hasAsyncChecks === true;
  }

  write(result: unknown, execution: ExecutionContext, state: RequestState | undefined): unknown {
    if (this.#passesThrough(result, execution)) return result;
    let value = result;
    try {
      if (this.#validator !== undefined) value = this.#validator.validate(result, RESULT_OPTIONS);
    } catch (error) {
      throw this.#toServerError(error);
    }
    return this.#serialize(value, execution, state?.application, undefined);
  }

  async writeAsync(result: unknown, execution: ExecutionContext, state: RequestState | undefined): Promise<unknown> {
    if (this.#passesThrough(result, execution)) return result;
    // Return early, so that the `context` option is not called for a response without models.
    if (this.#declared === undefined && !containsModels(result)) return result;
    const context = await state?.context;
    let value = result;
    try {
      if (this.#validator !== undefined)
        value = await this.#validator.validateAsync(result, { ...RESULT_OPTIONS, context });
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
    const options = { context, ...this.#dumpOptions };
    const optionsFor = (dumped: unknown): ResponseModelOptions => this.#exclusions.addTo(options, dumped);
    const canSendText = this.#allowsText && application?.hasGlobalInterceptors === false;
    let text: string | undefined;
    if (canSendText && value !== undefined)
      text = declared?.adapter.dumpJson(value, optionsFor(value)) ?? dumpModelsJson(value, optionsFor);
    if (text === undefined) {
      const dump = (dumped: unknown, adapter: TypeAdapter): unknown => {
        const dataOptions = { ...optionsFor(dumped), mode: 'json' } as const;
        return this.#isGrpc ? grpcSerializerOf(adapter).dump(dumped, dataOptions) : adapter.dump(dumped, dataOptions);
      };
      if (declared !== undefined) return dump(value, declared.adapter);
      return this.#sendsEvents ? dumpEventModels(value, dump) : dumpModels(value, dump);
    }
    const response = execution.getArgByIndex<HttpResponse>(1);
    if (response.getHeader('content-type') === undefined)
      application!.setHeader(response, 'Content-Type', 'application/json; charset=utf-8');
    return text;
  }
}
