import { type ExecutionContext, StreamableFile, type Type } from '@nestjs/common';
import { type Class, type TypeAdapter, UsageError, type ValidateOptions, ValidationError } from 'modelith';
import { formatLocation, SchemaValidator } from 'modelith/core';
import type { Application } from '../application/application';
import { ancestorsOf } from '../base/model-classes';
import { isObject } from '../base/objects';
import { modelsIn } from '../base/schemas';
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
  serializeOptionsOf,
} from '../metadata/nest';
import type { RequestState } from '../application/request-state';
import { dumpModels, modelClassesIn, dumpModelsJson } from './dump-models';
import { type DeclaredResponse, RESPONSE_MODEL, type ResponseModelOptions } from './declared-response';
import { relaxHiddenFields } from './hidden-fields';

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

/** Throws if a result holds a model that the start-up audit has blocked, or one that extends or nests such a model. */
function assertNotBlocked(result: unknown, blockedModels: ReadonlyMap<Class, string>): void {
  if (blockedModels.size === 0) return;
  for (const model of [...modelClassesIn(result)].flatMap(modelsIn).flatMap(ancestorsOf)) {
    const explanation = blockedModels.get(model);
    if (explanation !== undefined) throw new UsageError('erased-parameter-type', explanation);
  }
}

/**
 * Validates the results of one handler against its `@ResponseModel()`, if it has one, and serializes the models in
 * them.
 */
export class ResponseWriter {
  /**
   * False for redirects, templates, server-sent events and handlers that write to `@Res()` themselves. Also false for
   * GraphQL resolvers, because GraphQL reads the fields from the instance.
   */
  readonly handlesResult: boolean;
  readonly #label: string;
  readonly #declared: DeclaredResponse | undefined;
  readonly #validator: Pick<TypeAdapter, 'validate' | 'validateAsync'> | undefined;
  readonly #dumpOptions: ResponseModelOptions;
  readonly #hasOtherInterceptors: boolean;

  constructor(execution: ExecutionContext, key: string | symbol) {
    const [controller, handler] = [execution.getClass(), execution.getHandler()];
    this.#label = `${controller.name}.${String(key)}`;
    const declared = (this.#declared = getMetadata<DeclaredResponse>(RESPONSE_MODEL, handler));
    const transport = execution.getType<string>();
    // Other transports reuse the numbers of `@Res()` and `@Next()` for other decorators, so only HTTP is checked.
    this.handlesResult =
      transport === 'http'
        ? !writesOwnResponse(controller, key) && NON_BODY_RESULT_KEYS.every((name) => !getMetadata(name, handler))
        : transport !== 'graphql' || declared !== undefined;
    this.#dumpOptions = {
      // A gateway follows each model's `serializeByAlias`, so that a returned model looks like an emitted one.
      byAlias: transport === 'ws' ? undefined : true,
      groups: serializeOptionsOf(controller, handler)?.groups,
      ...declared?.options,
    };
    const relaxed = declared && relaxHiddenFields(declared.adapter.coreSchema, this.#dumpOptions);
    this.#validator = relaxed === undefined ? declared?.adapter : new SchemaValidator(relaxed);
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
      if (this.#validator !== undefined) value = this.#validator.validate(result, RESULT_OPTIONS);
    } catch (error) {
      throw this.#toServerError(error);
    }
    return this.#serialize(value, execution, state?.application, undefined);
  }

  async writeAsync(result: unknown, execution: ExecutionContext, state: RequestState | undefined): Promise<unknown> {
    if (this.#passesThrough(result, execution)) return result;
    // Return early, so that the `context` option is not called for a response without models.
    if (this.#declared === undefined && modelClassesIn(result).size === 0) return result;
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
    if (declared === undefined && application !== undefined) assertNotBlocked(value, application.blockedModels);
    const options = { context, ...this.#dumpOptions };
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
