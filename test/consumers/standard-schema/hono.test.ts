import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import { standardSchema, t, TypeAdapter } from 'modelith';
import { Search, Signup } from './models.js';

const app = new Hono()
  .post('/class', sValidator('json', Signup), (context) => context.json(context.req.valid('json') instanceof Signup))
  .post('/adapter', sValidator('json', new TypeAdapter(Signup)), (context) =>
    context.text(context.req.valid('json').greet()),
  )
  .get('/search', sValidator('query', Search), (context) => context.json(context.req.valid('query').limit + 1));

const post = (path: string, body: object) =>
  app.request(path, { method: 'POST', body: JSON.stringify(body), headers: { 'content-type': 'application/json' } });

test('a Hono handler gets an instance', async () => {
  assert.equal(await (await post('/class', { name: 'Ada', age: 36 })).json(), true);
  assert.equal(await (await post('/adapter', { name: 'Ada', age: '36' })).text(), 'Ada (36)');
  assert.equal(await (await app.request('/search?text=a&limit=4')).json(), 5);
});

test('Hono answers bad input with its issues', async () => {
  for (const [body, path] of [
    [{ name: 'Ada', age: 36, addresses: [{ city: '' }] }, ['addresses', 0, 'city']],
    [{ name: 'taken', age: 36 }, ['name']],
  ] as const) {
    const response = await post('/class', body);
    assert.equal(response.status, 400);
    assert.deepEqual((await response.json()).error[0].path, path);
  }
});

test('with form: true, a query has the rules for forms', async () => {
  const query = standardSchema(t.object({ tag: t.array(t.string()), age: t.optional(t.int()) }), { form: true });
  const search = new Hono().get('/', sValidator('query', query), (context) => context.json(context.req.valid('query')));
  assert.deepEqual(await (await search.request('/?tag=a&age=')).json(), { tag: ['a'] });
});
