import { Logger, type OnApplicationBootstrap } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { type Class, type TypeLike, UsageError } from 'modelith';
import type { Application } from '../application/application';
import { ancestorsOf, isModelClass, lacksTypeArguments } from '../base/model-classes';
import { modelsIn } from '../base/schemas';
import { assertTransportMetadataIsReadable } from '../metadata/check';
import { LegacyDecorators } from '../metadata/class-validator';
import {
  ARGUMENT_KIND,
  argumentKindOf,
  getMetadata,
  getMetadataList,
  PARAMETER_TYPES,
  PIPES,
  RETURN_TYPE,
  ROUTE_ARGUMENTS,
  type RouteArguments,
  serializeOptionsOf,
  SSE,
  writesOwnResponse,
} from '../metadata/nest';
import { isModelPipe } from '../requests/pipe';
import { findMethods, type Method } from '../routes/discover';
import { parametersOf, type Route } from '../routes/route';
import { type Finding, formatFindings } from './findings';
import { findLeftoverDecorators, findMappedModels } from './mixed-classes';
import { findUnvalidatedParameters } from './parameters';
import { createReturnedModelCheck, findUndeclaredLeaks, hidesData } from './returned-models';

function checkResponse({ controller, key, handler, label, transport, response }: Route): Finding[] {
  const place = `${label}, response`;
  if (lacksTypeArguments(response?.type)) return [{ problem: 'generic', place }];
  const bypassesResponseModel =
    transport === 'http' && (getMetadata(SSE, handler) === true || writesOwnResponse(controller, key));
  // The decorator may be there for the OpenAPI document alone.
  if (response !== undefined && bypassesResponseModel)
    return [{ problem: 'ignoredResponseModel', place, isUncertain: true }];
  const usesSerializeType = response === undefined && isModelClass(serializeOptionsOf(controller, handler)?.type);
  return usesSerializeType ? [{ problem: 'serializeType', place }] : [];
}

/** Lists the models that a route's parameters and response are declared with, including nested ones. */
function modelsOf(route: Route): Class[] {
  const types: TypeLike[] = [parametersOf(route), route.response ?? []].flat().map(({ type }) => type);
  const returned = getMetadata(RETURN_TYPE, route.controller.prototype as object, route.key);
  return [...types.flatMap(modelsIn), ...(isModelClass(returned) ? [returned] : [])];
}

/** Checks the models that routes declare, and the other models that have class-transformer's decorators. */
function checkModels(routes: readonly Route[], decorators: LegacyDecorators): Finding[] {
  const declared = new Set(routes.flatMap(modelsOf).flatMap(ancestorsOf).filter(isModelClass));
  const baseModels = [...declared].filter((model) => !isModelClass(Object.getPrototypeOf(model)));
  return [
    ...baseModels.flatMap((model) => findMappedModels(model)),
    ...[...declared].flatMap((model) => findLeftoverDecorators(model, decorators.of(model))),
    ...findUndeclaredLeaks(declared, decorators),
  ];
}

/** Lists the parameters of a method that receive a body or payload as a model and have no pipe. */
function modelParametersOf({ owner, key }: Method): Finding[] {
  const types = getMetadata<unknown[]>(PARAMETER_TYPES, owner.prototype as object, key);
  return Object.entries(getMetadata<RouteArguments>(ROUTE_ARGUMENTS, owner, key) ?? {})
    .filter(([name, { pipes }]) => argumentKindOf(name) === ARGUMENT_KIND.body && pipes.length === 0)
    .filter(([, { index }]) => isModelClass(types?.[index]))
    .map(([, { index }]) => ({
      problem: 'unknownHandler',
      place: `${owner.name}.${key}, parameter ${index + 1}`,
      isUncertain: true,
    }));
}

/**
 * Reports what looks validated or filtered but is not. It runs in `onApplicationBootstrap`, because global pipes are
 * added after the module has been created, and the GraphQL schema is built in `onModuleInit`.
 */
export class StartupAudit implements OnApplicationBootstrap {
  constructor(
    private readonly application: Application,
    private readonly routes: readonly Route[],
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
  ) {}

  onApplicationBootstrap(): void {
    const otherMethods = this.#findOtherMethodsWithModels();
    // If a transport's key had changed, its handlers would be among the other methods.
    assertTransportMetadataIsReadable(
      (transport) => otherMethods.length > 0 || this.routes.some((route) => route.transport === transport),
    );
    const { erasedTypes = 'warn' } = this.application.options;
    if (erasedTypes === 'ignore') return;
    const decorators = new LegacyDecorators();
    const findings = [
      ...this.routes.flatMap((route) => [
        ...findUnvalidatedParameters({ route, decorators, otherPipes: this.#otherPipesOf(route) }),
        ...checkResponse(route),
      ]),
      ...checkModels(this.routes, decorators),
      ...otherMethods.flatMap(modelParametersOf),
    ];
    if (decorators.targets.some((target) => decorators.of(target).some(hidesData)))
      this.application.checkReturnedModel = createReturnedModelCheck(decorators, findings, erasedTypes === 'error');
    if (findings.length === 0) return;
    if (erasedTypes === 'error' && findings.some(({ isUncertain }) => !isUncertain))
      throw new UsageError('erased-parameter-type', formatFindings(findings));
    new Logger('ModelithModule').warn(formatFindings(findings));
  }

  #otherPipesOf({ controller, handler }: Route): unknown[] {
    const { config } = this;
    return [
      ...config.getGlobalPipes(),
      ...config.getGlobalRequestPipes(),
      ...getMetadataList(PIPES, controller, handler),
    ].filter((pipe) => !isModelPipe(pipe));
  }

  /** Finds the decorated methods that take a model but are not routes, such as those of a third-party transport. */
  #findOtherMethodsWithModels(): Method[] {
    const bound = new Set(this.routes.map(({ handler }) => handler));
    return findMethods(this.modules).filter(({ owner, key }) => {
      const prototype = owner.prototype as Record<string, object>;
      return !bound.has(prototype[key]!) && getMetadata<unknown[]>(PARAMETER_TYPES, prototype, key)?.some(isModelClass);
    });
  }
}
