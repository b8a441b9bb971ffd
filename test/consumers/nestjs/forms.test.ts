// Queries and form bodies are read as `modelValidateStrings` reads them, whichever parser the server has.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import multipart from '@fastify/multipart';
import { Body, Controller, Get, Post, Query, UseInterceptors } from '@nestjs/common';
import { type NestExpressApplication, NoFilesInterceptor } from '@nestjs/platform-express';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { BaseModel, Field, t } from 'modelith';
import { ModelithModule, ModelPipe } from 'modelith/nestjs';
import { type Client, create, describeApp, listen } from './support.js';

const Address = t.object({ city: t.string(), zip: t.optional(t.int()) });
const Lines = t.array(
  t.object({
    sku: t.string(),
    count: t.optional(t.int()),
    tags: t.optional(t.array(t.string())),
    to: t.optional(Address),
  }),
);

class Cart extends BaseModel {
  @Field(t.optional(Lines)) lines?: object[];
  @Field(t.optional(Address)) address?: object;
  @Field(t.optional(t.record(t.string(), t.int()))) stock?: Record<string, number>;
  @Field(t.optional(t.array(t.optional(t.string())))) tags?: unknown[];
  @Field(t.int(), { alias: 'page[size]' }) pageSize = 10;
  @Field(t.boolean()) news = false;
  @Field(t.optional(t.file())) photo?: File;
}

@Controller()
class FormsController {
  @Get('cart') query(@Query() cart: Cart) {
    return { ...cart };
  }
  @Post('cart') body(@Body() cart: Cart) {
    return { ...cart };
  }
  @Post('multer') multer(@Body() cart: Cart) {
    return { ...cart };
  }
  @Post('intercepted') @UseInterceptors(NoFilesInterceptor()) intercepted(@Body() cart: Cart) {
    return { ...cart };
  }
  @Get('lines') pickedQuery(@Query('lines', new ModelPipe(Lines)) lines: object[]) {
    return lines;
  }
  @Post('lines') pickedBody(@Body('lines', new ModelPipe(Lines)) lines: object[]) {
    return lines;
  }
}

function asMultipart(text: string) {
  const data = new FormData();
  for (const [name, value] of new URLSearchParams(text)) data.append(name, value);
  return data;
}

const VALID = [
  'lines[0].sku=A&lines[0].count=2&address.city=Oslo',
  'lines[0][sku]=A&lines[0][count]=2&address[city]=Oslo',
  'lines.0.sku=A&lines.0.count=2',
  'lines[1].sku=B&lines[0].sku=A+%C3%A9&lines[0].count=',
  'lines[0].to[city]=Oslo&lines[0].sku=A&lines[0].tags[]=x&lines[0].tags[]=y',
  'address[city]=Oslo&address.zip=150',
  'address.city=&address.zip=',
  'stock[17]=2&stock[42]=1',
  'page[size]=5',
  'news=0&news=1',
  'tags=a',
];
const INVALID = ['lines[0].sku=A&lines[0].count=x', 'lines[1].sku=A', 'lines[999999999].sku=A', 'address.zip=1'];

async function assertSameAsModel(text: string, source: string, response: ReturnType<Client['send']>) {
  const { data, error } = Cart.modelSafeValidate(new URLSearchParams(text));
  assert.equal(error === undefined, VALID.includes(text));
  const { body } = await response;
  assert.deepEqual(
    body.detail?.map(({ loc, type }: { loc: unknown[]; type: string }) => [type, ...loc]) ?? body,
    error?.errors().map(({ loc, type }) => [type, source, ...loc]) ?? { ...data },
  );
}

// @nestjs/platform-express installs multer, but not its types.
const multer = createRequire(resolve('package.json'))('multer');
const metadata = { imports: [ModelithModule.forRoot()], controllers: [FormsController] };

describeApp(
  'forms',
  metadata,
  (client, platform) => {
    for (const text of [...VALID, ...INVALID]) {
      test(`${text} is read alike as a query, a form and a multipart form`, async () => {
        await assertSameAsModel(text, 'query', client.send(`GET /cart?${text}`));
        await assertSameAsModel(text, 'body', client.send('POST /cart', new URLSearchParams(text)));
        await assertSameAsModel(text, 'body', client.send('POST /cart', asMultipart(text)));
        if (platform === 'express')
          await assertSameAsModel(text, 'body', client.send('POST /multer', asMultipart(text)));
      });
    }

    test('a picked key has its nested names', async () => {
      const text = 'lines[0].sku=A&lines[0].count=2&other=1';
      assert.deepEqual(await client.ok(`GET /lines?${text}`), [{ sku: 'A', count: 2 }]);
      assert.deepEqual(await client.ok('POST /lines', new URLSearchParams(text)), [{ sku: 'A', count: 2 }]);
    });

    if (platform === 'express') {
      test('the limits on indexes and depth apply to what multer has nested', async () => {
        assert.deepEqual(await client.errors('POST /multer', asMultipart('tags[999999999]=a')), ['body.tags too_long']);
        const deep = asMultipart(`address${'[a]'.repeat(4000)}=1&address.city=Oslo`);
        assert.match((await client.errors('POST /multer', deep))[0], / recursion_loop$/);
      });

      test("Express's parser and Nest's interceptors still close the gaps between indexes", async () => {
        const text = 'tags[0]=a&tags[5]=b&lines[0].sku=A';
        for (const { tags, lines } of [
          await client.ok('POST /cart', new URLSearchParams(text)),
          await client.ok('POST /intercepted', asMultipart(text)),
        ])
          assert.deepEqual([tags, lines], [['a', 'b'], [{ sku: 'A' }]]);
      });
    }
  },
  (app, platform) =>
    platform === 'fastify'
      ? (app as NestFastifyApplication).register(multipart as never)
      : app.use('/multer', multer().none()),
);

test("Express's extended query parser gives the same results", async (context) => {
  const app = (await create(metadata)) as NestExpressApplication;
  context.after(() => app.close());
  app.set('query parser', 'extended');
  const client = await listen(app);
  for (const text of [...VALID, ...INVALID]) await assertSameAsModel(text, 'query', client.send(`GET /cart?${text}`));
  assert.deepEqual(await client.ok('GET /lines?lines[0].sku=A'), [{ sku: 'A' }]);
});

test('a slow middleware before the parser loses no data, and the changes of a later one are kept', async (context) => {
  const app = (await create(metadata)) as NestExpressApplication;
  context.after(() => app.close());
  app.use((_request: unknown, _response: unknown, next: () => void) => void setTimeout(20).then(next));
  app.useBodyParser('urlencoded', { extended: true });
  app.use((request: { body: { address: object } }, _response: unknown, next: () => void) => {
    request.body.address = { city: 'Bergen' };
    next();
  });
  const form = new URLSearchParams('lines[0].sku=A&address[city]=Oslo&address[a].b=Bergen');
  const { lines, address } = await (await listen(app)).ok('POST /cart', form);
  assert.deepEqual([lines, address], [[{ sku: 'A' }], { city: 'Bergen' }]);
});
