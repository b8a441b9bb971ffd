// Turns the HTTP exception for invalid input into the error that a microservice, a gateway or GraphQL sends.
// `RpcException`, `WsException` and `GraphQLError` are not used, because each would add a dependency.
import type { ArgumentsHost, ExceptionFilter, HttpException } from '@nestjs/common';
import { type Observable, throwError } from 'rxjs';

export const replyFor = (exception: HttpException): object => ({
  status: 'error',
  ...(exception.getResponse() as object),
});

/** The gRPC status `INVALID_ARGUMENT`. */
export const grpcStatusFor = (messages: readonly string[]): object => ({ code: 3, message: messages.join('; ') });

/** The exception for an invalid microservice message. `reply` is sent back to the sender. */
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

const GATEWAY_EXCEPTION = Symbol.for('modelith.nestjs.gatewayException');

/**
 * Marks an exception for `InvalidMessageFilter`. It stays an `HttpException`, because gateways often have a filter
 * for the `HttpException` that `ValidationPipe` throws, and that filter should keep working.
 */
export const asGatewayException = (exception: HttpException): HttpException =>
  Object.defineProperty(exception, GATEWAY_EXCEPTION, { value: true });

/** Passed to `@Catch()`, which tests with `instanceof`, to match the exceptions marked by `asGatewayException`. */
export class InvalidMessage {
  static [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && GATEWAY_EXCEPTION in value;
  }
}

/** A client of socket.io or of the `ws` package. */
interface GatewayClient {
  readonly readyState?: unknown;
  emit(event: string, data: unknown): void;
  send(text: string): void;
}

/** Sends an invalid gateway message's errors as the event `exception`, as Nest does for a `WsException`. */
export class InvalidMessageFilter implements ExceptionFilter {
  catch(exception: HttpException, host: ArgumentsHost): void {
    const client = host.switchToWs().getClient<GatewayClient>();
    const data = { message: 'The message is invalid.', ...replyFor(exception) };
    // `emit` on a `ws` client only triggers local listeners, so the event is sent in the format of Nest's `WsAdapter`.
    if (typeof client.readyState === 'number') client.send(JSON.stringify({ event: 'exception', data }));
    else client.emit('exception', data);
  }
}

/** Adds the `message` and `extensions` that graphql-js copies from a thrown error into the response. */
export function asGraphqlException(exception: HttpException, messages: readonly string[]): HttpException {
  const response = exception.getResponse() as object;
  // Apollo's driver formats a `BadRequestException` itself, exactly as it does for Nest's `ValidationPipe`.
  if ('statusCode' in response)
    return Object.assign(exception, { extensions: { code: 'BAD_REQUEST', originalError: response } });
  const message = `Invalid arguments: ${messages.join('; ')}`;
  return Object.assign(exception, { message, extensions: { code: 'BAD_USER_INPUT', ...response } });
}
