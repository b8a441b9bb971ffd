import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { after, before, beforeEach, test } from 'node:test';
import { toJsonData, ValidationError } from 'modelith';
import { fake } from 'modelith/testing';
import { Order } from './work/order';
import { Product } from './work/product';
import { Shop } from './work/shop';
import { Store } from './work/store';
import { PRODUCTS } from './work/tour';

let shop: Shop;
before(async () => void (shop = await Shop.open()));
after(() => shop.database.close());
beforeEach(async () => {
  await shop.database.exec('truncate products, orders');
  for (const product of PRODUCTS) await shop.add(JSON.stringify(product));
});

const card = { method: 'card', token: 'tok_12345678' };
const order = (wishes: object[], payment: object = card) =>
  shop.place(JSON.stringify({ customer_email: 'ann@example.com', payment, wishes }));
const errorsOf = (attempt: Promise<unknown>) =>
  attempt.then(
    () => [],
    (error) =>
      error instanceof ValidationError ? error.errors().map(({ type, loc }) => `${loc.join('.')} ${type}`) : [error],
  );
const rowOf = async (sku: string) =>
  (await shop.database.query<Record<string, unknown>>('select * from products where sku = $1', [sku])).rows[0];

test('a request becomes a row, and the row a response without what the shop pays', async () => {
  const listed = {
    sku: 'TEA-001',
    name: 'Sencha',
    price: '12.50 EUR',
    shipping: { grams: 100, is_fragile: false },
    tags: ['tea', 'green'],
    in_stock: 5,
  };
  assert.deepEqual(await rowOf('TEA-001'), { ...listed, cost: '7.10 EUR', sold: 0 });
  const page = await shop.list('tag=tea&limit=1');
  assert.deepEqual(JSON.parse(JSON.stringify(page)), { items: [listed], offset: 0, total_count: 2, has_more: true });
  assert.deepEqual(await errorsOf(shop.list('limit=1000')), ['limit less_than_equal']);
});

test('a patch changes only the columns and keys that it names', async () => {
  const row = await rowOf('POT-001');
  const response = await shop.update('pot-001', '{"shipping": {"grams": 950}, "cost": "5000 JPY"}');
  assert.deepEqual(await rowOf('POT-001'), { ...row, shipping: { grams: 950, is_fragile: true }, cost: '5000 JPY' });
  const price: string = toJsonData(response).price;
  assert.equal(price, '8000 JPY');
  await shop.update('POT-001', '{"cost": null}');
  assert.equal((await rowOf('POT-001')).cost, null);
  assert.deepEqual(await errorsOf(shop.update('POT-001', '{"sku": "POT-002"}')), ['sku extra_forbidden']);
});

test('an order is totalled exactly, takes its stock, and is stored with the token that its response hides', async () => {
  const placed = await order([{ sku: 'TEA-001', quantity: 3 }, { sku: 'tea-002' }]);
  const { id, total } = toJsonData(placed);
  assert.deepEqual([id, total], [String(placed.id), '47.40 EUR']);
  assert.ok(!placed.modelDumpJson().includes(card.token));
  assert.ok((await shop.order(placed.id)).modelEquals(placed));
  const { in_stock, sold } = await rowOf('TEA-001');
  assert.deepEqual([in_stock, sold], [2, 3]);
});

test('a document of version 1 is upgraded, and one of version 3 is refused', async () => {
  const placed = await order([{ sku: 'TEA-001' }]);
  await shop.database.exec(
    `update orders set document = document - 'customer_email' || '{"version": 1, "email": "old@example.com"}'`,
  );
  assert.equal((await shop.order(placed.id)).customerEmail, 'old@example.com');
  await shop.database.exec(`update orders set document = document || '{"version": 3}'`);
  assert.deepEqual(await errorsOf(shop.order(placed.id)), ['version version_too_new']);
});

for (const [wishes, payment, error] of [
  [[{ sku: 'TEA-002', quantity: 3 }], card, 'wishes.0 out_of_stock'],
  [[{ sku: 'TEA-002' }, { sku: 'tea-002' }], card, 'wishes value_error'],
  [[{ sku: 'TEA-002' }, { sku: 'POT-001' }], card, ' value_error'],
  [[{ sku: 'TEA-002' }], { method: 'invoice', due_on: '2001-01-01' }, 'payment value_error'],
] satisfies [object[], object, string][]) {
  test(`an order with the error "${error}" changes nothing`, async () => {
    assert.deepEqual(await errorsOf(order(wishes, payment)), [error]);
    assert.equal(await shop.countInStock('TEA-002'), 2);
  });
}

test('two orders at once cannot both have the last item', async () => {
  const results = await Promise.allSettled([order([{ sku: 'POT-001' }]), order([{ sku: 'POT-001' }])]);
  assert.deepEqual(
    results.map(({ status }) => status),
    ['fulfilled', 'rejected'],
  );
  assert.equal(await shop.countInStock('POT-001'), 0);
});

test('fake entities read back equal', async () => {
  const store = new Store(shop.database);
  for (let seed = 0; seed < 10; seed++) {
    const [product, placed] = [
      fake(Product, { seed }),
      fake(Order, { seed, overrides: { id: 2n ** 62n + BigInt(seed) } }),
    ];
    await store.insertProduct(product);
    await store.insertOrder(placed);
    assert.ok(product.modelEquals(await store.product(product.sku)));
    assert.ok(placed.modelEquals(await store.order(placed.id)));
  }
});

test('the tour shows three answers and three refusals', () => {
  const printed = execFileSync(process.execPath, [join(__dirname, 'work/main.js')], { encoding: 'utf8' });
  assert.deepEqual([printed.match(/^\{/gm)?.length, printed.match(/is invalid/g)?.length], [3, 3]);
});
