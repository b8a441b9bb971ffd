import { type DynamicModule, type FactoryProvider, type ModuleMetadata } from '@nestjs/common';
import { APP_GUARD, ApplicationConfig, HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core';
import { TypeAdapter, UsageError } from 'modelith';
import { Application } from './application/application';
import { FormRecorder } from './application/form-recorder';
import { checkPeers } from './base/peers';
import { assertMetadataIsReadable } from './metadata/check';
import { findBundledTransformer } from './metadata/class-transformer';
import { attachRouteDescription } from './openapi/route-description';
import { type HttpRequest, type ModelithOptions, moduleRules, readOptions } from './options';
import { StartupAudit } from './startup/audit';
import { bindRoute } from './routes/bind';
import { findRoutes } from './routes/discover';
import { parametersOf, type Route } from './routes/route';

/** Options of `ModelithModule.forRootAsync`. */
export interface ModelithAsyncOptions<Request = HttpRequest> extends Pick<ModuleMetadata, 'imports'> {
  readonly inject?: FactoryProvider['inject'];
  /** Receives the providers listed in `inject`. */
  readonly useFactory: (...providers: never[]) => ModelithOptions<Request> | Promise<ModelithOptions<Request>>;
}

const OPTIONS = Symbol('ModelithOptions');
const ROUTES = Symbol('ModelithRoutes');

/** Builds the schema of every type now, so that a definition error stops start-up instead of failing each request. */
function buildSchemas(routes: readonly Route[]): void {
  for (const route of routes) {
    for (const { type } of [parametersOf(route), route.response ?? []].flat()) new TypeAdapter(type).rebuild();
  }
}

/**
 * Adds validation to every route. As a provider factory, it runs before Nest builds its router and before Swagger
 * builds a document, so both see the changed metadata.
 */
async function bindApplication(
  options: ModelithOptions,
  routes: readonly Route[],
  moduleRef: ModuleRef,
  config: ApplicationConfig,
  host: HttpAdapterHost,
): Promise<Application> {
  assertMetadataIsReadable();
  await findBundledTransformer();
  const application = new Application(options, moduleRef, config, host);
  buildSchemas(routes);
  for (const route of routes) {
    bindRoute(route, application);
    if (route.transport === 'http') attachRouteDescription(route, options);
  }
  return application;
}

/**
 * Validates every parameter of a controller, gateway or resolver that is declared as a model, and serializes the models
 * that handlers return.
 * @example
 * \@Module({ imports: [ModelithModule.forRoot()] })
 * class AppModule {}
 */
export class ModelithModule {
  /** Import the result once, in the root module. */
  static forRoot<Request = HttpRequest>(options: ModelithOptions<Request> = {}): DynamicModule {
    return ModelithModule.forRootAsync({ useFactory: () => options });
  }

  /** Like `forRoot`, with options that depend on providers. */
  static forRootAsync<Request = HttpRequest>({
    imports,
    inject,
    useFactory,
  }: ModelithAsyncOptions<Request>): DynamicModule {
    checkPeers();
    if (typeof useFactory !== 'function')
      throw new UsageError('invalid-option', 'ModelithModule.forRootAsync() needs a function as "useFactory".');
    return {
      module: ModelithModule,
      imports: imports ?? [],
      providers: [
        {
          provide: OPTIONS,
          inject,
          useFactory: async (...providers: never[]) =>
            readOptions('ModelithModule', (await useFactory(...providers)) as ModelithOptions, moduleRules),
        },
        { provide: ROUTES, inject: [ModulesContainer, OPTIONS], useFactory: findRoutes },
        {
          provide: Application,
          inject: [OPTIONS, ROUTES, ModuleRef, ApplicationConfig, HttpAdapterHost],
          useFactory: bindApplication,
        },
        {
          provide: FormRecorder,
          inject: [HttpAdapterHost],
          useFactory: (host: HttpAdapterHost) => new FormRecorder(host),
        },
        { provide: APP_GUARD, useExisting: Application },
        {
          provide: StartupAudit,
          inject: [Application, ROUTES, ApplicationConfig, ModulesContainer],
          useFactory: (...dependencies: ConstructorParameters<typeof StartupAudit>) =>
            new StartupAudit(...dependencies),
        },
      ],
    };
  }
}
