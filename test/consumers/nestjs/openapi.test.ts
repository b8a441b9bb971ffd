/* eslint-disable @typescript-eslint/no-unused-vars -- these handlers are only described, never called */
import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Query,
  type Type,
} from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiExtraModels,
  ApiOkResponse,
  ApiProperty,
  ApiQuery,
  ApiResponse,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import { BaseModel, ComputedField, Field, Model, parametrize, partial, t } from 'modelith';
import {
  ModelHeaders,
  ModelithModule,
  type ModelithOptions,
  ModelPipe,
  patchOpenApi,
  ResponseModel,
} from 'modelith/nestjs';
import { Filter, Item, ItemPath, Page, Payment, Point, TenantHeaders, Tree, User } from './models.js';
import { assertValidDocument, create, documentConfig, logged } from './support.js';

class ItemPatch extends partial(Item) {}

@Model({ name: 'CreateDto', module: 'cats' })
class CreateCat extends BaseModel {
  @Field(t.int()) lives!: number;
}

@Model({ name: 'CreateDto', module: 'dogs' })
class CreateDog extends BaseModel {
  @Field(t.string()) breed!: string;
}

function namesake(field: 'left' | 'right') {
  class Twin extends BaseModel {
    @Field(t.literal(field)) side!: string;
  }
  return Twin;
}

class Square extends BaseModel {
  @Field(t.int()) side!: number;
  @ComputedField(t.int()) get area(): number {
    return this.side ** 2;
  }
}

class Problem extends BaseModel {
  @Field(t.string()) reason!: string;
}

class Address extends BaseModel {
  @Field(t.string()) city!: string;
}

const Legacy = (() => {
  class Tree {
    @ApiProperty() height!: number;
    @ApiProperty({ type: () => Address }) address!: Address;
  }
  return Tree;
})();

@Controller()
class DocumentedController {
  @Post('items') @ResponseModel(t.array(Item)) create(@Body(new ModelPipe(t.array(Item))) _items: Item[]) {}
  @Patch('items/:id') @ApiBody({ description: 'The changes.' }) patch(
    @Param() _path: ItemPath,
    @Body() _patch: ItemPatch,
  ) {}
  @Get('items')
  @ApiQuery({ name: 'page', description: 'From 1.' })
  @ResponseModel(parametrize(Page<Item>, Item))
  list(@Query() _filter: Filter, @ModelHeaders() _headers: TenantHeaders, @Query('raw') _raw: string) {}
  @Get('users/:id') user(@Param('id', new ModelPipe(t.int({ gt: 0 }))) id: number): User {
    return User.modelConstruct({ id });
  }
  @Get('users') @ApiOkResponse({ type: [User] }) @ApiResponse({ status: 409, type: Problem }) users() {}
  @Get('wrapped')
  @ApiExtraModels(Square)
  @ApiOkResponse({ schema: { properties: { data: { $ref: getSchemaPath(Square) } } } })
  @ResponseModel(Square)
  wrapped() {}
  @Post('square') @HttpCode(200) @ResponseModel(Square) square(@Body() _square: Square) {}
  @Post('point') point(
    @Body() _point: Point,
    @Query('scale', new DefaultValuePipe(1), new ModelPipe(t.int())) _scale: number,
  ) {}
  @Post('tree') tree(@Body() _tree: Tree) {}
  @Post('legacy') @ApiBody({ type: Legacy }) legacy() {}
  @Post('pay') pay(@Body(new ModelPipe(t.optional(Payment))) _payment: unknown) {}
  @Post('parts') @ApiConsumes('application/x-www-form-urlencoded') parts(@Body('item') _item: Item) {}
  @Post('cats') cat(@Body() _cat: CreateCat) {}
  @Post('dogs') dog(@Body() _dog: CreateDog) {}
  @Post('left') left(@Body(new ModelPipe(namesake('left'))) _twin: unknown) {}
  @Post('right') right(@Body(new ModelPipe(namesake('right'))) _twin: unknown) {}
}

async function documentOf(
  version: string,
  options: ModelithOptions | undefined,
  controller: Type = DocumentedController,
) {
  const app = await create({ imports: options ? [ModelithModule.forRoot(options)] : [], controllers: [controller] });
  const config = documentConfig(version);
  const document = patchOpenApi(SwaggerModule.createDocument(app, config));
  await app.close();
  return document;
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const plain = (value: unknown) => JSON.parse(JSON.stringify(value));

for (const version of ['3.0.0', '3.1.0']) {
  describe(`OpenAPI ${version}`, () => {
    let document: ReturnType<typeof plain>;
    let schemas: typeof document;
    const bodyOf = (path: string, method = 'post') =>
      document.paths[path][method].requestBody.content['application/json'].schema;
    const responseOf = (path: string, method: string, status: number) =>
      document.paths[path][method].responses[status].content['application/json'].schema;
    const resolve = ({ $ref }: { $ref: string }) => schemas[$ref.split('/').at(-1)!];

    before(async () => {
      logged.length = 0;
      document = plain(await documentOf(version, {}));
      schemas = document.components.schemas;
      assert.deepEqual(logged, []);
    });

    test('the document is valid, and the same each time', async () => {
      await assertValidDocument(document);
      const again = await documentOf(version, {});
      assert.deepEqual(structuredClone(patchOpenApi(again)), { ...again });
      assert.deepEqual(plain(again), document);
    });

    test('bodies', () => {
      assert.deepEqual(bodyOf('/items'), { type: 'array', items: ref('Item') });
      assert.equal(document.paths['/items'].post.requestBody.required, true);
      assert.deepEqual(schemas.Item.required, ['sku']);
      const { minimum, exclusiveMinimum } = schemas.Item.properties.unit_count;
      assert.deepEqual([minimum, exclusiveMinimum], version === '3.0.0' ? [0, true] : [undefined, 0]);
      assert.deepEqual(document.paths['/parts'].post.requestBody.content, {
        'application/x-www-form-urlencoded': {
          schema: { type: 'object', properties: { item: ref('Item') }, required: ['item'] },
        },
      });
    });

    test('a partial model requires nothing and has no defaults', () => {
      assert.deepEqual(bodyOf('/items/{id}', 'patch'), ref('ItemPatch'));
      assert.equal(document.paths['/items/{id}'].patch.requestBody.description, 'The changes.');
      assert.equal(schemas.ItemPatch.required, undefined);
      assert.equal(schemas.ItemPatch.properties.unit_count.default, undefined);
    });

    test('a class with @Model() alone, and a parameter that a pipe gives a default', () => {
      assert.deepEqual(resolve(bodyOf('/point')).required, ['x_pos']);
      assert.equal(document.paths['/point'].post.parameters[0].required, false);
    });

    test('an optional union', () => {
      assert.equal(document.paths['/pay'].post.requestBody.required, false);
      assert.deepEqual(bodyOf('/pay').oneOf, [ref('Card'), ref('Cash')]);
      assert.equal(bodyOf('/pay').discriminator.mapping.cash, ref('Cash').$ref);
    });

    test('query, path and header models are expanded', () => {
      const summary = (path: string, method: string) =>
        document.paths[path][method].parameters
          .map(
            (parameter: typeof document) =>
              `${parameter.in} ${parameter.name}${parameter.required ? '' : '?'} ${parameter.schema.type}`,
          )
          .sort();
      assert.deepEqual(summary('/items', 'get'), [
        'header X-Tenant integer',
        'header retry-count? integer',
        'query active? boolean',
        'query page? integer',
        'query q? string',
        'query raw string',
        'query since? string',
        'query tag? array',
      ]);
      assert.deepEqual(summary('/items/{id}', 'patch'), ['path id integer']);
      assert.deepEqual(summary('/users/{id}', 'get'), ['path id integer']);
      const described = document.paths['/items'].get.parameters.flatMap(
        ({ description }: typeof document) => description ?? [],
      );
      assert.deepEqual(described.sort(), ['From 1.', 'Only those in use.']);
      assert.equal(schemas.Filter, undefined);
    });

    test('responses', () => {
      assert.deepEqual(responseOf('/items', 'post', 201), { type: 'array', items: ref('Item') });
      assert.deepEqual(resolve(responseOf('/items', 'get', 200)).properties.items.items, ref('Item'));
      assert.deepEqual(responseOf('/users/{id}', 'get', 200), ref('User'));
      assert.deepEqual(responseOf('/users', 'get', 200), { type: 'array', items: ref('User') });
      assert.deepEqual(resolve(responseOf('/users', 'get', 409)).required, ['reason']);
      assert.deepEqual(Object.keys(schemas.User.properties), ['id', 'full_name', 'nickname']);
      assert.match(
        JSON.stringify(schemas.User.properties.nickname),
        version === '3.0.0' ? /"nullable":true/ : /"null"/,
      );
    });

    test('input and output differ by a computed field', () => {
      assert.deepEqual(
        [bodyOf('/square'), responseOf('/square', 'post', 200)],
        [ref('Square-Input'), ref('Square-Output')],
      );
      assert.deepEqual(schemas['Square-Output'].required, ['side', 'area']);
      assert.deepEqual(responseOf('/wrapped', 'get', 200).properties.data, ref('Square-Output'));
    });

    test('the 422 response is on the routes that validate', () => {
      assert.deepEqual(resolve(responseOf('/items', 'post', 422)).required, ['detail']);
      assert.deepEqual(schemas.ValidationErrorDetail.required, ['type', 'loc', 'msg']);
      assert.equal(document.paths['/users'].get.responses[422], undefined);
    });

    test('two classes of one name are two schemas', () => {
      assert.deepEqual([bodyOf('/cats'), bodyOf('/dogs')], [ref('cats__CreateDto'), ref('dogs__CreateDto')]);
      assert.deepEqual([bodyOf('/left'), bodyOf('/right')], [ref('Twin__1'), ref('Twin__2')]);
      assert.match(JSON.stringify(schemas.Twin__2), /right/);
    });

    test("a recursive model gives way to a class of Swagger's, which may hold a model", () => {
      assert.deepEqual([bodyOf('/tree'), bodyOf('/legacy')], [ref('TreeModel'), ref('Tree')]);
      assert.deepEqual(schemas.TreeModel.properties.children.items, ref('TreeModel'));
      assert.deepEqual(resolve(schemas.Tree.properties.address).required, ['city']);
    });
  });
}

describe('OpenAPI', () => {
  test('the named enums, classes and files of @ApiProperty are kept', async () => {
    class Range {
      @ApiProperty() from!: string;
    }
    @Model()
    class Paint {
      @Field(t.enum(['warm', 'cold'])) @ApiProperty({ enum: ['warm', 'cold'], enumName: 'Tone' }) tone!: string;
      @Field(t.array(t.enum(['warm', 'cold'])))
      @ApiProperty({ enum: ['warm', 'cold'], enumName: 'Tone', isArray: true })
      tones!: string[];
      @Field(t.optional(t.any())) @ApiProperty({ type: Range }) range?: Range;
      @Field(t.array(t.any())) @ApiProperty({ type: [Range] }) ranges!: Range[];
      @Field(t.int({ ge: 1 })) @ApiProperty() coats!: number;
      @ApiProperty({ type: 'string', format: 'binary' }) sample!: unknown;
    }
    @Controller()
    class Paints {
      @Post() add(@Body(new ModelPipe(t.array(Paint))) _paints: Paint[]) {}
    }
    const document = plain(await documentOf('3.0.0', {}, Paints));
    await assertValidDocument(document);
    const { Paint: paint, Tone, Range: range } = document.components.schemas;
    const references = Object.values(paint.properties).map(
      (property) => JSON.stringify(property).match(/(?<=schemas\/)\w+/)?.[0],
    );
    assert.deepEqual(references, ['Tone', 'Tone', 'Range', 'Range', undefined, undefined]);
    assert.deepEqual([Tone.enum, range.required], [['warm', 'cold'], ['from']]);
    assert.deepEqual([paint.properties.coats.minimum, paint.properties.sample.format], [1, 'binary']);
    assert.deepEqual(paint.required, ['tone', 'tones', 'ranges', 'coats', 'sample']);
  });

  test('the error response follows the options', async () => {
    const statuses = async (options: ModelithOptions) =>
      Object.keys((await documentOf('3.0.0', options)).paths['/tree'].post!.responses);
    assert.deepEqual(await statuses({ errorFormat: 'nest' }), ['201', '400']);
    assert.deepEqual(await statuses({ exceptionFactory: () => new Error() }), ['201']);
  });

  test('without the module there is a warning', async () => {
    @Controller()
    class UnboundController {
      @Post() create(@Body() _item: Item) {}
    }
    await documentOf('3.0.0', undefined, UnboundController);
    assert.match(logged.at(-1)!, /ModelithModule/);
  });
});
