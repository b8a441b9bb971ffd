import { ValidationError } from 'modelith';
import { Shop } from './shop';

const box = { grams: 100 };
export const PRODUCTS = [
  {
    sku: 'tea-001',
    name: ' Sencha ',
    price: '12.50 EUR',
    cost: '7.10 EUR',
    shipping: box,
    tags: ['Tea', 'Green'],
    in_stock: 5,
  },
  { sku: 'TEA-002', name: 'Assam', price: '9.9 EUR', shipping: box, tags: ['tea'], in_stock: 2 },
  { sku: 'POT-001', name: 'Clay pot', price: '8000 JPY', shipping: { grams: 900, is_fragile: true }, in_stock: 1 },
];

async function show(title: string, run: () => Promise<unknown>): Promise<void> {
  console.log(`\n${title}`);
  try {
    console.log(JSON.stringify(await run()));
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    console.log(error.message);
  }
}

/** Makes a few requests, good and bad, and prints the answers. */
export async function tour(): Promise<void> {
  const shop = await Shop.open();
  for (const product of PRODUCTS) await shop.add(JSON.stringify(product));
  const order = (wishes: unknown[], token = 'tok_12345678') =>
    shop.place(JSON.stringify({ customer_email: 'ann@example.com', payment: { method: 'card', token }, wishes }));

  await show('The first page of teas', () => shop.list('tag=tea&limit=1'));
  await show('A new weight, for a pot that stays fragile', () =>
    shop.update('pot-001', '{"shipping": {"grams": 950}}'),
  );
  await show('A price that no coin can pay', () => shop.update('POT-001', '{"price": "0.5 JPY"}'));
  await show('An order', () => order([{ sku: 'TEA-001', quantity: 3 }, { sku: 'TEA-002' }]));
  await show('An order for more than is left', () => order([{ sku: 'TEA-001', quantity: 3 }]));
  await show('A malformed order', () => order([{ sku: 'tea', quantity: 0, gift: true }], 'tok_1'));
  await shop.database.close();
}
