import { Catch, type ExecutionContext } from '@nestjs/common';
import type { Application } from '../application/application';
import { isUnbridgedModel } from '../base/model-classes';
import {
  FILTERS,
  getMetadata,
  getMetadataList,
  INTERCEPTORS,
  PARAMETER_TYPES,
  ROUTE_ARGUMENTS,
  type RouteArgument,
} from '../metadata/nest';
import { isValidationPipe } from '../metadata/pipes';
import { customArgument } from '../metadata/sample';
import { inputKeysOf } from '../requests/input-keys';
import type { Parameter } from '../requests/parameter';
import { isModelPipe } from '../requests/pipe';
import {
  InvalidMessage,
  InvalidMessageFilter,
  InvalidPayload,
  InvalidPayloadFilter,
} from '../requests/transport-errors';
import { isRouteInterceptor, RouteInterceptor } from '../responses/interceptor';
import { BoundPipe, FollowingPipe } from './pipes';
import { type Argument, parametersOf, type Route, withOriginal } from './route';

/**
 * Returns a parameter's pipes with a `BoundPipe` in place of its `ModelPipe`. Without one, validation runs first in a
 * controller. In a gateway or resolver it runs last, because a pipe there often parses the message or looks up an ID.
 */
function bindPipes(pipes: readonly unknown[], pipe: BoundPipe, { transport }: Route): unknown[] {
  const position = pipes.findIndex(isModelPipe);
  if (position >= 0) return pipes.map((other, index) => (index === position ? pipe : other));
  return transport === 'ws' || transport === 'graphql' ? [...pipes, pipe] : [pipe, ...pipes];
}

/** Returns a parameter's pipes with a `FollowingPipe`, which runs after its `ValidationPipe` if it has one. */
function followPipes(pipes: readonly unknown[], pipe: FollowingPipe, route: Route): unknown[] {
  const position = pipes.findLastIndex(isValidationPipe);
  return position < 0 ? bindPipes(pipes, pipe, route) : pipes.toSpliced(position + 1, 0, pipe);
}

function readGraphqlArgument(name: string | undefined, execution: ExecutionContext): unknown {
  const args = execution.getArgByIndex<Record<string, unknown>>(1);
  if (name === undefined) return args;
  return Object.hasOwn(args, name) ? args[name] : undefined;
}

/**
 * Turns an `@Args()` parameter into a custom one that reads the same value, because `ValidationPipe` skips those.
 * Replacing its emitted type, as for controllers, would break the GraphQL schema, which is built from that type.
 */
const asCustomArgument = ({ index, name }: Parameter): [string, RouteArgument] =>
  customArgument(index, (execution) => readGraphqlArgument(name, execution));

/** Returns the entry of a parameter in the rewritten `ROUTE_ARGUMENTS`. */
function bindArgument(argument: Argument, route: Route, application: Application): [string, RouteArgument] {
  const { key, declared, parameter, following } = argument;
  if (following !== undefined) {
    const pipes = followPipes(declared.pipes, new FollowingPipe(following, application, route.handler), route);
    return [key, withOriginal([key, declared], { ...declared, pipes })];
  }
  if (parameter === undefined) return [key, { ...declared }];
  const pipes = bindPipes(declared.pipes, new BoundPipe(parameter, application, route.handler), route);
  const [boundKey, bound] = parameter.source === 'args' ? asCustomArgument(parameter) : [key, declared];
  return [boundKey, withOriginal([key, declared], { ...bound, pipes })];
}

function bindParameters(route: Route, application: Application): void {
  const { controller, key } = route;
  const args = route.args.map((argument) => bindArgument(argument, route, application));
  // Decorators are applied to the last parameter first. That order decides which error wins, and Swagger's order.
  if (route.args.some(({ following }) => following !== undefined)) args.reverse();
  Reflect.defineMetadata(ROUTE_ARGUMENTS, Object.fromEntries(args), controller, key);
  if (route.transport === 'graphql') return;

  // Report validated parameters as `Object`, which Nest's `ValidationPipe` skips. With `whitelist`, that pipe would
  // otherwise remove every field from a model.
  const bound = route.args
    .filter(({ parameter, following }) => parameter !== undefined || isUnbridgedModel(following?.type))
    .map(({ declared }) => declared.index);
  const types = route.types.map((type, index) => (bound.includes(index) ? Object : type));
  Reflect.defineMetadata(PARAMETER_TYPES, withOriginal(route.types, types), controller.prototype as object, key);
}

/** Nest tries filters from last to first. This one goes first in the list, so that the user's own take precedence. */
function addFallbackFilter(target: object, filter: object): void {
  const others = getMetadata<object[]>(FILTERS, target)?.filter((other) => other.constructor !== filter.constructor);
  Reflect.defineMetadata(FILTERS, [filter, ...(others ?? [])], target);
}

/** Without a filter, microservices and gateways answer an unknown exception with "Internal server error". */
function bindErrorReplies({ transport, controller, handler }: Route): void {
  if (transport === 'rpc') {
    Catch(InvalidPayload)(InvalidPayloadFilter);
    addFallbackFilter(handler, new InvalidPayloadFilter());
  } else if (transport === 'ws') {
    Catch(InvalidMessage)(InvalidMessageFilter);
    addFallbackFilter(controller, new InvalidMessageFilter());
  }
}

const readsIndexes = (parameter: Parameter): boolean =>
  parameter.transport === 'http' &&
  parameter.source === 'body' &&
  [...inputKeysOf(parameter).values()].some(({ hasPositions }) => hasPositions);

/**
 * Adds pipes and an interceptor to a route by rewriting its metadata. It must run before Nest builds its router.
 *
 * A global pipe and interceptor would not work, for three reasons. A global pipe cannot see a parameter's own pipes.
 * The microservices of a hybrid application do not inherit global ones. And an interceptor such as
 * `ClassSerializerInterceptor` could receive a returned model first and expose its excluded fields.
 */
export function bindRoute(route: Route, application: Application): void {
  const { handler } = route;
  const parameters = route.args.flatMap(({ parameter, following }) => parameter ?? following ?? []);
  if (parameters.length > 0) bindParameters(route, application);
  else if (route.transport === 'graphql') return;
  bindErrorReplies(route);
  const others = getMetadata<unknown[]>(INTERCEPTORS, handler)?.filter((other) => !isRouteInterceptor(other));
  // `FileInterceptor` creates a class for each use, so any other interceptor may be one.
  const mayRunMulter = getMetadataList(INTERCEPTORS, route.controller, handler).some(
    (other) => !isRouteInterceptor(other),
  );
  if (mayRunMulter && parametersOf(route).some(readsIndexes)) application.handlersWithIndexes.add(handler);
  const interceptor = new RouteInterceptor(route.key, { application, handler, parameters });
  Reflect.defineMetadata(INTERCEPTORS, [...(others ?? []), interceptor], handler);
}
