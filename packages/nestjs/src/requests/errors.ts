import { BadRequestException, type ExceptionFilter, UnprocessableEntityException } from '@nestjs/common';
import { type ErrorDetails, t, type TypeLike, type ValidationError } from 'modelith';
import { type Observable, throwError } from 'rxjs';
import type { ModelPipeOptions } from '../options';

/**
 * The exception for an invalid microservice message. `reply` is sent back to the sender. It stands in for
 * `RpcException`, which would make @nestjs/microservices a dependency.
 */
export class InvalidPayload extends Error {
  constructor(readonly reply: object) {
    super('The payload is invalid.');
  }
}

/** Sends the reply of an `InvalidPayload`, the way Nest sends the error of an `RpcException`. */
export class InvalidPayloadFilter implements ExceptionFilter {
  catch({ reply }: InvalidPayload): Observable<never> {
    return throwError(() => reply);
  }
}

/** Formats an error as `lines.0.sku: message`. Like Nest's `ValidationPipe`, it leaves the source (`body`) out. */
const formatNestMessage = ({ loc, msg }: ErrorDetails): string =>
  `${(loc.length > 1 ? loc.slice(1) : loc).join('.')}: ${msg}`;

/** Creates the exception for an invalid request. Each location in `error` must start with a source, such as `body`. */
export function createException(error: ValidationError, options: ModelPipeOptions, isMessage: boolean): unknown {
  const details = JSON.parse(error.json({ includeInput: options.includeInput === true })) as ErrorDetails[];
  if (options.exceptionFactory !== undefined) return options.exceptionFactory(details, error);
  const exception =
    options.errorFormat === 'nest'
      ? new BadRequestException(details.map(formatNestMessage))
      : new UnprocessableEntityException({ detail: details, ...(error.truncated && { truncated: true }) });
  return isMessage ? new InvalidPayload({ status: 'error', ...(exception.getResponse() as object) }) : exception;
}

/** Returns the status and body type of the error response, for OpenAPI. With an `exceptionFactory` they are unknown. */
export type ErrorResponses = (options: ModelPipeOptions) => { status: number; type: TypeLike } | undefined;

/** Call this once per OpenAPI document. Routes then share the same type objects, so each type becomes one component. */
export function createErrorResponses(): ErrorResponses {
  const detail = t.object(
    {
      type: t.string(),
      loc: t.array(t.union([t.string(), t.int()])),
      msg: t.string(),
      input: t.optional(t.any()),
      ctx: t.optional(t.record(t.string(), t.any())),
    },
    { name: 'ValidationErrorDetail' },
  );
  const formats = {
    detail: {
      status: 422,
      type: t.object({ detail: t.array(detail), truncated: t.optional(t.boolean()) }, { name: 'HTTPValidationError' }),
    },
    nest: {
      status: 400,
      type: t.object(
        { message: t.array(t.string()), error: t.string(), statusCode: t.int() },
        { name: 'BadRequestError' },
      ),
    },
  };
  return ({ errorFormat = 'detail', exceptionFactory }) => (exceptionFactory ? undefined : formats[errorFormat]);
}
