import assert from 'node:assert/strict';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { test } from 'node:test';
import { standardSchema, t, TypeAdapter, ValueError } from 'modelith';
import { app as elysia } from './work/elysia.js';
import { app as express } from './work/express.js';
import { app as fastify } from './work/fastify.js';
import { Order } from './work/models.js';

const due = '2030-01-01T00:00:00.000Z';
const valid = { item: 'tea', due, unknown: true };
const dumped = { item: 'tea', quantity: 1, due };
const invalid = { item: 't', quantity: 0 };
const messages = Order.modelSafeValidate(invalid).error!.fieldErrors();
const posting = (body: unknown) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});
const read = async (response: Response) => [response.status, await response.json()];

test('Fastify validates each part of a request, and dumps the response', async (context) => {
  context.after(() => fastify.close());
  const response = { 200: new TypeAdapter(Order) };
  // @ts-expect-error -- the type provider asks for an Order
  fastify.get('/plain', { schema: { response } }, () => ({ item: 'tea', password: 'hunter2' }));
  // @ts-expect-error -- the type provider asks for an Order
  fastify.get('/leak', { schema: { response } }, () => ({ item: { password: 'hunter2' } }));
  const headers = new TypeAdapter(t.object({ 'x-shop': t.int() }));
  fastify.get('/header', { schema: { headers } }, (request) => [request.headers['x-shop']]);
  const send = async (url: string, options: object = {}) => {
    const reply = await fastify.inject({ url, ...options });
    return [reply.statusCode, reply.json()];
  };

  assert.deepEqual(await send('/orders', posting(valid)), [200, dumped]);
  const [status, { message }] = await send('/orders', posting(invalid));
  assert.deepEqual([status, message], [400, Order.modelSafeValidate(invalid).error!.message]);
  assert.equal((await send('/orders', { method: 'POST' }))[0], 400);
  assert.deepEqual(await send('/shops/7?tag=a'), [200, { shop: 7, tags: ['a'] }]);
  assert.equal((await send('/shops/x'))[0], 400);
  assert.equal((await send('/shops/7?limit=101'))[0], 400);
  assert.deepEqual(await send('/header', { headers: { 'x-shop': '3' } }), [200, [3]]);
  assert.deepEqual(await send('/plain'), [200, { item: 'tea' }]);
  const leak = await send('/leak');
  assert.equal(leak[0], 500);
  assert.doesNotMatch(JSON.stringify(leak), /hunter2/);
});

test('Express answers with the model, or with the errors by field', async (context) => {
  const server = express.listen(0, '127.0.0.1');
  context.after(() => server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`;

  assert.deepEqual(await read(await fetch(url, posting(valid))), [201, dumped]);
  assert.deepEqual(await read(await fetch(url, posting(invalid))), [422, { errors: { ...messages } }]);
  assert.equal((await fetch(url, { method: 'POST' })).status, 422);
  assert.deepEqual(await read(await fetch(`${url}?tag=a&limit=5`)), [200, { tag: ['a'], limit: 5 }]);
});

test('Elysia sends models as JSON, and errors as paths and messages', async () => {
  const order = Order.modelCreate({ item: 'tea' });
  const taken = t.string().checkAsync(async () => {
    throw new ValueError('is taken');
  });
  const app = elysia
    .get('/bare', () => order)
    .get('/list', () => [order])
    .get('/set', ({ set }) => {
      set.status = 'Accepted';
      set.headers['x-shop'] = '3';
      return order;
    })
    .post('/async', () => 'unreachable', { body: standardSchema(t.object({ name: taken })) });
  // `handle` calls the application directly, without a socket.
  const send = (path: string, options?: RequestInit) => app.handle(new Request(`http://localhost${path}`, options));

  assert.deepEqual(await read(await send('/orders', posting(valid))), [201, dumped]);
  assert.deepEqual(await read(await send('/bare')), [200, { item: 'tea', quantity: 1 }]);
  assert.deepEqual(await read(await send('/list')), [200, [{ item: 'tea', quantity: 1 }]]);
  const accepted = await send('/set');
  assert.deepEqual([accepted.status, accepted.headers.get('x-shop')], [202, '3']);

  const errors = Object.entries(messages).map(([path, [message]]) => ({ path, message }));
  assert.deepEqual(await read(await send('/orders', posting(invalid))), [422, { message: errors[0].message, errors }]);
  const [status, body] = await read(await send('/async', posting({ name: 'ada' })));
  assert.deepEqual([status, body.errors], [422, []]);
  assert.match(body.message, /is taken/);
});
