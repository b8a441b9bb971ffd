import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';
import { Controller, type INestMicroservice } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type ClientGrpcProxy, ClientProxyFactory, GrpcMethod, Transport } from '@nestjs/microservices';
import { Field, Model, t } from 'modelith';
import { ModelithModule, ResponseModel } from 'modelith/nestjs';
import { firstValueFrom, type Observable } from 'rxjs';
import { freePort, logger, moduleOf } from './support.js';

const PROTO = `syntax = "proto3";
package store;
service Store { rpc Echo (Packet) returns (Packet); rpc Load (Packet) returns (Packet); }
message Packet { bytes data = 1; int64 id = 2; int64 count = 3; repeated Packet parts = 4; }`;

@Model({ strict: true })
class Packet {
  @Field(t.bytes()) data!: Uint8Array;
  @Field(t.optional(t.bigint())) id?: bigint;
  @Field(t.optional(t.int({ ge: 0 }))) count?: number;
  @Field(t.array(t.lazy(() => Packet))) parts: Packet[] = [];
}

const data = Buffer.from([0, 255, 254, 97]);

@Controller()
class Store {
  @GrpcMethod() echo(packet: Packet) {
    return packet;
  }
  @GrpcMethod() @ResponseModel(Packet) load() {
    return { data };
  }
}

describe('gRPC', () => {
  let app: INestMicroservice;
  let client: ClientGrpcProxy;
  const call = (method: string, request: object) =>
    firstValueFrom(
      client.getService<Record<string, (request: object) => Observable<Packet>>>('Store')[method](request),
    );

  before(async () => {
    writeFileSync('dist/store.proto', PROTO);
    const channelOptions = { 'grpc.enable_http_proxy': 0 };
    const options = {
      url: `127.0.0.1:${await freePort()}`,
      package: 'store',
      protoPath: 'dist/store.proto',
      channelOptions,
    };
    const module = moduleOf({ imports: [ModelithModule.forRoot()], controllers: [Store] });
    app = await NestFactory.createMicroservice(module, { transport: Transport.GRPC, options, logger });
    await app.listen();
    client = ClientProxyFactory.create({ transport: Transport.GRPC, options }) as unknown as ClientGrpcProxy;
  });
  after(async () => {
    client.close();
    await app.close();
  });

  test('bytes and 64-bit integers arrive and return unchanged, at any depth', async () => {
    const { parts, count } = await call('echo', { data, count: 5, parts: [{ data, id: '9007199254740993' }] });
    assert.deepEqual([parts[0].data, String(parts[0].id), String(count)], [data, '9007199254740993', '5']);
    assert.deepEqual((await call('load', {})).data, data);
  });

  test('an invalid request gets INVALID_ARGUMENT, and an integer is never rounded', async () => {
    for (const count of [-1, '9007199254740993'])
      await assert.rejects(call('echo', { data, count }), { code: 3, details: /^count: / });
  });
});
