import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { Body, Controller, Get, Param, ParseIntPipe, Post, Query } from '@nestjs/common';
import { t, ValueError } from 'modelith';
import { de } from 'modelith/locales';
import { ModelHeaders, ModelithModule, ModelPipe } from 'modelith/nestjs';
import { Filter, Item, ItemPath, TenantHeaders } from './models.js';
import { describeApp } from './support.js';

let checks = 0;
const slow = t.string().checkAsync(async (name) => {
  checks++;
  await setTimeout(name.length);
  throw new ValueError(name);
});

@Controller()
class ErrorsController {
  @Post('all/:id') all(
    @Param() path: ItemPath,
    @Query() filter: Filter,
    @ModelHeaders() headers: TenantHeaders,
    @Body() item: Item,
  ) {
    return [path.id, filter.page, headers.tenant, item.sku];
  }
  @Post('slow') slow(@Query('name', new ModelPipe(slow)) name: string, @Body() item: Item) {
    return [name, item];
  }
  @Post('parsed') parsed(
    @Query('id', ParseIntPipe, new ModelPipe(t.int({ gt: 0 }))) id: number,
    @Body(new ModelPipe({ includeInput: true })) item: Item,
  ) {
    return [id, item];
  }
  @Post('item') item(@Body() item: Item) {
    return item;
  }
  @Get('own') own(@Query('on', new ModelPipe(t.boolean(), { messages: { missing: 'Say yes or no' } })) on: boolean) {
    return [on];
  }
  @Get('chosen') chosen(
    @Query('id', new ModelPipe(t.int(), { messages: (request) => ({ missing: `Nothing in ${request.url}` }) }))
    id: number,
  ) {
    return [id];
  }
}

const controllers = [ErrorsController];
const messagesOf = ({ body }: { body: { detail: { msg: string }[] } }) => body.detail.map(({ msg }) => msg);

describeApp('errors of several parameters', { imports: [ModelithModule.forRoot()], controllers }, (client) => {
  test('one response lists them all, in the order of the parameters', async () => {
    assert.deepEqual(await client.errors('POST /all/x?page=0', {}), [
      'path.id int_parsing',
      'query.page greater_than_equal',
      'header.X-Tenant missing',
      'body.sku missing',
    ]);
    assert.deepEqual(await client.ok('POST /all/1', { sku: 'a' }, { 'x-tenant': '2' }), [1, 1, 2, 'a']);
  });

  test('async checks are awaited, run once, and stay with their request', async () => {
    checks = 0;
    const names = Array.from({ length: 20 }, (_, index) => 'n'.repeat(20 - index));
    const responses = await Promise.all(names.map((name) => client.send(`POST /slow?name=${name}`, {})));
    assert.deepEqual(
      responses.map(({ body }) => [body.detail.length, /n+$/.exec(body.detail[0].msg)![0]]),
      names.map((name) => [2, name]),
    );
    assert.equal(checks, names.length);
  });

  test('each parameter keeps its own includeInput', async () => {
    const { body } = await client.send('POST /parsed?id=0', { sku: '' });
    assert.deepEqual(
      body.detail.map((detail: object) => 'input' in detail),
      [false, true],
    );
  });

  test('the exception of another pipe is not delayed or lost', async () => {
    assert.equal((await client.send('POST /parsed?id=x', {})).status, 400);
  });

  test('a pipe has its own messages, fixed or chosen by request', async () => {
    assert.deepEqual(messagesOf(await client.send('GET /own')), ['Say yes or no']);
    assert.deepEqual(messagesOf(await client.send('GET /chosen')), ['Nothing in /chosen']);
  });
});

const localized = ModelithModule.forRoot({
  messages: (request) => (String(request.headers['accept-language']).startsWith('de') ? de : undefined),
});

describeApp('messages', { imports: [localized], controllers }, (client) => {
  test('the module chooses a locale for each request', async () => {
    const expected = (messages?: typeof de) =>
      Item.modelSafeValidate({}, { messages })
        .error!.errors()
        .map(({ msg }) => msg);
    const german = { 'accept-language': 'de-CH' };
    assert.notDeepEqual(expected(de), expected());
    assert.deepEqual(messagesOf(await client.send('POST /item', {}, german)), expected(de));
    assert.deepEqual(messagesOf(await client.send('POST /item', undefined, german)), expected(de));
    assert.deepEqual(messagesOf(await client.send('POST /item', {})), expected());
  });
});
