import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { createApp } from './page-nestjs.js';
import { assertValidDocument, listen } from './support.js';

test('the application in docs/nestjs.md does what the page says', async (context) => {
  const app = await createApp();
  context.after(() => app.close());
  const client = await listen(app);

  assert.deepEqual(await client.ok('POST /items/batch', [{ sku: 'a' }]), [{ sku: 'a', quantity: 1 }]);
  assert.deepEqual(await client.ok('GET /items?active=false&tag=a', undefined, { 'x-tenant': '3' }), {
    tenant: 3,
    search: { active: false, tag: ['a'] },
  });
  assert.deepEqual(await client.errors('GET /items/0'), ['path.id greater_than']);
  assert.deepEqual(await client.ok('GET /users'), [{ id: 1, user_name: 'ada' }]);
  assert.deepEqual(await client.errors('POST /signups', { name: 'ada' }), ['body.name value_error']);
  assert.deepEqual(await client.ok('POST /signups', { name: 'bob' }), { name: 'bob' });
  assert.deepEqual(await client.ok('GET /profiles/me'), { name: 'Ada', email: 'ada@example.com' });
  assert.deepEqual(await client.ok('GET /profiles/Ada'), { name: 'Ada' });
  const form = new FormData();
  form.set('caption', 'Me');
  form.set('image', new File(['123'], 'me.png', { type: 'image/png' }));
  assert.deepEqual(await client.ok('POST /avatars', form), { caption: 'Me', size: 3 });
  await assertValidDocument(await client.ok('GET /docs-json'));

  const [, printed] = /^```json\n([^]*?)^```/m.exec(readFileSync('../../../docs/nestjs.md', 'utf8'))!;
  assert.deepEqual((await client.send('POST /items', { sku: 'a', quantity: 0 })).body, JSON.parse(printed));
});
