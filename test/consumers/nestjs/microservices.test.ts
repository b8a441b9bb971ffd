import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { Controller, type INestMicroservice } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type ClientProxy, ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { t } from 'modelith';
import { ModelithModule, ModelPipe, ResponseModel } from 'modelith/nestjs';
import { firstValueFrom } from 'rxjs';
import { Item, User } from './models.js';
import { create, freePort, logger, moduleOf } from './support.js';

@Controller()
class MessagesController {
  @MessagePattern('item') item(@Payload() item: Item) {
    return item;
  }
  @MessagePattern('bare') bare(item: Item) {
    return item instanceof Item;
  }
  @MessagePattern('context') context(
    @Payload(new ModelPipe(t.int().after((_, info) => info.context))) context: unknown,
  ) {
    return context;
  }
  @MessagePattern('user') @ResponseModel(User) user(@Payload('id') id: string) {
    return { id, name: 'Ada', hash: 'x' };
  }
}

const metadata = {
  imports: [ModelithModule.forRoot({ context: ({ execution }) => execution.getType() })],
  controllers: [MessagesController],
};

for (const kind of ['microservice', 'hybrid application']) {
  describe(kind, () => {
    let app: { close(): Promise<unknown> };
    let client: ClientProxy;
    const send = (pattern: string, data: unknown) => firstValueFrom(client.send(pattern, data));

    before(async () => {
      const tcp = { transport: Transport.TCP as const, options: { host: '127.0.0.1', port: await freePort() } };
      let service: INestMicroservice;
      if (kind === 'microservice')
        app = service = await NestFactory.createMicroservice(moduleOf(metadata), { ...tcp, logger });
      else service = (app = await create(metadata)).connectMicroservice(tcp);
      await service.listen();
      client = ClientProxyFactory.create(tcp);
    });
    after(async () => {
      await client.close();
      await app.close();
    });

    test('a payload is validated, and a reply is dumped', async () => {
      assert.deepEqual(await send('item', { sku: 'a' }), { sku: 'a', unit_count: 1 });
      assert.equal(await send('bare', { sku: 'a' }), true);
      assert.equal(await send('context', 1), 'rpc');
      assert.deepEqual(await send('user', { id: '1' }), { id: 1, full_name: 'Ada', nickname: null });
    });

    test('the sender gets the errors of its payload, and none of the reply', async () => {
      const { status, detail } = await send('item', {}).catch((error) => error);
      assert.deepEqual([status, detail[0].loc, detail[0].type], ['error', ['body', 'sku'], 'missing']);
      assert.deepEqual(await send('user', { id: 'x' }).catch((error) => error), {
        status: 'error',
        message: 'Internal server error',
      });
    });
  });
}
