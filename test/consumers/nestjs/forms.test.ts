// Queries and form bodies are read as `modelValidateStrings` reads them, whichever parser the server has.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import multipart from '@fastify/multipart';
import { Body, Controller, Get, Param, Post, Query, UseInterceptors } from '@nestjs/common';
import { type NestExpressApplication, AnyFilesInterceptor } from '@nestjs/platform-express';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { SwaggerModule } from '@nestjs/swagger';
import { BaseModel, Field, partial, t } from 'modelith';
import { ModelHeaders, ModelithModule, ModelPipe, patchOpenApi } from 'modelith/nestjs';
import { Client, create, describeApp, documentConfig, freePort, listen } from './support.js';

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
  @Field(t.optional(t.tuple([t.optional(t.int()), t.int()]))) point?: unknown[];
  @Field(t.optional(t.array(t.int(), { separator: ',' }))) ids?: number[];
  @Field(t.int(), { alias: 'page[size]' }) pageSize = 10;
  @Field(t.boolean()) news = false;
  @Field(t.optional(t.file())) photo?: File;
}

class Note extends BaseModel {
  @Field(t.nullable(t.int())) rating!: number | null;
  @Field(t.int()) position!: number;
}
class NotePatch extends partial(Note, { blankIsNull: true }) {}

class Scopes extends BaseModel {
  @Field(t.array(t.string(), { separator: ' ' })) scopes!: string[];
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
  @Post('intercepted') @UseInterceptors(AnyFilesInterceptor()) intercepted(@Body() cart: Cart) {
    return { ...cart };
  }
  @Post('note') patch(@Body() patch: NotePatch) {
    return { ...patch };
  }
  @Get('ids/:path') ids(
    @Param('path', new ModelPipe(t.array(t.int(), { separator: ',' }))) path: number[],
    @Query('ids', new ModelPipe(t.array(t.int(), { separator: '|' }))) ids: number[],
    @ModelHeaders() { scopes }: Scopes,
  ) {
    return [path, ids, scopes];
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
  'tags[0]=a&tags[5]=b',
  'point[1]=4',
  'ids=1,2&ids=3',
];
const INVALID = ['lines[0].sku=A&lines[0].count=x', 'lines[1].sku=A', 'lines[999999999].sku=A', 'address.zip=1'];

async function assertSameAsModel(text: string, source: string, response: ReturnType<Client['send']>) {
  const { data, error } = Cart.modelSafeValidate(new URLSearchParams(text));
  assert.equal(error === undefined, VALID.includes(text));
  const { body } = await response;
  assert.deepEqual(
    body.detail?.map(({ loc, type }: { loc: unknown[]; type: string }) => [type, ...loc]) ?? body,
    error?.errors().map(({ loc, type }) => [type, source, ...loc]) ?? JSON.parse(JSON.stringify({ ...data })),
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
        if (platform === 'fastify') return;
        await assertSameAsModel(text, 'body', client.send('POST /multer', asMultipart(text)));
        if (VALID.includes(text))
          await assertSameAsModel(text, 'body', client.send('POST /intercepted', asMultipart(text)));
      });
    }

    test('a picked key has its nested names', async () => {
      const text = 'lines[0].sku=A&lines[0].count=2&other=1';
      assert.deepEqual(await client.ok(`GET /lines?${text}`), [{ sku: 'A', count: 2 }]);
      assert.deepEqual(await client.ok('POST /lines', new URLSearchParams(text)), [{ sku: 'A', count: 2 }]);
    });

    test('a list with a separator is read from a path, a query and a header', async () => {
      const lists = await client.ok('GET /ids/1,2?ids=3|4', undefined, { scopes: 'a,b c' });
      assert.deepEqual(lists, [
        [1, 2],
        [3, 4],
        ['a,b', 'c'],
      ]);
    });

    test('an emptied input clears a nullable field of a patch with blankIsNull', async () => {
      assert.deepEqual(await client.ok('POST /note', new URLSearchParams('rating=&position=')), { rating: null });
    });

    test('an object may be sent as JSON text, as OpenAPI encodes it', async () => {
      const data = asMultipart('address={"city":"Oslo","zip":150}&lines={"sku":"A","count":2}');
      data.append('stock', new Blob(['{"tea":1}'], { type: 'application/json' }));
      const { address, lines, stock } = await client.ok('POST /cart', data);
      assert.deepEqual([address, lines, stock], [{ city: 'Oslo', zip: 150 }, [{ sku: 'A', count: 2 }], { tea: 1 }]);
      for (const text of ['lines=[{"sku":"A"},{"sku":"B"}]', 'lines={"sku":"A"}&lines={"sku":"B"}'])
        assert.deepEqual(await client.ok('POST /lines', new URLSearchParams(text)), [{ sku: 'A' }, { sku: 'B' }]);
      assert.deepEqual(await client.errors('POST /cart', asMultipart('address={"city":')), ['body.address dict_type']);
    });

    if (platform === 'express') {
      test('the limits on indexes and depth apply to what multer has nested', async () => {
        assert.deepEqual(await client.errors('POST /multer', asMultipart('tags[999999999]=a')), ['body.tags too_long']);
        const deep = asMultipart(`address${'[a]'.repeat(4000)}=1&address.city=Oslo`);
        assert.match((await client.errors('POST /multer', deep))[0], / recursion_loop$/);
      });

      test("Express's parser still closes the gaps of a list that would reject them", async () => {
        const { lines } = await client.ok('POST /cart', new URLSearchParams('lines[0][sku]=A&lines[5][sku]=B'));
        assert.deepEqual(lines, [{ sku: 'A' }, { sku: 'B' }]);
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

test('OpenAPI gives a list with a separator its style', async (context) => {
  const app = await create(metadata);
  context.after(() => app.close());
  const { paths } = patchOpenApi(SwaggerModule.createDocument(app, documentConfig('3.0.0')));
  const styles = ['/cart', '/ids/{path}'].map((path) => {
    const parameters = paths[path].get!.parameters as { name: string; style?: string; explode?: boolean }[];
    const { style, explode } = parameters.find(({ name }) => name === 'ids')!;
    return [style, explode];
  });
  assert.deepEqual(styles, [
    ['form', false],
    ['pipeDelimited', false],
  ]);
});

test('nested names are read when the Express instance is mounted on another server', async (context) => {
  const app = await (await create(metadata)).init();
  const port = await freePort();
  const server = createServer(app.getHttpAdapter().getInstance()).listen(port, '127.0.0.1');
  context.after(() => (server.close().closeAllConnections(), app.close()));
  await once(server, 'listening');
  const lines = await new Client(`http://127.0.0.1:${port}`).ok('POST /lines', new URLSearchParams('lines[0].sku=A'));
  assert.deepEqual(lines, [{ sku: 'A' }]);
});

test('a body that no parser has read is not taken for the object that a middleware has set', async (context) => {
  const app = await create(metadata);
  context.after(() => app.close());
  app.use(
    (request: { body?: object }, _response: unknown, next: () => void) => ((request.body ??= { tenant: 5 }), next()),
  );
  const client = await listen(app);
  assert.deepEqual(await client.errors('POST /cart', '{"news":true}', { 'content-type': 'text/plain' }), [
    'body missing',
  ]);
  assert.deepEqual(await client.errors('POST /note', asMultipart('position=1')), ['body missing']);
  assert.equal((await client.ok('POST /cart', asMultipart('news=1'))).news, true);
  assert.equal((await client.ok('POST /cart', {})).news, false);
});
