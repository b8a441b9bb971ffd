import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  type CallHandler,
  Controller,
  Delete,
  Get,
  Header,
  HttpCode,
  Redirect,
  Res,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { BaseModel, Field, Model, t } from 'modelith';
import { ModelithModule, ResponseModel } from 'modelith/nestjs';
import { of } from 'rxjs';
import { map } from 'rxjs/operators';
import { Point, User } from './models.js';
import { describeApp, logged } from './support.js';

const row = { id: 1, name: 'Ada', hash: 's3cret' };
const shown = { id: 1, full_name: 'Ada', nickname: null };

class Entity {
  id = 1;
  hash = 's3cret';
  get name() {
    return 'Ada';
  }
}

class Admin extends User {
  @Field(t.string()) hash = 's3cret';
}

class Account extends BaseModel {
  @Field(t.int()) id = 1;
  @Field(t.string()) name = 'Ada';
  @Field(t.string()) hash = 's3cret';
}

@Model({ extra: 'forbid' })
class Team extends BaseModel {
  @Field(t.array(User)) members!: User[];
}

class Envelope {
  constructor(readonly items: unknown[]) {}
}

const ada = () => User.modelCreate({ id: 1, name: 'Ada' });
const envelope = { intercept: (_: unknown, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))) };

@Controller()
class ResponsesController {
  @Get('row') @ResponseModel(User) async row() {
    return row;
  }
  @Get('entity') @ResponseModel(User) entity() {
    return new Entity();
  }
  @Get('subclass') @ResponseModel(User) subclass() {
    return Admin.modelCreate({ id: 1, name: 'Ada' });
  }
  @Get('other') @ResponseModel(User) other() {
    return Account.modelCreate();
  }
  @Get('observable') @ResponseModel(User) observable() {
    return of(row);
  }
  @Get('aliased') @ResponseModel(User) aliased() {
    return { id: 1, full_name: 'Ada' };
  }
  @Get('plain') plain() {
    return ada();
  }
  @Get('team') @ResponseModel(Team) team() {
    return { members: [row, new Entity()], budget: 1 };
  }
  @Get('options') @ResponseModel(User, { excludeNone: true, byAlias: false }) options() {
    return row;
  }
  @Get('big') @ResponseModel(t.array(t.bigint())) big() {
    return [9007199254740993n];
  }
  @Get('null') @ResponseModel(t.nullable(User)) null() {
    return null;
  }
  @Get('typed') @Header('Content-Type', 'application/vnd.user+json') @ResponseModel(User) typed() {
    return row;
  }
  @Get('wrapped') @UseInterceptors(envelope) @ResponseModel(User) wrapped() {
    return row;
  }
  @Get('list') list() {
    return [ada()];
  }
  @Get('nested') nested() {
    return { users: [ada()], at: new Date(0) };
  }
  @Get('instance') instance() {
    return new Envelope([ada(), NaN]);
  }
  @Get('point') point() {
    return Object.assign(new Point(), { x: 1 });
  }
  @Get('text') text() {
    return 'hello';
  }
  @Get('invalid') @ResponseModel(User) invalid() {
    return { id: 's3cret' };
  }
  @Get('nothing') @ResponseModel(User) nothing() {}
  @Get('changed') @ResponseModel(User) changed() {
    return Object.assign(ada(), { nickname: { hash: 's3cret' } });
  }
  @Get('throws') throws() {
    return User.modelValidate({ id: 's3cret' });
  }
  @Get('file') @ResponseModel(User) file() {
    return new StreamableFile(Buffer.from('bytes'));
  }
  @Get('moved') @Redirect('/row') @ResponseModel(User) moved() {
    return { url: '/entity' };
  }
  @Sse('events') @ResponseModel(User) events() {
    return of({ data: 'tick' });
  }
  @Get('manual') @ResponseModel(User) manual(@Res() response: { send(text: string): void }) {
    response.send('by hand');
  }
  @Delete('row') @HttpCode(204) @ResponseModel(User) remove() {}
}

describeApp('responses', { imports: [ModelithModule.forRoot()], controllers: [ResponsesController] }, (client) => {
  for (const [path, expected] of Object.entries({
    row: shown,
    entity: shown,
    subclass: shown,
    other: shown,
    observable: shown,
    aliased: shown,
    plain: shown,
    team: { members: [shown, shown] },
    options: { id: 1, name: 'Ada' },
    null: null,
    wrapped: { data: shown },
    list: [shown],
    instance: { items: [shown, null] },
    point: { x_pos: 1 },
    nested: { users: [shown], at: '1970-01-01T00:00:00.000Z' },
  })) {
    test(`/${path} is filtered and written by alias`, async () => {
      const { headers, body } = await client.send(`GET /${path}`);
      assert.deepEqual(body, expected);
      assert.equal(headers.get('content-type'), 'application/json; charset=utf-8');
    });
  }

  test('a bigint stays exact', async () => {
    assert.equal((await client.send('GET /big')).text, '[9007199254740993]');
  });

  test("the handler's content type stays", async () => {
    const { headers, body } = await client.send('GET /typed');
    assert.match(headers.get('content-type')!, /^application\/vnd\.user\+json/);
    assert.deepEqual(body, shown);
  });

  for (const [path, log] of Object.entries({
    invalid: /ResponsesController\.invalid[^]*response\.id: .*int_parsing/,
    nothing: /ResponsesController\.nothing/,
    changed: /nickname/,
    throws: /User is invalid/,
  })) {
    test(`/${path} is a logged 500 that reveals nothing`, async () => {
      logged.length = 0;
      const { status, body } = await client.send(`GET /${path}`);
      assert.deepEqual([status, body], [500, { statusCode: 500, message: 'Internal server error' }]);
      assert.match(logged.join(), log);
    });
  }

  test('what is no data is untouched', async () => {
    logged.length = 0;
    assert.equal(await client.ok('GET /text'), 'hello');
    assert.equal(await client.ok('GET /file'), 'bytes');
    assert.equal(await client.ok('GET /manual'), 'by hand');
    assert.match(await client.ok('GET /events'), /data: tick/);
    assert.equal((await client.send('GET /moved')).headers.get('location'), '/entity');
    assert.equal((await client.send('DELETE /row')).status, 204);
    assert.deepEqual(logged, []);
  });
});

describeApp(
  'responses under a global interceptor',
  { imports: [ModelithModule.forRoot()], controllers: [ResponsesController] },
  (client) => {
    test('it gets filtered data, not text', async () => {
      assert.deepEqual(await client.ok('GET /row'), { data: shown });
      assert.deepEqual(await client.ok('GET /list'), { data: [shown] });
    });
  },
  (app) => app.useGlobalInterceptors(envelope),
);
