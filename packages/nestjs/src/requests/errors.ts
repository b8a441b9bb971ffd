import { BadRequestException, type HttpException, UnprocessableEntityException } from '@nestjs/common';
import { type ErrorDetails, ValidationError } from 'modelith';
import type { Application } from '../application/application';
import type { ModelPipeOptions } from '../options';
import { toPipeException } from './class-validator-errors';
import type { Parameter } from './parameter';
import { asGatewayException, asGraphqlException, grpcStatusFor, InvalidPayload, replyFor } from './transport-errors';

/** The result of a parameter that failed validation. */
export class Failure {
  /** Each location in `error` starts with the parameter's source, such as `body`. */
  constructor(
    readonly parameter: Parameter,
    readonly options: ModelPipeOptions,
    readonly error: ValidationError,
    readonly application: Application | undefined,
  ) {}
}

/** Formats an error as `lines.0.sku: message`. Like Nest's `ValidationPipe`, it leaves the source (`body`) out. */
const formatNestMessage = ({ loc, msg }: ErrorDetails): string =>
  `${(loc.length > 1 ? loc.slice(1) : loc).join('.')}: ${msg}`;

const detailsOf = ({ error, options }: Failure): ErrorDetails[] =>
  JSON.parse(error.json({ includeInput: options.includeInput === true })) as ErrorDetails[];

function mergeErrors(errors: readonly ValidationError[]): ValidationError {
  if (errors.length === 1) return errors[0]!;
  const details = errors.flatMap((error) => error.errors());
  return new ValidationError('The request', details, { truncated: errors.some(({ truncated }) => truncated) });
}

/** Creates one exception for all failed parameters of a request. The options of the first decide its format. */
function createException(failures: readonly Failure[]): unknown {
  const { options, parameter } = failures[0]!;
  const details = failures.flatMap(detailsOf);
  const error = mergeErrors(failures.map((failure) => failure.error));
  if (options.exceptionFactory !== undefined) return options.exceptionFactory(details, error);
  if (options.errorFormat === 'class-validator') {
    // `ValidationPipe` reports one parameter, and Nest starts with the last.
    const last = failures.at(-1)!;
    return toPipeException(last.error.errors(), last.application?.findValidationPipe(last.parameter.pipes));
  }
  const exception: HttpException =
    options.errorFormat === 'nest'
      ? new BadRequestException(details.map(formatNestMessage))
      : new UnprocessableEntityException({ detail: details, ...(error.truncated && { truncated: true }) });
  switch (parameter.transport) {
    // A `ModelPipe` in `@UsePipes()` does not know its transport, so what it throws may be for a gateway.
    case 'http':
    case 'ws':
      return asGatewayException(exception);
    case 'rpc':
      return new InvalidPayload(parameter.isGrpc ? grpcStatusFor(details.map(formatNestMessage)) : replyFor(exception));
    case 'graphql':
      return asGraphqlException(exception, details.map(formatNestMessage));
  }
}

/** Throws the exception for an invalid request. With an async `exceptionFactory`, it returns a rejected promise. */
export function throwException(failures: readonly Failure[]): Promise<never> {
  const exception = createException(failures);
  if (!(exception instanceof Promise)) throw exception;
  return exception.then((resolved) => {
    throw resolved;
  });
}
