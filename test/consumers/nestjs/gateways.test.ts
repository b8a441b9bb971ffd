import assert from 'node:assert/strict';
import { once } from 'node:events';
import { after, before, describe, test } from 'node:test';
import {
  type ArgumentsHost,
  Catch,
  HttpException,
  type INestApplication,
  UseFilters,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { t } from 'modelith';
import { ModelithModule, ModelPipe, ResponseModel } from 'modelith/nestjs';
import { io, type Socket } from 'socket.io-client';
import { WebSocket } from 'ws';
import { Item, Point, User } from './models.js';
import { create, listen, logged } from './support.js';

const parseJson = { transform: (text: string) => JSON.parse(text) };

@WebSocketGateway()
@UsePipes(new ValidationPipe({ whitelist: true, transform: true }))
class ItemsGateway {
  @SubscribeMessage('item') item(@MessageBody() item: Item) {
    return [item instanceof Item, item.count];
  }
  @SubscribeMessage('bare') bare(_client: unknown, item: Item) {
    return [item instanceof Item];
  }
  @SubscribeMessage('text') text(@MessageBody(parseJson) item: Item) {
    return [item.sku];
  }
  @SubscribeMessage('pair') pair(@MessageBody('item') item: Item, @MessageBody('point') point: Point) {
    return [item.sku, point.x];
  }
  @SubscribeMessage('point') point(@MessageBody() point: Point) {
    return point;
  }
  @SubscribeMessage('user') @ResponseModel(User) user() {
    return { id: 1, name: 'Ada', hash: 's3cret' };
  }
  @SubscribeMessage('typed') @UsePipes(new ModelPipe(t.int())) typed(@MessageBody() count: unknown) {
    return [count];
  }
  @SubscribeMessage('any') any(@MessageBody() data: unknown) {
    return [data];
  }
}

@Catch(HttpException)
class StatusFilter {
  catch(exception: HttpException, host: ArgumentsHost) {
    host.switchToWs().getClient().emit('exception', { own: exception.getStatus() });
  }
}

@WebSocketGateway()
@UseFilters(new StatusFilter())
class FilteredGateway {
  @SubscribeMessage('filtered') item(@MessageBody() item: Item) {
    return item;
  }
}

const imports = [ModelithModule.forRoot({ erasedTypes: 'error' })];
const summary = ({ detail }: { detail: { loc: unknown[]; type: string }[] }) =>
  detail.map(({ loc, type }) => `${loc.join('.')} ${type}`);

describe('a socket.io gateway', { timeout: 20_000 }, () => {
  let app: INestApplication;
  let socket: Socket;
  const send = (event: string, ...data: unknown[]) => socket.emitWithAck(event, ...data);
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it is whatever the server sends
  const exception = (event: string, data: unknown): Promise<any> =>
    new Promise((resolve) => socket.once('exception', resolve).emit(event, data));

  before(async () => {
    app = await create({ imports, providers: [ItemsGateway, FilteredGateway] });
    socket = io((await listen(app)).url, { transports: ['websocket'], reconnection: false });
  });
  after(async () => {
    socket.close();
    await app.close();
  });

  test('a message becomes an instance', async () => {
    assert.deepEqual(await send('item', { sku: 'a', unit_count: '2' }), [true, 2]);
    assert.deepEqual(await send('bare', { sku: 'a' }), [true]);
  });

  test("the parameter's own pipes run first", async () => {
    assert.deepEqual(await send('text', '{"sku":"a"}'), ['a']);
    assert.deepEqual(summary(await exception('text', '{}')), ['body.sku missing']);
  });

  test('the client gets the errors as an exception event, and nothing is logged', async () => {
    logged.length = 0;
    const reply = await exception('item', { sku: '' });
    assert.deepEqual([reply.status, summary(reply)], ['error', ['body.sku string_too_short']]);
    assert.deepEqual(summary(await exception('pair', { item: {} })), ['body.item.sku missing', 'body.point missing']);
    assert.deepEqual(logged, []);
  });

  test("the gateway's own filter takes precedence", async () => {
    assert.deepEqual(await exception('filtered', {}), { own: 422 });
  });

  test('replies are filtered', async () => {
    assert.deepEqual(await send('point', { x_pos: 1 }), { x: 1 });
    assert.deepEqual(await send('user'), { id: 1, full_name: 'Ada', nickname: null });
  });

  test('a ModelPipe on the method and an untyped message still work', async () => {
    assert.deepEqual(await send('typed', '3'), [3]);
    assert.deepEqual(summary(await exception('typed', 'x')), ['body int_parsing']);
    assert.deepEqual(await send('any', { a: 1 }), [{ a: 1 }]);
  });
});

test('a client of a ws gateway gets the errors too', { timeout: 20_000 }, async (context) => {
  const app = await create({ imports: [ModelithModule.forRoot({ errorFormat: 'nest' })], providers: [ItemsGateway] });
  app.useWebSocketAdapter(new WsAdapter(app));
  const socket = new WebSocket((await listen(app)).url.replace('http', 'ws'));
  context.after(() => (socket.close(), app.close()));
  await once(socket, 'open');
  async function send(data: object) {
    socket.send(JSON.stringify({ event: 'item', data }));
    return JSON.parse(String((await once(socket, 'message'))[0]));
  }
  assert.deepEqual(await send({ sku: 'a' }), [true, 1]);
  const { event, data } = await send({});
  assert.deepEqual([event, data.status, data.statusCode], ['exception', 'error', 400]);
  assert.match(data.message[0], /^sku: /);
});
