import { Logger, type OnApplicationBootstrap } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { type Class, type TypeLike, UsageError } from 'modelith';
import { Observable } from 'rxjs';
import type { Application } from '../application/application';
import {
  ancestorsOf,
  isMigratedClass,
  isModelClass,
  isUnbridgedModel,
  lacksTypeArguments,
} from '../base/model-classes';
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
import { findLeftoverDecorators } from './leftover-decorators';
import { findMappedModels, type KnownClasses } from './mapped-classes';
import { findUnvalidatedParameters } from './parameters';

function checkResponse({ controller, key, handler, label, transport, response }: Route): Finding[] {
  const place = `${label}, response`;
  if (lacksTypeArguments(response?.type)) return [{ problem: 'generic', place }];
  const bypassesResponseModel =
    transport === 'http' && (getMetadata(SSE, handler) === true || writesOwnResponse(controller, key));
  // The decorator may be there for the OpenAPI document alone.
  if (response !== undefined && bypassesResponseModel)
    return [{ problem: 'ignoredResponseModel', place, isUncertain: true }];
  if (response !== undefined || !isUnbridgedModel(serializeOptionsOf(controller, handler)?.type)) return [];
  // A returned model is filtered as its own class, so the option matters only for other results.
  const returned = getMetadata(RETURN_TYPE, controller.prototype as object, key);
  const mayReturnModel = isModelClass(returned) || [Promise, Observable, Array].includes(returned as never);
  return [{ problem: 'serializeType', place, isUncertain: mayReturnModel }];
}

/** Lists the models in some types, with those that they are derived from. */
const modelsAmong = (types: readonly TypeLike[]): Set<Class> =>
  new Set(types.flatMap(modelsIn).flatMap(ancestorsOf).filter(isModelClass));

function outputTypesOf({ controller, key, response }: Route): TypeLike[] {
  const returned = getMetadata(RETURN_TYPE, controller.prototype as object, key);
  return [response?.type ?? [], isModelClass(returned) && !isMigratedClass(returned) ? returned : []].flat();
}

/** Checks the models that routes declare. `inputs` are those that a request is read as. */
function checkModels(known: KnownClasses, inputs: ReadonlySet<Class>): Finding[] {
  const { models, decorators } = known;
  const baseModels = models.filter((model) => !isModelClass(Object.getPrototypeOf(model)));
  return [
    ...baseModels.flatMap((model) => findMappedModels(model, known)),
    ...models.flatMap((model) => findLeftoverDecorators(model, decorators.of(model), inputs.has(model))),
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
    const inputs = modelsAmong(this.routes.flatMap(parametersOf).map(({ type }) => type));
    const models = [...new Set([...inputs, ...modelsAmong(this.routes.flatMap(outputTypesOf))])];
    const known = { decorators: new LegacyDecorators(), models };
    const findings = [
      ...this.routes.flatMap((route) => [
        ...findUnvalidatedParameters({ ...known, route, otherPipes: this.#otherPipesOf(route) }),
        ...checkResponse(route),
      ]),
      ...checkModels(known, inputs),
      ...otherMethods.flatMap(modelParametersOf),
    ];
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
