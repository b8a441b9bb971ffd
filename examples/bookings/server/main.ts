import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { createServer as createVite } from 'vite';
import { Booking, Bookings, NewBooking } from '../shared/booking.js';

const bookings = Bookings.modelCreate({ items: [] });

async function answer(request: IncomingMessage): Promise<[status: number, body: unknown]> {
  if (request.method !== 'POST') return [200, bookings];
  const result = NewBooking.modelSafeValidateJson(await text(request));
  if (!result.success) return [422, result.error.errors().map(({ loc, msg }) => ({ loc, msg }))];
  const booking = Booking.modelCreate({ ...result.data, id: randomUUID(), createdAt: new Date() });
  bookings.items.push(booking);
  return [201, booking];
}

const server = createServer();
const vite = await createVite({ server: { middlewareMode: true, hmr: { server } } });

server.on('request', (request, response) => {
  if (request.url !== '/api/bookings') return vite.middlewares(request, response);
  answer(request).then(
    ([status, body]) => response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body)),
    () => response.writeHead(500).end(),
  );
});

server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
