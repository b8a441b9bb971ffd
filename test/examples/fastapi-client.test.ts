import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OrdersClient } from '../../examples/fastapi-client/client';
import { NewOrder, Order } from '../../examples/fastapi-client/models';
import { generateSource } from '../cli/generate/helpers';

const folder = join(__dirname, '../../examples/fastapi-client');
const order = NewOrder.modelCreate({
  customerEmail: 'ann@example.com',
  lines: [{ sku: 'TEA-1' }],
  payment: { method: 'invoice' },
});
const reply = {
  id: '3f2b8c1e-7a4d-4e6f-9b21-0c5d8e7f6a10',
  status: 'open',
  lines: [{ sku: 'TEA-1', quantity: 1 }],
  created_at: '2026-03-10T09:30:00Z',
};

function clientReplying(status, body) {
  const send = jest.fn(async () => Response.json(body, { status }));
  return { client: new OrdersClient('https://orders.example', send), send };
}

test('models.ts is what the command writes for openapi.json', () => {
  expect(readFileSync(join(folder, 'models.ts'), 'utf8')).toBe(generateSource(join(folder, 'openapi.json')));
});

test("the client sends the service's keys and returns a model", async () => {
  const { client, send } = clientReplying(201, reply);
  const created = await client.createOrder(order);
  expect(created).toBeInstanceOf(Order);
  expect(created.createdAt).toEqual(new Date('2026-03-10T09:30Z'));
  expect(JSON.parse(send.mock.calls[0][1].body)).toEqual({
    customer_email: 'ann@example.com',
    lines: [{ sku: 'TEA-1', quantity: 1 }],
    payment: { method: 'invoice', due_in_days: 30 },
  });
});

test('a reply that violates the document is rejected', async () => {
  await expect(clientReplying(201, { ...reply, status: 'lost' }).client.createOrder(order)).rejects.toThrow(
    /status.*enum/s,
  );
});

test("the service's own errors are typed too", async () => {
  const detail = [{ loc: ['body', 'lines', 0], msg: 'Sold out', type: 'value_error' }];
  await expect(clientReplying(422, { detail }).client.createOrder(order)).rejects.toThrow('body.lines.0: Sold out');
});
