import assert from 'node:assert/strict';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { after, before, describe } from 'node:test';
import { inspect } from 'node:util';
import { type INestApplication, type LoggerService, Module, type ModuleMetadata, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { DocumentBuilder } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';

export type Platform = 'express' | 'fastify';

/** The warnings and errors that Nest has logged. */
export const logged: string[] = [];
const note = (...parts: unknown[]) =>
  void logged.push(parts.map((part) => (typeof part === 'string' ? part : inspect(part))).join(' '));
export const logger: LoggerService = { log() {}, warn: note, error: note, setLogLevels() {} };

export function moduleOf(metadata: ModuleMetadata): Type {
  @Module(metadata)
  class TestModule {}
  return TestModule;
}

export function create(
  metadata: ModuleMetadata,
  platform: Platform = 'express',
  options: object = {},
): Promise<INestApplication> {
  const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  return NestFactory.create(moduleOf(metadata), adapter, {
    logger,
    abortOnError: false,
    forceCloseConnections: true,
    ...options,
  });
}

/** Talks to a server on the loopback interface. */
export class Client {
  constructor(public url = '') {}

  /** `route` is as in `POST /orders`. A string is sent as JSON text, and a form as a form. */
  async send(route: string, body?: unknown, headers: Record<string, string> = {}) {
    const [method, path] = route.split(' ');
    const isForm = body instanceof URLSearchParams || body instanceof FormData;
    const response = await fetch(this.url + path, {
      method,
      redirect: 'manual',
      headers: { ...(body !== undefined && !isForm && { 'content-type': 'application/json' }), ...headers },
      body: isForm || typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json') && text !== '';
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : text };
  }

  /** The body of a response that must be a success. */
  async ok(...request: Parameters<Client['send']>) {
    const { status, text, body } = await this.send(...request);
    assert.ok(status < 300, `${status} ${text} ${logged.at(-1)}`);
    return body;
  }

  /** The errors of a response that must be a 422, each as `body.id int_parsing`. */
  async errors(...request: Parameters<Client['send']>): Promise<string[]> {
    const { status, text, body } = await this.send(...request);
    assert.equal(status, 422, text);
    return body.detail.map(({ loc, type }: { loc: unknown[]; type: string }) => `${loc.join('.')} ${type}`);
  }
}

export async function listen(app: INestApplication): Promise<Client> {
  await app.listen(0, '127.0.0.1');
  return new Client(await app.getUrl());
}

/** Runs a group of tests against one application on Express, and again on Fastify. */
export function describeApp(
  title: string,
  metadata: ModuleMetadata,
  define: (client: Client, platform: Platform) => void,
  configure?: (app: INestApplication, platform: Platform) => unknown,
): void {
  for (const platform of ['express', 'fastify'] as const) {
    describe(`${title} (${platform})`, () => {
      const client = new Client();
      let app: INestApplication;
      before(async () => {
        app = await create(metadata, platform);
        await configure?.(app, platform);
        client.url = (await listen(app)).url;
      });
      after(() => app.close());
      define(client, platform);
    });
  }
}

/** @nestjs/swagger 7 has no method to choose the version of OpenAPI. */
export const documentConfig = (openapi: string) => ({ ...new DocumentBuilder().setTitle('Test').build(), openapi });

/** A port on the loopback interface that is free now, for a transport that cannot report the one it chose. */
export async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** An independent validator must accept the document, and each reference must lead to a component. */
export async function assertValidDocument(document: object): Promise<void> {
  const text = JSON.stringify(document);
  assert.deepEqual(await new Validator().validate(JSON.parse(text)), { valid: true });
  const names = Object.keys(JSON.parse(text).components.schemas).map((name) => `#/components/schemas/${name}`);
  const references = Array.from(text.matchAll(/"(#\/[^"]*)"/g), ([, reference]) => reference);
  assert.ok(references.length > 0);
  assert.deepEqual(
    references.filter((reference) => !names.includes(reference)),
    [],
  );
}
