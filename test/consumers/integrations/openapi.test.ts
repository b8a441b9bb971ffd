// The documents of the two OpenAPI recipes, for models whose requests and responses differ.
/* eslint-disable @typescript-eslint/no-explicit-any -- a document is arbitrary JSON */
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import Fastify from 'fastify';
import { validator } from 'hono-openapi';
import { BaseModel, ComputedField, createModel, Field, t, TypeAdapter } from 'modelith';
import { addOpenApi } from './work/fastify-with-openapi.js';
import { app as recipe } from './work/fastify.js';
import { answers, app as hono, reads } from './work/hono-with-openapi.js';
import { Search } from './work/models.js';
import { describe as describeType } from './work/openapi.js';

const Card = createModel('Card', { kind: t.literal('card'), number: [t.string(), { exclude: true }] });
const Cash = createModel('Cash', { kind: t.literal('cash'), change: [t.int(), { default: 0 }] });
const Payment = t.union([Card, Cash], { discriminator: 'kind' });

class Account extends BaseModel {
  @Field(t.string(), { alias: 'user_name' }) name!: string;
  @Field(t.string(), { exclude: true }) password!: string;
  @Field(Payment) payment!: InstanceType<typeof Card | typeof Cash>;
  @Field(t.nullable(t.datetime())) seenAt: Date | null = null;
  @Field(t.array(t.lazy((): typeof Account => Account))) members: Account[] = [];
  @ComputedField(t.string()) get initial() {
    return this.name.charAt(0);
  }
}

const member = { user_name: 'Bo', password: 'hunter2', payment: { kind: 'cash' }, seenAt: '2030-01-01T00:00:00Z' };
const BODIES = {
  '/accounts': [Account, { ...member, payment: { kind: 'card', number: '4242' }, members: [member] }],
  '/payments': [Payment, { kind: 'card', number: '4242' }],
} as const;

type Send = (url: string, body?: object) => Promise<{ status: number; json: any }>;

async function startHono(): Promise<Send> {
  for (const [url, [type]] of Object.entries(BODIES))
    hono.post(url, answers(type), validator('json', reads(type, { fromJson: true })), (context) =>
      context.json(context.req.valid('json') as object),
    );
  return async (url, body) => {
    const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    const response = await hono.request(url, body && post);
    return { status: response.status, json: await response.json() };
  };
}

async function startFastify(): Promise<Send> {
  const app = Fastify()
    .setValidatorCompiler(recipe.validatorCompiler!)
    .setSerializerCompiler(recipe.serializerCompiler!);
  await addOpenApi(app);
  for (const [url, [type]] of Object.entries(BODIES)) {
    const adapter = new TypeAdapter<unknown>(type);
    app.post(url, { schema: { body: adapter, response: { 200: adapter } } }, (request) => request.body);
  }
  const search = new TypeAdapter(Search);
  app.get('/orders', { schema: { querystring: search, response: { 200: search } } }, (request) => request.query);
  app.get('/openapi.json', () => app.swagger());
  return async (url, payload) => {
    const reply = await app.inject({ url, method: payload ? 'POST' : 'GET', payload });
    return { status: reply.statusCode, json: reply.json() };
  };
}

/** Every `$ref` and every target of a discriminator's mapping. */
function pointersIn(value: any): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const own = [value.$ref ?? [], Object.values(value.discriminator?.mapping ?? {})].flat();
  return [...own, ...Object.values(value).flatMap(pointersIn)];
}

for (const [name, start] of Object.entries({ Hono: startHono, Fastify: startFastify })) {
  const send = await start();
  const { json: document } = await send('/openapi.json');
  const ajv = formats.default(new Ajv2020({ strict: false })).addSchema(document, 'document');
  const schemaAt = (url: string, rest: string) =>
    ajv.getSchema(`document#/paths/${url.replaceAll('/', '~1')}/${rest}/content/application~1json/schema`)!;

  describe(name, () => {
    test('the document is valid OpenAPI', async () => {
      assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true });
    });

    test('no pointer dangles, and the discriminators have their mappings', () => {
      const pointers = pointersIn(document);
      const resolve = (pointer: string) =>
        pointer
          .split('/')
          .slice(1)
          .reduce((parent, key) => parent?.[key], document);
      assert.deepEqual(
        pointers.filter((pointer) => resolve(pointer) === undefined),
        [],
      );
      const { schema } = document.paths['/payments'].post.responses[200].content['application/json'];
      assert.equal(schema.discriminator.mapping.card, '#/components/schemas/CardOutput');
    });

    test('it accepts the real requests and responses', async () => {
      for (const [url, [, body]] of Object.entries(BODIES)) {
        const { status, json } = await send(url, body);
        assert.equal(status, 200);
        assert.equal(schemaAt(url, 'post/requestBody')(body), true);
        assert.equal(schemaAt(url, 'post/requestBody')({ kind: 'card' }), false);
        assert.equal(schemaAt(url, 'post/responses/200')(json), true);
        assert.equal(schemaAt(url, 'post/responses/200')({}), false);
      }
    });

    test('a response has computed fields, and no excluded ones', () => {
      const { schema } = document.paths['/accounts'].post.responses[200].content['application/json'];
      assert.deepEqual(Object.keys(schema.properties), ['name', 'payment', 'seenAt', 'members', 'initial']);
    });

    test('a query is described by its parameters, and read as a form', async () => {
      assert.deepEqual(
        document.paths['/orders'].get.parameters.map((parameter: any) => parameter.name),
        ['tag', 'limit'],
      );
      const { json } = await send('/orders?tag=a&limit=');
      assert.deepEqual(json, { tag: ['a'], limit: 10 });
      assert.equal(schemaAt('/orders', 'get/responses/200')(json), true);
    });
  });
}

test('two different models of one name are an error', () => {
  const namesake = new TypeAdapter(t.array(createModel('Card', { suit: t.string() })));
  assert.throws(() => describeType(namesake, 'Input'), /Two models are named Card/);
});
