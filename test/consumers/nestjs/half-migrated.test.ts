// The findings that need another package of NestJS. The others are tested in test/nestjs/startup.test.ts.
/* eslint-disable @typescript-eslint/no-unused-vars -- most handlers here are only inspected at start-up */
import assert from 'node:assert/strict';
import { describe, test, type TestContext } from 'node:test';
import * as common from '@nestjs/common';
import { Body, Controller, Get, type ModuleMetadata, Param, Post, ValidationPipe } from '@nestjs/common';
import { Mutation, ResolveField } from '@nestjs/graphql';
import { MessagePattern } from '@nestjs/microservices';
import { ApiProperty, IntersectionType, OmitType, PartialType } from '@nestjs/swagger';
import { SubscribeMessage } from '@nestjs/websockets';
import { IsInt, IsString, ValidateNested } from 'class-validator';
import { ModelithModule, type ModelithOptions } from 'modelith/nestjs';
import { Item, Point } from './models.js';
import { create, logged } from './support.js';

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

describe('a half-migrated application', () => {
  class Legacy {
    @IsInt() id!: number;
  }

  test("a class that Nest's mapped types derive from a model is reported", async () => {
    class Patch extends PartialType(OmitType(Point, ['notes'])) {
      @IsString() reason!: string;
    }
    class Both extends IntersectionType(Legacy, Item) {}
    // Older versions of @nestjs/swagger do not put the source in the name of the class.
    const isNamed = Object.getPrototypeOf(Patch).name.includes('Point');
    const source = isNamed ? 'Point' : 'a class, which has no rules or is a model';
    assert.deepEqual(await audit(takingBody(Patch)), {
      places: [`Dtos.create, parameter 1: Patch is derived from ${source}`],
      isFatal: isNamed,
    });
    assert.deepEqual((await audit(takingBody(Both))).places, ['Dtos.create, parameter 1: Both is derived from Item']);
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
