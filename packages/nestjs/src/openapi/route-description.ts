import { DefaultValuePipe, RequestMethod } from '@nestjs/common';
import type { Class, JsonSchemaMode, TypeLike } from 'modelith';
import { ancestorsOf, isMigratedClass, isModelClass } from '../base/model-classes';
import { modelsIn } from '../base/schemas';
import { mergeOptions, type ModelPipeOptions } from '../options';
import { isOptionalType, type Parameter } from '../requests/parameter';
import { isModelPipe } from '../requests/pipe';
import { HTTP_CODE, getMetadataList, METHOD, getMetadata, RETURN_TYPE } from '../metadata/nest';
import { takesUploads } from '../requests/uploads';
import { type Argument, parametersOf, type Route, originalOf, withOriginal } from '../routes/route';
import { type ReferencedModel, findReferencedModels } from './referenced-models';
import { needsSwaggerSchema } from './swagger-properties';
import {
  CONSUMES,
  EXTENSIONS,
  EXTRA_MODELS,
  PARAMETERS,
  PRODUCES,
  RESPONSES,
  type TypeMetadata,
} from '../metadata/swagger';

/**
 * The OpenAPI extension that links an operation to its route. It holds a function that returns the `RouteDescription`.
 */
export const ROUTE_EXTENSION = 'x-modelith';

/** A parameter whose `options` have been merged with those of the module. */
export interface DescribedParameter extends Parameter {
  readonly isRequired: boolean;
}

/** What `patchOpenApi` needs to know about a route and cannot read from Swagger's document. */
export interface RouteDescription {
  readonly parameters: readonly DescribedParameter[];
  readonly consumes: readonly string[];
  /** Whether the body has a `t.file()`. */
  readonly hasUploads: boolean;
  readonly produces: readonly string[];
  readonly responses: readonly { status: string; type: TypeLike; isArray: boolean }[];
  readonly referencedModels: readonly ReferencedModel[];
}

function describeParameter(
  { parameter, declared: { pipes } }: Argument,
  options: ModelPipeOptions,
): DescribedParameter[] {
  if (parameter === undefined) return [];
  const earlierPipes = pipes.slice(0, Math.max(pipes.findIndex(isModelPipe), 0));
  const isRequired = !earlierPipes.some((pipe) => pipe instanceof DefaultValuePipe) && !isOptionalType(parameter.type);
  return [{ ...parameter, options: mergeOptions(options, parameter.options), isRequired }];
}

/** Whether a class is documented by its model. While a migrated class is left to the pipes, it is left to Swagger too. */
const isDescribedModel = (type: unknown, { errorFormat }: ModelPipeOptions): type is Class =>
  isModelClass(type) && !(errorFormat === 'class-validator' && isMigratedClass(type));

function responsesOf(
  { controller, key, handler, response }: Route,
  options: ModelPipeOptions,
): RouteDescription['responses'] {
  const isPost = getMetadata<RequestMethod>(METHOD, handler) === RequestMethod.POST;
  const success = String(getMetadata<number>(HTTP_CODE, handler) ?? (isPost ? 201 : 200));
  const explicit = getMetadata<Record<string, TypeMetadata>>(RESPONSES, handler) ?? {};
  const responses = Object.entries(explicit).flatMap(([status, { type, isArray = false }]) =>
    isDescribedModel(type, options) ? { status, type, isArray } : [],
  );
  // An explicit `@ApiResponse({ schema })` takes precedence, because an interceptor may wrap the model in an envelope.
  if (explicit[success]?.schema !== undefined) return responses;
  const returned = getMetadata(RETURN_TYPE, controller.prototype as object, key);
  const hasNoExplicitType = explicit[success]?.type === undefined;
  const type = response?.type ?? (hasNoExplicitType && isDescribedModel(returned, options) ? returned : undefined);
  if (type === undefined || success === '204') return responses;
  return [...responses.filter(({ status }) => status !== success), { status: success, type, isArray: false }];
}

/** Lists the models of a route that Swagger must see too, because their schemas take parts from its own. */
function modelsForSwagger(route: Route, options: ModelPipeOptions, mode: JsonSchemaMode): Class[] {
  const uses = mode === 'validation' ? parametersOf(route) : responsesOf(route, options);
  const models = new Set(uses.flatMap(({ type }) => modelsIn(type)).flatMap(ancestorsOf));
  return [...models].filter((model) => isModelClass(model) && needsSwaggerSchema(model));
}

/** Returns the `@ApiExtraModels()` of a handler as the user wrote them. */
function extraModelsOf(handler: object): unknown[] {
  const stored = getMetadata<unknown[]>(EXTRA_MODELS, handler) ?? [];
  return originalOf<unknown[]>(stored) ?? stored;
}

function describeRoute(route: Route, options: ModelPipeOptions): RouteDescription {
  const { controller, handler } = route;
  const mediaTypes = (key: string, fallback = 'application/json'): string[] => {
    const listed = new Set(getMetadataList<string>(key, controller, handler));
    return listed.size > 0 ? [...listed] : [fallback];
  };
  const responses = [controller, handler].flatMap((target) =>
    Object.values(getMetadata<Record<string, TypeMetadata>>(RESPONSES, target) ?? {}),
  );
  const hasUploads = takesUploads(parametersOf(route));
  const unvalidated = route.args.filter(({ parameter }) => parameter === undefined);
  const inputs = [
    ...modelsForSwagger(route, options, 'validation'),
    ...getMetadataList<TypeMetadata>(PARAMETERS, controller, handler).map(({ type }) => type),
    ...unvalidated.map(({ reflectedType }) => reflectedType).filter((type) => !isDescribedModel(type, options)),
  ];
  const outputs = [
    ...responses.map(({ type }) => type),
    ...(getMetadata<unknown[]>(EXTRA_MODELS, controller) ?? []),
    ...extraModelsOf(handler),
    ...modelsForSwagger(route, options, 'serialization'),
  ];
  return {
    parameters: route.args.flatMap((argument) => describeParameter(argument, options)),
    consumes: mediaTypes(CONSUMES, hasUploads ? 'multipart/form-data' : undefined),
    hasUploads,
    produces: mediaTypes(PRODUCES),
    responses: responsesOf(route, options),
    referencedModels: [
      ...findReferencedModels(outputs, 'serialization'),
      ...findReferencedModels(inputs, 'validation'),
    ].filter(({ model }) => isDescribedModel(model, options)),
  };
}

/**
 * Stores the route's description as an extension of its handler. Swagger copies extensions to the operation, where
 * `patchOpenApi` finds it. The value is a function: that survives the copy, does no work until it is called, and is
 * left out of the JSON if the document is never patched.
 */
export function attachRouteDescription(route: Route, options: ModelPipeOptions): void {
  const extensions = {
    ...getMetadata<object>(EXTENSIONS, route.handler),
    [ROUTE_EXTENSION]: () => describeRoute(route, options),
  };
  Reflect.defineMetadata(EXTENSIONS, extensions, route.handler);
  const written = extraModelsOf(route.handler);
  const added = (['validation', 'serialization'] as const).flatMap((mode) => modelsForSwagger(route, options, mode));
  if (added.length > 0)
    Reflect.defineMetadata(EXTRA_MODELS, withOriginal(written, [...written, ...added]), route.handler);
}
