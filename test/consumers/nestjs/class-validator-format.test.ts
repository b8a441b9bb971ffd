import assert from 'node:assert/strict';
import { describe, test, type TestContext } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  createParamDecorator,
  type ExecutionContext,
  Get,
  HttpException,
  Injectable,
  Param,
  type PipeTransform,
  Post,
  Query,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Exclude } from 'class-transformer';
import { IsString, type ValidationError } from 'class-validator';
import { Field, Model, t } from 'modelith';
import { ModelithModule, patchOpenApi } from 'modelith/nestjs';
import { create, listen } from './support.js';

async function serve(context: TestContext, controller: new () => object, ...pipes: PipeTransform[]) {
  const imports = [ModelithModule.forRoot({ errorFormat: 'class-validator', erasedTypes: 'error' })];
  const app = await create({ imports, controllers: [controller] });
  context.after(() => app.close());
  return listen(app.useGlobalPipes(...pipes));
}

const Everything = createParamDecorator(
  (_: unknown, context: ExecutionContext) => context.switchToHttp().getRequest().body,
);

describe("errorFormat: 'class-validator'", () => {
  @Model()
  class Guest {
    @Field(t.email()) email!: string;
    @Field(t.int({ ge: 18 }), { message: 'rules.AGE' }) age!: number;
    @Field(t.array(t.object({ city: t.string({ minLength: 2 }) }))) homes: { city: string }[] = [];
  }

  @Injectable()
  class TeapotPipe extends ValidationPipe {
    constructor() {
      super({ errorHttpStatusCode: 418 });
    }
  }

  @Controller()
  class Guests {
    @Post() add(@Body() guest: Guest) {
      return guest;
    }
    @Post('teapot') @UsePipes(TeapotPipe) teapot(@Body() guest: Guest) {
      return guest;
    }
    @Post('custom') custom(@Everything() guest: Guest) {
      return [guest instanceof Guest];
    }
  }

  const invalid = { email: 'x', age: 3, homes: [{ city: 'a' }] };
  const summarize = ({ property, constraints, children }: ValidationError): unknown[] => [
    property,
    ...Object.keys(constraints ?? {}),
    ...children!.map(summarize),
  ];

  test("the pipe's exceptionFactory gets a tree with class-validator's constraint names", async (context) => {
    const exceptionFactory = (errors: ValidationError[]) =>
      new HttpException({ errors: errors.map(summarize), value: errors[1].value }, 409);
    const client = await serve(context, Guests, new ValidationPipe({ whitelist: true, exceptionFactory }));
    const { status, body } = await client.send('POST /', invalid);
    const errors = [
      ['email', 'isEmail'],
      ['age', 'min'],
      ['homes', ['0', ['city', 'minLength']]],
    ];
    assert.deepEqual([status, body], [409, { errors, value: 3 }]);
    assert.deepEqual((await client.send('POST /')).body.errors, [
      ['email', 'isDefined'],
      ['age', 'isDefined'],
    ]);
  });

  test('a pipe that is given as a class sets the status, and without a pipe the body has the same form', async (context) => {
    const client = await serve(context, Guests);
    const [piped, bare] = [await client.send('POST /teapot', invalid), await client.send('POST /', invalid)];
    assert.deepEqual([piped.status, bare.status], [418, 400]);
    assert.deepEqual(bare.body.message, piped.body.message);
    assert.match(bare.body.message.join('\n'), /^email: Expected.*\nrules\.AGE\nhomes\.0\.city: Expected.*$/);
  });

  test('a custom decorator is validated exactly if the pipe has validateCustomDecorators', async (context) => {
    const reading = await serve(
      context,
      Guests,
      new ValidationPipe({ whitelist: true, validateCustomDecorators: true }),
    );
    assert.equal((await reading.send('POST /custom', invalid)).status, 400);
    assert.deepEqual(await reading.ok('POST /custom', { email: 'a@example.com', age: 20 }), [true]);
    const skipping = await serve(context, Guests, new ValidationPipe({ whitelist: true }));
    assert.deepEqual(await skipping.ok('POST /custom', invalid), [false]);
  });
});

describe('a migrated class', () => {
  const MIGRATED = Symbol.for('modelith.migrated');

  @Model()
  class Tag {
    static readonly [MIGRATED] = {};
    @Field(t.string()) @IsString() @ApiProperty({ enum: ['a', 'b'], enumName: 'TagName' }) name!: string;
    @Exclude() secret?: string;
  }

  @Model()
  class EditedTag extends Tag {
    @Field(t.string(), { exclude: true }) note = 'internal';
  }

  @Controller()
  @UseInterceptors(ClassSerializerInterceptor)
  class Tags {
    @Post() add(@Body() tag: Tag): Tag {
      return Object.assign(tag, { id: 7, isInstance: tag instanceof Tag, secret: 'x' });
    }
    @Get('edited') edited() {
      return Object.assign(new EditedTag(), { name: 'a' });
    }
    @Get(':id') find(@Query() tag: Tag, @Param('id') id: string) {
      return [tag, id];
    }
  }

  test("is read by the application's pipe, and written by class-transformer", async (context) => {
    const client = await serve(context, Tags, new ValidationPipe({ transform: true, whitelist: true }));
    assert.deepEqual(await client.ok('POST /', { name: 'a', other: 1 }), { name: 'a', id: 7, isInstance: true });
    assert.deepEqual((await client.send('POST /', { name: 1 })).body.message, ['name must be a string']);
  });

  test('is validated on a route without a pipe, and the handler still gets the value as it was sent', async (context) => {
    const client = await serve(context, Tags);
    assert.deepEqual(await client.ok('POST /', { name: 'a', other: 1 }), {
      name: 'a',
      other: 1,
      id: 7,
      isInstance: false,
      secret: 'x',
    });
    assert.equal((await client.send('POST /', { name: 1 })).status, 400);
  });

  test('does not send a field that was excluded after the migration', async (context) => {
    assert.deepEqual(await (await serve(context, Tags)).ok('GET /edited'), { name: 'a' });
  });

  test('has the same OpenAPI document as without the module', async () => {
    @Controller()
    class Documented {
      @Post() add(@Body() tag: Tag): Tag {
        return tag;
      }
      @Get(':id') find(@Query() tag: Tag, @Param('id') id: string) {
        return [tag, id];
      }
    }
    const documents = [];
    for (const imports of [[], [ModelithModule.forRoot({ errorFormat: 'class-validator' })]]) {
      const app = await create({ imports, controllers: [Documented] });
      const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
      documents.push(JSON.parse(JSON.stringify(imports.length > 0 ? patchOpenApi(document) : document)));
      await app.close();
    }
    assert.deepEqual(Object.keys(documents[0].components.schemas).sort(), ['Tag', 'TagName']);
    assert.deepEqual(documents[1], documents[0]);
  });
});
