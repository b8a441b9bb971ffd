import { type INestApplication, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { ModelithModule, patchOpenApi } from 'modelith/nestjs';
import { comparable } from './compare';

export type Request = readonly [method: string, path: string, body?: unknown];

/** An application without its services. */
export interface Definition {
  readonly controllers: readonly (new (...services) => object)[];
  readonly setUp: (app: INestApplication) => unknown;
  /** What a method of a service returns. */
  readonly resultOf: (method: string, args: unknown[]) => unknown;
}

/** Starts an application on the loopback address, and records all that a client or a service can see of it. */
export async function observe(
  { controllers, setUp, resultOf }: Definition,
  requests: readonly Request[],
  isMigrated: boolean,
) {
  const calls: unknown[] = [];
  const record =
    (method: string) =>
    (...args) => (calls.push([method, comparable(args)]), resultOf(method, args));
  // Nest probes each provider for `then` and for its lifecycle hooks.
  const service = new Proxy(
    {},
    {
      get: (_, key) =>
        typeof key === 'symbol' || /^(?:then|constructor|on[A-Z].*|before[A-Z].*)$/.test(key)
          ? Reflect.get({}, key)
          : record(key),
    },
  );
  const tokens = new Set(
    controllers.flatMap((controller) => Reflect.getMetadata('design:paramtypes', controller) ?? []),
  );
  class Root {}
  Module({
    imports: isMigrated ? [ModelithModule.forRoot({ errorFormat: 'class-validator' })] : [],
    controllers: [...controllers],
    providers: [...tokens].map((provide) => ({ provide, useValue: service })),
  })(Root);
  const app = await NestFactory.create(Root, { logger: false, abortOnError: false });
  try {
    setUp(app);
    await app.listen(0, '127.0.0.1');
    const exchanges = [];
    for (const [method, path, body] of requests) {
      const headers = body === undefined ? {} : { 'content-type': 'application/json' };
      const response = await fetch((await app.getUrl()) + path, { method, headers, body: JSON.stringify(body) });
      const text = await response.text();
      exchanges.push({ request: [method, path, body], status: response.status, text, calls: calls.splice(0) });
    }
    const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    return { exchanges, document: JSON.parse(JSON.stringify(isMigrated ? patchOpenApi(document) : document)) };
  } finally {
    await app.close();
  }
}
