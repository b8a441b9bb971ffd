// The start-up report. What needs a server or another package of NestJS is tested in test/consumers/nestjs.
/* eslint-disable @typescript-eslint/no-unused-vars -- the handlers here are only inspected */
import {
  Body,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Get,
  HostParam,
  Injectable,
  Module,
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
import { APP_PIPE, NestFactory } from '@nestjs/core';
import { IntersectionType, PartialType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as rules from 'class-validator';
import { IsEmail, IsInt, IsString, ValidateNested } from 'class-validator';
import { BaseModel, createModel, Field, Model, t } from 'modelith';
import { ModelithModule, ModelPipe, OmitType as OmitFields, ResponseModel } from 'modelith/nestjs';

@Model()
class Item extends BaseModel {
  @Field(t.string()) sku!: string;
}

class User extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
}

@Model()
class Point {
  @Field(t.int()) x!: number;
}

class Legacy {
  @IsInt() id!: number;
}

let warnings: string[] = [];

async function start({ controllers, providers = [], pipeOptions = {} }, erasedTypes?) {
  warnings = [];
  const pipe = { provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true, ...pipeOptions }) };
  @Module({ imports: [ModelithModule.forRoot({ erasedTypes })], controllers, providers: [pipe, ...providers] })
  class App {}
  const logger = { log() {}, error() {}, warn: (message) => warnings.push(message) };
  await (await NestFactory.createApplicationContext(App, { logger, abortOnError: false })).close();
}

/** Returns the places in the start-up report, and whether `erasedTypes: 'error'` stops the application. */
async function audit(metadata) {
  await start(metadata);
  const places = warnings.join('\n').match(/(?<=^ {2}).*/gm) ?? [];
  const isFatal = await start(metadata, 'error').then(
    () => false,
    (error) => (expect(error.code).toBe('erased-parameter-type'), true),
  );
  return { places, isFatal };
}

function takingBody(type: unknown, decorator: ParameterDecorator = Body()) {
  @Controller()
  class Dtos {
    @Post() create(@decorator _body: unknown) {}
  }
  Reflect.defineMetadata('design:paramtypes', [type], Dtos.prototype, 'create');
  return { controllers: [Dtos] };
}

describe('a half-migrated application', () => {
  test("a class that Nest's mapped types derive from a model is reported", async () => {
    class Patch extends PartialType(Point) {}
    class Both extends IntersectionType(Legacy, Item) {}
    class Picked extends PickType(Point, ['x']) {
      @IsString() reason!: string;
    }
    for (const [type, source, isFatal] of [
      [Patch, 'Point', true],
      [Both, 'Item', true],
      [Picked, 'a class, which has no rules or is a model', false],
    ] as const) {
      const places = [`Dtos.create, parameter 1: ${type.name} is derived from ${source}`];
      expect(await audit(takingBody(type))).toEqual({ places, isFatal });
    }
  });

  test('so is a model that extends such a class', async () => {
    @Model()
    class Patch extends PartialType(Point) {
      @Field(t.string()) reason!: string;
    }
    const expected = { places: ['Patch is derived from Point'], isFatal: true };
    expect(await audit(takingBody(Patch))).toEqual(expected);
    expect(await audit(takingBody(OmitFields(Patch, ['reason'])))).toEqual(expected);
  });

  test('classes that use only class-validator are not', async () => {
    class Patch extends PartialType(Legacy) {
      @ValidateNested() @Type(() => Patch) parent?: object;
    }
    expect(await audit(takingBody(Patch))).toEqual({ places: [], isFatal: false });
  });

  test('a class that nests a model is reported, at any depth', async () => {
    class Cart {
      @ValidateNested({ each: true }) @Type(() => Item) items!: Item[];
    }
    class Order {
      @ValidateNested() @Type(() => Cart) cart!: Cart;
      @ValidateNested() origin!: Point;
    }
    expect(await audit(takingBody(Order))).toEqual({
      places: ['Dtos.create, parameter 1: Order.origin holds Point', 'Dtos.create, parameter 1: Cart.items holds Item'],
      isFatal: true,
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
      expect(await audit(takingBody(type, decorator))).toEqual(expected);
    }

    @Controller()
    @UsePipes(new ValidationPipe({ expectedType: Item }))
    class Items {
      @Post() create(@Body() _dto: Legacy) {}
    }
    expect(await audit({ controllers: [Items] })).toEqual({ places: ['Items.create, parameter 1'], isFatal: true });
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
    expect(await audit({ controllers: [Lists] })).toEqual({
      places: ['Lists.erased, parameter 1', 'Lists.unchecked, parameter 1'],
      isFatal: false,
    });
  });

  test('leftover decorators are reported, also on base classes and nested models', async () => {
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
    expect(await audit(takingBody(Company))).toEqual({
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
    expect(await audit(takingBody(Gift))).toEqual({ places: ['Gift.note: @IsString()'], isFatal: true });
  });

  test('a model that nests a class-validator class does not start', async () => {
    @Model()
    class Wrapper {
      @Field(t.array(Legacy)) items!: Legacy[];
    }
    await expect(start(takingBody(Wrapper))).rejects.toMatchObject({
      code: 'schema-for-unknown-type',
      message: expect.stringMatching(/Legacy/),
    });
  });

  test('a leftover decorator that repeats the type is only a warning', async () => {
    @Model()
    class Tag {
      @Field(t.string()) @IsString() name!: string;
    }
    expect(await audit(takingBody(Tag))).toEqual({ places: ['Tag.name: @IsString()'], isFatal: false });
  });

  test('a @ResponseModel() that filters nothing is a warning', async () => {
    @Controller()
    class Users {
      @Sse('a') @ResponseModel(User) events() {}
      @Get('b') @ResponseModel(User) manual(@Res() _response: unknown) {}
      @Get('c') @ResponseModel(User) returned(@Res({ passthrough: true }) _response: unknown) {}
    }
    expect(await audit({ controllers: [Users] })).toEqual({
      places: ['Users.events, response', 'Users.manual, response'],
      isFatal: false,
    });
  });

  test('a class with fields but without @Model() is reported', async () => {
    class Forgotten {
      @Field(t.int()) id!: number;
    }
    expect((await audit(takingBody(Forgotten))).places).toEqual(['Dtos.create, parameter 1']);
  });

  test('a model that nothing validates or filters is reported', async () => {
    @Controller({ host: ':id.example.com' })
    class Hosts {
      @Get('a') host(@HostParam() _host: Item) {}
      @Get('b') @SerializeOptions({ type: User }) user() {}
    }
    expect(await audit({ controllers: [Hosts] })).toEqual({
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
    expect(await audit({ controllers: [Profile], providers: [Subscriber] })).toEqual({
      places: ['Profile.show, parameter 1', 'Subscriber.onMessage, parameter 1'],
      isFatal: false,
    });
  });

  test('a global pipe with validateCustomDecorators does not validate a model', async () => {
    const metadata = {
      ...takingBody(Item, createParamDecorator(() => ({}))()),
      pipeOptions: { validateCustomDecorators: true },
    };
    await start(metadata);
    expect(warnings.join()).toMatch(/does not apply a model's rules[^]*Dtos.create, parameter 1/);
  });
});

describe('a leftover decorator', () => {
  const trim = ({ value }) => value.trim();

  async function stopsStartUp(decorator, field, config = {}) {
    const Guest = createModel('Guest', { value: field }, { config });
    decorator(Guest.prototype, 'value');
    const { places, isFatal } = await audit(takingBody(Guest));
    expect(places).toHaveLength(1);
    return isFatal;
  }

  test.each([
    ['MinLength', rules.MinLength(2), t.string({ minLength: 2 }), t.string({ minLength: 1 })],
    ['MaxLength', rules.MaxLength(5), t.optional(t.string({ maxLength: 4 })), t.string({ maxLength: 6 })],
    ['Length', rules.Length(1, 3), t.string({ minLength: 1, maxLength: 3 }), t.string({ minLength: 1 })],
    ['each', rules.MinLength(2, { each: true }), t.array(t.string({ minLength: 2 })), t.array(t.string())],
    ['IsNotEmpty', rules.IsNotEmpty(), t.int(), t.string()],
    ['Min', rules.Min(1), t.int({ gt: 0 }), t.int({ le: 9 })],
    ['IsPositive', rules.IsPositive(), t.number({ gt: 0 }), t.number({ ge: 0 })],
    ['IsEmail', IsEmail(), t.email(), t.string({ minLength: 3 })],
    ['IsUUID', rules.IsUUID(), t.nullable(t.uuid()), t.nullable(t.string())],
    ['Matches', rules.Matches(/^a/), t.string({ pattern: /^a/ }), t.string()],
    ['IsIn', rules.IsIn(['a']), t.enum(['a']), t.any()],
    ['ArrayMinSize', rules.ArrayMinSize(1), t.array(t.int(), { minLength: 1 }), t.array(t.int())],
    ['a function', rules.IsLowercase(), t.string().after((text) => text.toLowerCase()), t.string()],
    ['Transform', Transform(trim), t.string({ stripWhitespace: true }), t.string()],
    ['Expose', Expose({ name: 'v' }), [t.string(), { alias: 'v' }], t.string()],
    ['Exclude', Exclude(), [t.string(), { exclude: true }], t.string()],
  ])('stops start-up only if the field lacks its rule: %s', async (_, decorator, repeating, lacking) => {
    expect(await stopsStartUp(decorator, repeating)).toBe(false);
    expect(await stopsStartUp(decorator, lacking)).toBe(true);
  });

  test('may repeat a setting of the model', async () => {
    expect(await stopsStartUp(rules.MinLength(2), t.string(), { strMinLength: 2 })).toBe(false);
  });

  test('has lost nothing on a model that is only returned', async () => {
    @Model()
    class Contact {
      @Field(t.string()) @IsEmail() email!: string;
    }
    @Controller()
    class Contacts {
      @Get() @ResponseModel(Contact) show() {}
    }
    expect(await audit({ controllers: [Contacts] })).toEqual({ places: ['Contact.email: @IsEmail()'], isFatal: false });
  });
});
