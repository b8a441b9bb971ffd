import { Catch, type PipeTransform } from '@nestjs/common';
import type { Application } from '../application/application';
import { mergeOptions, type ModelPipeOptions } from '../options';
import { InvalidPayload, InvalidPayloadFilter } from '../requests/errors';
import type { Parameter } from '../requests/parameter';
import { isModelPipe } from '../requests/pipe';
import { ParameterValidator } from '../requests/parameter-validator';
import { currentRequest } from '../application/request-state';
import { isRouteInterceptor, RouteInterceptor } from '../responses/interceptor';
import {
  FILTERS,
  INTERCEPTORS,
  getMetadata,
  PARAMETER_TYPES,
  ROUTE_ARGUMENTS,
  type RouteArgument,
} from '../metadata/nest';
import { type Argument, parametersOf, withOriginal, type Route } from './route';

/** The pipe that the module adds to a parameter. Unlike `ModelPipe`, it knows the module's options and the request. */
class BoundPipe implements PipeTransform {
  readonly #validator: ParameterValidator;
  readonly #options: ModelPipeOptions;

  constructor(parameter: Parameter, options: ModelPipeOptions) {
    this.#validator = new ParameterValidator(parameter);
    this.#options = mergeOptions(options, parameter.options);
  }

  transform(value: unknown): unknown {
    const state = currentRequest.getStore();
    if (state === undefined) return this.#validator.validate(value, this.#options);
    return this.#validator.validate(
      value,
      mergeOptions(state.application.options, this.#validator.parameter.options),
      state,
    );
  }
}

/** Adds a `BoundPipe` to a parameter. It replaces a `ModelPipe` if there is one, and otherwise runs first. */
function bindArgument({ declared, parameter }: Argument, application: Application): RouteArgument {
  if (parameter === undefined) return { ...declared };
  const pipes = [...declared.pipes];
  const position = pipes.findIndex(isModelPipe);
  pipes.splice(Math.max(position, 0), position < 0 ? 0 : 1, new BoundPipe(parameter, application.options));
  return withOriginal(declared, { ...declared, pipes });
}

function bindParameters(route: Route, application: Application): void {
  const { controller, key } = route;
  const args = route.args.map((argument) => [argument.key, bindArgument(argument, application)]);
  Reflect.defineMetadata(ROUTE_ARGUMENTS, Object.fromEntries(args), controller, key);

  // Report validated parameters as `Object`, which Nest's `ValidationPipe` skips. With `whitelist`, that pipe would
  // otherwise remove every field from a model.
  const bound = route.args.filter(({ parameter }) => parameter !== undefined).map(({ declared }) => declared.index);
  const types = route.types.map((type, index) => (bound.includes(index) ? Object : type));
  Reflect.defineMetadata(PARAMETER_TYPES, withOriginal(route.types, types), controller.prototype as object, key);
}

/**
 * Nest tries filters from last to first. This one goes first in the list, so that the handler's own take precedence.
 */
function addInvalidPayloadFilter({ handler }: Route): void {
  Catch(InvalidPayload)(InvalidPayloadFilter);
  const others = getMetadata<unknown[]>(FILTERS, handler)?.filter(
    (filter) => !(filter instanceof InvalidPayloadFilter),
  );
  Reflect.defineMetadata(FILTERS, [new InvalidPayloadFilter(), ...(others ?? [])], handler);
}

/**
 * Adds pipes and an interceptor to a route by rewriting its metadata. It must run before Nest builds its router.
 *
 * A global pipe and interceptor would not work, for three reasons. A global pipe cannot see a parameter's own pipes.
 * The microservices of a hybrid application do not inherit global ones. And an interceptor such as
 * `ClassSerializerInterceptor` could receive a returned model first and expose its excluded fields.
 */
export function bindRoute(route: Route, application: Application): void {
  const hasParameters = parametersOf(route).length > 0;
  if (hasParameters) bindParameters(route, application);
  if (hasParameters && route.isMessage) addInvalidPayloadFilter(route);
  const others = getMetadata<unknown[]>(INTERCEPTORS, route.handler)?.filter((other) => !isRouteInterceptor(other));
  const interceptor = new RouteInterceptor(route.key, application, hasParameters);
  Reflect.defineMetadata(INTERCEPTORS, [...(others ?? []), interceptor], route.handler);
}
