import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Body,
  Controller,
  Get,
  Param,
  Patch,
  Post,
  Query,
  UploadedFile,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { BaseModel, type CoreSchemaHandler, Field, getCoreSchema, parametrize, partial, t } from 'modelith';
import { ModelHeaders, ModelithModule, ModelPipe } from 'modelith/nestjs';
import { Filter, Item, ItemPath, Page, Payment, Point, TenantHeaders, Tree } from './models.js';
import { describeApp, logged } from './support.js';

class ItemPatch extends partial(Item) {}

class Login extends BaseModel {
  @Field(t.string()) user!: string;
  @Field(t.secret(t.string({ minLength: 8 }))) password!: unknown;
}

const Range = t.object({ min: t.int(), units: t.optional(t.array(t.string())) }, { extra: 'forbid' });

class Search extends BaseModel {
  @Field(t.optional(Range)) price?: { min: number; units?: string[] };
  @Field(t.optional(t.record(t.string(), t.any()))) where?: Record<string, unknown>;
  @Field(t.optional(t.int()), { alias: 'where[size]' }) size?: number;
}

class ListHeaders extends BaseModel {
  @Field(t.optional(t.array(t.string()))) ifMatch?: string[];
  @Field(t.optional(t.string())) xNote?: string;
}

class Sku {
  constructor(readonly text: string) {}
  static [getCoreSchema](handler: CoreSchemaHandler) {
    return handler(t.string({ minLength: 3 }).after((text) => new Sku(text)));
  }
}

let runs = 0;
const counted = t.string().after((text) => (runs++, `${text}!`));
const unwrap = { transform: (body: { data: unknown }) => body.data };
const findItem = { transform: (sku: string) => Item.modelCreate({ sku }) };

@Controller()
class RequestsController {
  @Post('item') item(@Body() item: Item) {
    return { isInstance: item instanceof Item, ...item };
  }
  @Patch('item') patch(@Body() patch: ItemPatch) {
    return { sku: 'stored', count: 7, ...patch.modelDump() };
  }
  @Post('items') items(@Body(new ModelPipe(t.array(Item))) items: Item[]) {
    return items.map((item) => item instanceof Item && item.count);
  }
  @Post('payment') payment(@Body(new ModelPipe(Payment)) payment: object) {
    return [payment.constructor.name];
  }
  @Post('page') page(@Body(new ModelPipe(parametrize(Page<Item>, Item))) page: Page<Item>) {
    return [page.items[0] instanceof Item];
  }
  @Post('maybe') maybe(@Body(new ModelPipe(t.optional(Item))) item?: Item) {
    return [item?.sku ?? 'none'];
  }
  @Post('part') part(@Body('item') item: Item, @Body('word', new ModelPipe(counted)) word: string) {
    return [item.sku, word];
  }
  @Post('wrapped') wrapped(@Body(unwrap, ModelPipe) item: Item) {
    return [item.sku];
  }
  @Post('big') big(@Body('id', new ModelPipe(t.bigint())) id: bigint) {
    return [String(id)];
  }
  @Post('tree') tree(@Body() tree: Tree) {
    return tree;
  }
  @Post('login') login(@Body(new ModelPipe({ includeInput: true })) login: Login) {
    return [login.user];
  }
  @Post('exact') @UsePipes(new ModelPipe({ extra: 'forbid' })) exact(@Body() item: Item) {
    return item;
  }
  @Get('filter') filter(@Query() filter: Filter) {
    return { ...filter };
  }
  @Post('filter') postFilter(@Body() filter: Filter) {
    return { ...filter };
  }
  @Post('upload') @UseInterceptors(FileInterceptor('file')) upload(
    @Body() filter: Filter,
    @UploadedFile() file: { size: number },
  ) {
    return [filter.page, filter.tags, file.size];
  }
  @Get('named') named(
    @Query('tag', new ModelPipe(t.array(t.string()))) tags: string[],
    @Query('page', new ModelPipe(t.optional(t.int({ strict: true })))) page = 1,
  ) {
    return { tags, page };
  }
  @Get('items/:id') path(@Param() path: ItemPath) {
    return [path.id];
  }
  @Get('sku/:sku') bySku(@Param('sku', findItem) item: Item, @Query('raw') raw: string) {
    return [item.sku, raw];
  }
  @Post('point') point(@Body() point: Point) {
    return [point instanceof Point, point.x];
  }
  @Get('custom/:sku') custom(@Param('sku') sku: Sku) {
    return [sku.text];
  }
  @Get('search') search(@Query() search: Search) {
    return { ...search };
  }
  @Post('search') postSearch(@Body() search: Search) {
    return { ...search };
  }
  @Get('price') price(@Query('price', new ModelPipe(Range)) price: object) {
    return price;
  }
  @Get('lists') lists(@ModelHeaders() headers: ListHeaders) {
    return { ...headers };
  }
  @Get('headers') headers(@ModelHeaders() headers: TenantHeaders) {
    return { ...headers };
  }
}

const metadata = { imports: [ModelithModule.forRoot({ erasedTypes: 'error' })], controllers: [RequestsController] };

describeApp('requests', metadata, (client, platform) => {
  test('a body becomes an instance', async () => {
    assert.deepEqual(await client.ok('POST /item', { sku: 'a', unit_count: '2', more: 1 }), {
      isInstance: true,
      sku: 'a',
      count: 2,
    });
  });

  test('an invalid body is a 422 without the input', async () => {
    const { status, body } = await client.send('POST /item', { sku: 'a', unit_count: -7171 });
    assert.equal(status, 422);
    const msg = Item.modelSafeValidate({ sku: 'a', unit_count: 0 }).error!.errors()[0].msg;
    assert.deepEqual(body, { detail: [{ type: 'greater_than', loc: ['body', 'unit_count'], msg, ctx: { gt: 0 } }] });
  });

  test('includeInput shows values, but no secret', async () => {
    const { body, text } = await client.send('POST /login', { user: 7, password: 's3cret' });
    assert.equal(body.detail.length, 2);
    assert.equal(body.detail[0].input, 7);
    assert.doesNotMatch(text, /s3cret/);
    assert.doesNotMatch((await client.send('POST /login', { password: 's3cret-enough' })).text, /s3cret/);
  });

  test('an empty body is {} if every field may be absent, and missing otherwise', async () => {
    assert.deepEqual(await client.ok('PATCH /item'), { sku: 'stored', count: 7 });
    // Fastify itself rejects a JSON content type without a body.
    assert.equal((await client.send('PATCH /item', '')).status, platform === 'express' ? 200 : 400);
    assert.deepEqual(await client.errors('POST /item'), ['body missing']);
    const unparsed = await client.send('PATCH /item', '{"sku":"new"}', { 'content-type': 'application/unknown' });
    assert.equal(unparsed.status, platform === 'express' ? 422 : 415);
    assert.deepEqual(await client.ok('POST /maybe'), ['none']);
    assert.deepEqual(await client.ok('POST /maybe', { sku: 'a' }), ['a']);
  });

  test('a partial model changes only what was sent', async () => {
    assert.deepEqual(await client.ok('PATCH /item', { sku: 'new' }), { sku: 'new', count: 7 });
    assert.deepEqual(await client.errors('PATCH /item', []), ['body model_type']);
  });

  test('arrays, unions and generics are given explicitly', async () => {
    assert.deepEqual(await client.ok('POST /items', [{ sku: 'a' }]), [1]);
    assert.deepEqual(await client.errors('POST /items', [{ sku: 'a' }, {}]), ['body.1.sku missing']);
    assert.deepEqual(await client.ok('POST /payment', { kind: 'cash' }), ['Cash']);
    assert.deepEqual(await client.errors('POST /payment', { kind: 'card' }), ['body.card.number missing']);
    assert.deepEqual(await client.ok('POST /page', { items: [{ sku: 'a' }] }), [true]);
    assert.deepEqual(await client.errors('POST /page', { items: [1] }), ['body.items.0 model_type']);
  });

  test('parts of a body are validated, once', async () => {
    runs = 0;
    assert.deepEqual(await client.ok('POST /part', { item: { sku: 'a' }, word: 'hi' }), ['a', 'hi!']);
    assert.equal(runs, 1);
    assert.deepEqual(await client.errors('POST /part', { item: {}, word: '' }), ['body.item.sku missing']);
    assert.deepEqual(await client.errors('POST /part', { word: '' }), ['body.item missing']);
  });

  test("a handler's ModelPipe lends its options", async () => {
    assert.deepEqual(await client.errors('POST /exact', { sku: 'a', more: 1 }), ['body.more extra_forbidden']);
  });

  test('a pipe that is listed first runs first', async () => {
    assert.deepEqual(await client.ok('POST /wrapped', { data: { sku: 'a' } }), ['a']);
    assert.deepEqual(await client.errors('POST /wrapped', { data: {} }), ['body.sku missing']);
  });

  test('a number that the parser has rounded is refused', async () => {
    assert.equal((await client.errors('POST /big', '{"id":9007199254740993}')).length, 1);
    assert.deepEqual(await client.ok('POST /big', { id: '9007199254740993' }), ['9007199254740993']);
  });

  test('malformed JSON is a 400', async () => {
    assert.equal((await client.send('POST /item', '{"sku": ')).status, 400);
  });

  test('a deeply nested body is a 422', async () => {
    logged.length = 0;
    for (const body of [
      '{"children":['.repeat(6000) + ']}'.repeat(6000),
      `{"data":${'['.repeat(20_000)}${']'.repeat(20_000)}}`,
    ]) {
      assert.match((await client.errors('POST /tree', body))[0], / recursion_loop$/);
    }
    const echoed = `{"user":${'['.repeat(20_000)}${']'.repeat(20_000)},"password":"long enough"}`;
    assert.deepEqual(await client.errors('POST /login', echoed), ['body.user string_type']);
    assert.deepEqual(logged, []);
  });

  test('errors are capped', async () => {
    const { body } = await client.send('POST /items', Array(20_000).fill({}));
    assert.deepEqual([body.detail.length, body.truncated], [100, true]);
  });

  test('a query is read from strings, on a strict model too', async () => {
    assert.deepEqual(await client.ok('GET /filter?active=false&page=2&tag=a'), { active: false, page: 2, tags: ['a'] });
    assert.deepEqual(await client.ok('GET /filter'), { active: true, page: 1, tags: [] });
    assert.deepEqual(await client.errors('GET /filter?active=maybe&page=x'), [
      'query.active bool_parsing',
      'query.page int_parsing',
    ]);
    assert.deepEqual(await client.errors('GET /filter?q=1&q=2'), ['query.q string_type']);
  });

  for (const [query, tags] of [
    ['tag=a', ['a']],
    ['tag[]=a', ['a']],
    ['tag%5B%5D=a&tag%5B%5D=b', ['a', 'b']],
    ['tag=a&tag=b', ['a', 'b']],
    ['tag=a&tag[]=b', ['a', 'b']],
    ['tag[1]=b&tag[0]=a', ['a', 'b']],
  ]) {
    test(`?${query} fills an array`, async () => {
      assert.deepEqual((await client.ok(`GET /filter?${query}`)).tags, tags);
      assert.deepEqual(await client.ok(`GET /named?${query}`), { tags, page: 1 });
    });
  }

  test('keys with brackets fill an object, in a query and in a form', async () => {
    const query = 'price[min]=1&price[units][]=kg';
    const price = { min: 1, units: ['kg'] };
    assert.deepEqual(await client.ok(`GET /search?${query}`), { price });
    assert.deepEqual(await client.ok('POST /search', new URLSearchParams(query)), { price });
    assert.deepEqual(await client.ok(`GET /price?${query}`), price);
    assert.deepEqual(await client.ok('GET /search?price.min=1&price.units=kg'), { price });
    assert.deepEqual(await client.ok('GET /price?price.min=1&price.units.0=kg'), price);
    assert.deepEqual(await client.errors('GET /search?price%5Bmin%5D=x'), ['query.price.min int_parsing']);
    assert.deepEqual(await client.errors('GET /price?price[min]=1&price[max]=2'), ['query.price.max extra_forbidden']);
    assert.equal((await client.errors('GET /search?price=1&price[min]=2')).length, 1);
  });

  test('an alias with brackets is read as it is written', async () => {
    assert.deepEqual(await client.ok('GET /search?where[size]=2&where[a]=b'), { size: 2, where: { a: 'b' } });
  });

  test('keys with brackets stay data, and their depth is limited', async () => {
    const { text } = await client.send('GET /search?where[__proto__][isAdmin]=1&where[constructor][name]=x');
    // Express 4, in NestJS 10, removes `__proto__` itself.
    assert.match(text, /^\{"where":\{("__proto__":\{"isAdmin":"1"\},)?"constructor":\{"name":"x"\}\}\}$/);
    assert.ok(!('isAdmin' in {}));
    assert.match((await client.errors(`GET /search?where${'[a]'.repeat(4000)}=1`))[0], / recursion_loop$/);
  });

  test('a class with @Model() or [getCoreSchema] is validated too', async () => {
    assert.deepEqual(await client.ok('POST /point', { x_pos: '1' }), [true, 1]);
    assert.deepEqual(await client.errors('POST /point', {}), ['body.x_pos missing']);
    assert.deepEqual(await client.ok('GET /custom/abc'), ['abc']);
    assert.deepEqual(await client.errors('GET /custom/a'), ['path.sku string_too_short']);
  });

  test('a header is split at its commas for an array only', async () => {
    assert.deepEqual(await client.ok('GET /lists', undefined, { 'if-match': '"a,b", W/"c",, d', 'x-note': 'a, b' }), {
      ifMatch: ['"a,b"', 'W/"c"', 'd'],
      xNote: 'a, b',
    });
  });

  test('a single query parameter has its name in loc', async () => {
    assert.equal((await client.ok('GET /named?tag=a&page=3')).page, 3);
    assert.equal((await client.ok('GET /named?tag=a&page=')).page, 1);
    assert.deepEqual(await client.errors('GET /named'), ['query.tag missing']);
    assert.deepEqual(await client.errors('GET /named?tag=a&page=1&page=2'), ['query.page int_type']);
  });

  test('a strict model takes dates from JSON, but no number as a string', async () => {
    const since = '2026-01-02T03:04:05.000Z';
    assert.equal((await client.ok('POST /filter', { since })).since, since);
    assert.deepEqual(await client.errors('POST /filter', { page: '2' }), ['body.page int_type']);
  });

  test('a form is read from strings', async () => {
    const form = new URLSearchParams('active=false&page=2&tag=a');
    assert.deepEqual(await client.ok('POST /filter', form), { active: false, page: 2, tags: ['a'] });
  });

  if (platform === 'express') {
    test('so are the fields beside an upload', async () => {
      const form = new FormData();
      form.set('page', '2');
      form.set('tag', 'a');
      form.set('file', new Blob(['12345']));
      assert.deepEqual(await client.ok('POST /upload', form), [2, ['a'], 5]);
    });
  }

  test('a path is read from strings', async () => {
    assert.deepEqual(await client.ok('GET /items/7'), [7]);
    assert.deepEqual(await client.errors('GET /items/seven'), ['path.id int_parsing']);
  });

  test('other parameters pass through, as does a model that another pipe looks up', async () => {
    assert.deepEqual(await client.ok('GET /sku/abc?raw=007'), ['abc', '007']);
  });

  test('headers are matched in any case', async () => {
    assert.deepEqual(await client.ok('GET /headers', undefined, { 'x-tenant': '4', 'Retry-Count': '2' }), {
      tenant: 4,
      retryCount: 2,
    });
    assert.deepEqual(await client.errors('GET /headers', undefined, { 'retry-count': 'x' }), [
      'header.X-Tenant missing',
      'header.retry-count int_parsing',
    ]);
  });
});
