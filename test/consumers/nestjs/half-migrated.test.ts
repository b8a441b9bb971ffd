/* eslint-disable @typescript-eslint/no-unused-vars -- most handlers here are only inspected at start-up */
import assert from 'node:assert/strict';
import { describe, test, type TestContext } from 'node:test';
import * as common from '@nestjs/common';
import {
  Body,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Get,
  HostParam,
  Injectable,
  type ModuleMetadata,
  Param,
  ParseArrayPipe,
  ParseIntPipe,
  Post,
  Query,
  Res,
  SerializeOptions,
  Sse,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Mutation, ResolveField } from '@nestjs/graphql';
import { MessagePattern } from '@nestjs/microservices';
import { ApiProperty, IntersectionType, OmitType, PartialType } from '@nestjs/swagger';
import { SubscribeMessage } from '@nestjs/websockets';
import { Exclude, Transform, Type } from 'class-transformer';
// @ts-expect-error -- class-transformer ships no types for this file
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import { IsEmail, IsInt, IsString, ValidateNested } from 'class-validator';
import { Field, Model, t } from 'modelith';
import {
  ModelithModule,
  type ModelithOptions,
  ModelPipe,
  OmitType as OmitFields,
  ResponseModel,
} from 'modelith/nestjs';
import { Item, Point, User } from './models.js';
import { create, listen, logged } from './support.js';

async function start(metadata: ModuleMetadata, erasedTypes?: ModelithOptions['erasedTypes']) {
  logged.length = 0;
  const app = await create({ ...metadata, imports: [ModelithModule.forRoot({ erasedTypes })] });
  return app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true })).init();
}

/** Returns the places in the start-up report, and whether `erasedTypes: 'error'` stops the application. */
async function audit(metadata: ModuleMetadata) {
  await (await start(metadata)).close();
  const places = logged.join('\n').match(/(?<=^ {2}).*?(?= ModelithModule$|$)/gm) ?? [];
  const isFatal = await start(metadata, 'error').then(
    (app) => app.close().then(() => false),
    (error) => (assert.equal(error.code, 'erased-parameter-type'), true),
  );
  return { places, isFatal };
}

function takingBody(type: unknown, decorator: ParameterDecorator = Body()): ModuleMetadata {
  @Controller()
  class Dtos {
    @Post() create(@decorator _body: unknown) {}
  }
  Reflect.defineMetadata('design:paramtypes', [type], Dtos.prototype, 'create');
  return { controllers: [Dtos] };
}

/** class-transformer's storage is global, so a leftover `@Exclude()` would be reported in every later test. */
const forgetAfter = (context: TestContext, model: object) =>
  context.after(() => defaultMetadataStorage._excludeMetadatas.delete(model));

describe('a half-migrated application', () => {
  class Legacy {
    @IsInt() id!: number;
  }

  test("a class that Nest's mapped types derive from a model is reported", async () => {
    class Patch extends PartialType(OmitType(Point, ['notes'])) {
      @IsString() reason!: string;
    }
    class Both extends IntersectionType(Legacy, Item) {}
    assert.deepEqual(await audit(takingBody(Patch)), {
      places: ['Dtos.create, parameter 1: Patch is derived from Point'],
      isFatal: true,
    });
    assert.deepEqual((await audit(takingBody(Both))).places, ['Dtos.create, parameter 1: Both is derived from Item']);
  });

  test('so is a model that extends such a class', async () => {
    @Model()
    class Patch extends PartialType(Point) {
      @Field(t.string()) reason!: string;
    }
    const expected = { places: ['Patch is derived from Point'], isFatal: true };
    assert.deepEqual(await audit(takingBody(Patch)), expected);
    assert.deepEqual(await audit(takingBody(OmitFields(Patch, ['reason']))), expected);
  });

  test('classes that use only class-validator are not', async () => {
    class Patch extends PartialType(Legacy) {
      @ValidateNested() @Type(() => Patch) parent?: object;
    }
    assert.deepEqual(await audit(takingBody(Patch)), { places: [], isFatal: false });
  });

  test('a class that nests a model is reported, at any depth', async () => {
    class Cart {
      @ValidateNested({ each: true }) @Type(() => Item) items!: Item[];
    }
    class Order {
      @ValidateNested() @Type(() => Cart) cart!: Cart;
      @ValidateNested() origin!: Point;
    }
    assert.deepEqual(await audit(takingBody(Order)), {
      places: ['Dtos.create, parameter 1: Order.origin holds Point', 'Dtos.create, parameter 1: Cart.items holds Item'],
      isFatal: true,
    });
  });

  test('a nested model is only a warning behind a pipe of the application, or if it is only documented', async () => {
    class Cart {
      @ValidateNested() item!: Item;
    }
    class Note {
      @IsString() text!: string;
      @ApiProperty() origin!: Point;
    }
    const pipe = { transform: (value: unknown) => value };
    @Controller()
    class Carts {
      @Post('a') trimmed(@Body(pipe) _cart: Cart) {}
      @Post('b') documented(@Body() _note: Note) {}
      @Get(':id') found(@Param('id', pipe) _cart: Cart) {}
    }
    assert.deepEqual(await audit({ controllers: [Carts] }), {
      places: [
        'Carts.trimmed, parameter 1: Cart.item holds Item',
        'Carts.documented, parameter 1: Note.origin holds Point',
      ],
      isFatal: false,
    });
  });

  test("a model that is left to one of Nest's pipes is reported", async () => {
    class Cart {
      @ValidateNested() item!: Item;
    }
    const Input = createParamDecorator(() => ({}));
    const customPipe = new ValidationPipe({ validateCustomDecorators: true });
    const parameters: [type: unknown, decorator: ParameterDecorator, detail?: string][] = [
      [Array, Body(new ParseArrayPipe({ items: Item }))],
      [Object, Body(new ValidationPipe({ expectedType: Item }))],
      [Item, Query('item', ValidationPipe)],
      [Item, Query('item', new DefaultValuePipe({}))],
      [Item, Input(customPipe)],
      [Array, Body(new ParseArrayPipe({ items: Cart })), ': Cart.item holds Item'],
      [Cart, Input(customPipe), ': Cart.item holds Item'],
    ];
    for (const [type, decorator, detail = ''] of parameters) {
      const expected = { places: [`Dtos.create, parameter 1${detail}`], isFatal: true };
      assert.deepEqual(await audit(takingBody(type, decorator)), expected);
    }

    @Controller()
    @UsePipes(new ValidationPipe({ expectedType: Item }))
    class Items {
      @Post() create(@Body() _dto: Legacy) {}
    }
    assert.deepEqual(await audit({ controllers: [Items] }), { places: ['Items.create, parameter 1'], isFatal: true });
  });

  test('those pipes are not reported where they do their job, and hide no erased type', async () => {
    @Controller()
    class Lists {
      @Post('a') legacy(@Body(new ParseArrayPipe({ items: Legacy })) _dtos: Legacy[]) {}
      @Post('b') model(@Body(ValidationPipe) _item: Item) {}
      @Get('c') ids(@Query('ids', new ParseArrayPipe({ items: Number })) _ids: number[]) {}
      @Get('d') page(@Query('page', new DefaultValuePipe(1), ParseIntPipe) _page: number) {}
      @Post('e') erased(@Body(ValidationPipe) _items: Item[]) {}
      @Post('f') unchecked(@Body(ParseArrayPipe) _items: Item[]) {}
    }
    assert.deepEqual(await audit({ controllers: [Lists] }), {
      places: ['Lists.erased, parameter 1', 'Lists.unchecked, parameter 1'],
      isFatal: false,
    });
  });

  test('leftover decorators are reported, also on base classes and nested models', async (context) => {
    @Model()
    class Contact extends Legacy {
      @Field(t.string()) @IsEmail() email!: string;
      @Field(t.string()) @Exclude() password!: string;
      @Field(t.string()) @Transform(({ value }) => value.trim()) name!: string;
    }
    @Model()
    class Company {
      @Field(t.array(Contact)) contacts!: Contact[];
    }
    forgetAfter(context, Contact);
    assert.deepEqual(await audit(takingBody(Company)), {
      places: [
        'Legacy.id: @IsInt()',
        'Contact.email: @IsEmail()',
        'Contact.password: @Exclude()',
        'Contact.name: @Transform()',
      ],
      isFatal: true,
    });
  });

  test('a class-validator class that extends a model is reported', async () => {
    class Gift extends Point {
      @IsString() note!: string;
    }
    assert.deepEqual(await audit(takingBody(Gift)), { places: ['Gift.note: @IsString()'], isFatal: true });
  });

  test('a model that nests a class-validator class does not start', async () => {
    @Model()
    class Wrapper {
      @Field(t.array(Legacy)) items!: Legacy[];
    }
    await assert.rejects(start(takingBody(Wrapper)), { code: 'schema-for-unknown-type', message: /Legacy/ });
  });

  test('a leftover decorator that repeats the type is only a warning', async () => {
    @Model()
    class Tag {
      @Field(t.string()) @IsString() name!: string;
    }
    assert.deepEqual(await audit(takingBody(Tag)), { places: ['Tag.name: @IsString()'], isFatal: false });
  });

  test('a leftover @Exclude() is found on a model that no route declares', async (context) => {
    @Model()
    class Account {
      @Field(t.string()) @Exclude() password = 's3cret';
    }
    @Controller()
    class Accounts {
      @Get() async list() {
        return { accounts: [new Account()] };
      }
    }
    forgetAfter(context, Account);
    assert.deepEqual((await audit({ controllers: [Accounts] })).places, ['Account.password: @Exclude()']);
    const app = await start({ controllers: [Accounts] }, 'error');
    context.after(() => app.close());
    const { status, text } = await (await listen(app)).send('GET /');
    assert.equal(status, 500);
    assert.doesNotMatch(text, /s3cret/);
  });

  test('an inherited @Exclude() is found when the model is returned, unless the field is left out', async (context) => {
    class Credentials {
      @Exclude() password = '';
    }
    @Model()
    class Account extends Credentials {
      @Field(t.string()) name = 'Ada';
      @Field(t.string()) override password = 's3cret';
    }
    class PublicAccount extends OmitFields(Account, ['password']) {}
    @Controller()
    class Accounts {
      @Get('full') async full() {
        return new Account();
      }
      @Get('public') async public() {
        return Object.assign(new PublicAccount(), { name: 'Ada' });
      }
    }
    forgetAfter(context, Credentials);

    const strict = await start({ controllers: [Accounts] }, 'error');
    context.after(() => strict.close());
    const strictClient = await listen(strict);
    assert.equal((await strictClient.send('GET /full')).status, 500);
    assert.deepEqual(await strictClient.ok('GET /public'), { name: 'Ada' });

    const app = await start({ controllers: [Accounts] });
    context.after(() => app.close());
    const client = await listen(app);
    for (const path of ['full', 'full', 'public']) await client.ok(`GET /${path}`);
    assert.equal(logged.length, 1);
    assert.match(logged[0], /Credentials\.password: @Exclude\(\)/);
  });

  test('a @ResponseModel() that filters nothing is a warning', async () => {
    @Controller()
    class Users {
      @Sse('a') @ResponseModel(User) events() {}
      @Get('b') @ResponseModel(User) manual(@Res() _response: unknown) {}
      @Get('c') @ResponseModel(User) returned(@Res({ passthrough: true }) _response: unknown) {}
    }
    assert.deepEqual(await audit({ controllers: [Users] }), {
      places: ['Users.events, response', 'Users.manual, response'],
      isFatal: false,
    });
  });

  test('a class with fields but without @Model() is reported', async () => {
    class Forgotten {
      @Field(t.int()) id!: number;
    }
    assert.deepEqual((await audit(takingBody(Forgotten))).places, ['Dtos.create, parameter 1']);
  });

  test('a model that nothing validates or filters is reported', async () => {
    @Controller({ host: ':id.example.com' })
    class Hosts {
      @Get('a') host(@HostParam() _host: Item) {}
      @Get('b') @SerializeOptions({ type: User }) user() {}
    }
    assert.deepEqual(await audit({ controllers: [Hosts] }), {
      places: ['Hosts.host, parameter 1', 'Hosts.user, response'],
      isFatal: true,
    });
  });

  test('a model from a custom decorator or an unknown transport is only a warning', async () => {
    const CurrentUser = createParamDecorator(() => User.modelCreate({ id: 1, name: 'Ada' }));
    @Controller()
    class Profile {
      @Get('a') show(@CurrentUser() _user: User) {}
      @Get('b') checked(@CurrentUser(ModelPipe) _user: User) {}
    }
    @Injectable()
    class Subscriber {
      onMessage(@Body() _item: Item) {}
    }
    assert.deepEqual(await audit({ controllers: [Profile], providers: [Subscriber] }), {
      places: ['Profile.show, parameter 1', 'Subscriber.onMessage, parameter 1'],
      isFatal: false,
    });
  });
});

describe("when one of Nest's metadata keys changes", () => {
  /** Makes Nest's decorators store something else than they do today. */
  function changeMetadata(context: TestContext, change: (name: string, value: object) => [string, unknown]) {
    const { defineMetadata } = Reflect;
    context.mock.method(Reflect, 'defineMetadata', (name: string, value: object, target: object, member: string) =>
      defineMetadata(...change(name, value), target, member),
    );
  }
  const rename = (context: TestContext, key: string) =>
    changeMetadata(context, (name, value) => [name === key ? `${key}:v2` : name, value]);
  const unsupported = (message: RegExp) => ({ code: 'unsupported-nestjs-version', message });

  for (const [key, decorator] of Object.entries({
    __routeArguments__: /@Body/,
    path: /@Post/,
    __interceptors__: /@UseInterceptors/,
    __pipes__: /@UsePipes/,
  })) {
    test(`the application does not start: ${key}`, async (context) => {
      rename(context, key);
      await assert.rejects(start(takingBody(Item), 'ignore'), unsupported(decorator));
    });
  }

  for (const [key, decorator, message] of [
    ['websockets:message_mapping', () => SubscribeMessage('item'), /@SubscribeMessage/],
    ['microservices:pattern', () => MessagePattern('item'), /@MessagePattern/],
    ['graphql:resolver_type', () => Mutation('item'), /@Mutation/],
    ['graphql:resolve_property', () => ResolveField('item'), /@ResolveField/],
  ] as const) {
    test(`the application does not start: ${key}`, async (context) => {
      rename(context, key);
      @Controller()
      class Handlers {
        @decorator() item(_item: Item) {}
      }
      await assert.rejects(start({ controllers: [Handlers] }, 'ignore'), unsupported(message));
    });
  }

  if ('Cookies' in common) {
    test('the application does not start: the number of @Cookies()', async (context) => {
      changeMetadata(context, (name, value) => [
        name,
        name === '__routeArguments__' && '14:0' in value ? { '41:0': value['14:0'] } : value,
      ]);
      await assert.rejects(start(takingBody(Item)), unsupported(/for @Cookies\(\), so/));
    });
  }
});
