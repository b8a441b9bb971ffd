// DTOs with only `@Model()`, as an application has them after moving from class-validator.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { Body, Controller, Get, type INestApplication, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, SwaggerModule } from '@nestjs/swagger';
import { Field, Model, t } from 'modelith';
import {
  IntersectionType,
  ModelithModule,
  OmitType,
  PartialType,
  patchOpenApi,
  PickType,
  ResponseModel,
} from 'modelith/nestjs';
import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';
import ts from 'typescript';
import { assertValidDocument, type Client, create, documentConfig, listen } from './support.js';

@Model()
class AddressDto {
  @Field(t.string()) city!: string;
  @Field(t.optional(t.string())) zip?: string;
}

@Model()
class CreateCustomerDto {
  @ApiProperty({ description: 'As on the invoice.', example: 'Ada' })
  @Field(t.string({ minLength: 2 }))
  name!: string;
  @Field(t.string(), { exclude: true }) password!: string;
  @Field(t.nullish(t.string())) phone?: string | null;
  @Field(t.optional(AddressDto)) address?: AddressDto;
}

@Model()
class PageDto {
  @Field(t.int({ ge: 1 })) take = 10;
}

class UpdateCustomerDto extends PartialType(CreateCustomerDto) {}
class SearchDto extends IntersectionType(PartialType(PickType(CreateCustomerDto, ['name'] as const)), PageDto) {}
class CustomerDto extends OmitType(CreateCustomerDto, ['phone'] as const) {
  @Field(t.int()) id!: number;
}

@Entity()
class Customer {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') name!: string;
  @Column('text', { select: false }) password!: string;
  @Column('text', { nullable: true, default: 'unknown' }) phone!: string | null;
  @Column('simple-json') address: { city: string; zip?: string } = { city: 'London' };
}

const database = new DataSource({ type: 'sqljs', entities: [Customer], synchronize: true });
const customers = () => database.getRepository(Customer);

/** The shape of the types that Prisma generates: exact keys, and JSON columns as plain objects. */
type Subset<Given, Allowed> = { [Key in keyof Given]: Key extends keyof Allowed ? Given[Key] : never };
type CustomerUpdateInput = {
  name?: string | { set?: string };
  password?: string;
  phone?: string | null;
  address?: { city: string; zip?: string };
};

/** Like Prisma, it uses `toJSON` if there is one, and otherwise every enumerable key, also inherited ones. */
function prismaUpdate<Data extends CustomerUpdateInput>(data: Subset<Data, CustomerUpdateInput>) {
  assert.ok(!('toJSON' in data));
  const keys = [];
  for (const key in data) keys.push(key);
  return keys;
}

@Controller('customers')
class CustomersController {
  @Post() @ResponseModel(CustomerDto) create(@Body() dto: CreateCustomerDto) {
    return customers().save(customers().create(dto));
  }
  @Patch('prisma') prisma(@Body() dto: UpdateCustomerDto) {
    return prismaUpdate(dto);
  }
  @Patch('saved/:id') async save(@Param('id') id: string, @Body() dto: UpdateCustomerDto) {
    await customers().save({ ...(await customers().findOneByOrFail({ id: Number(id) })), ...dto });
  }
  @Patch(':id') async update(@Param('id') id: string, @Body() dto: UpdateCustomerDto) {
    await customers().update(id, dto);
  }
  @Get() @ResponseModel(t.array(CustomerDto)) list(@Query() { take, ...where }: SearchDto) {
    return customers().find({ where, take });
  }
  @Get('literal') @ApiOkResponse({ type: CustomerDto }) @ResponseModel(CustomerDto) literal(): CustomerDto {
    return { id: 1, name: 'Ada', password: 's3cret', address: { city: 'Oslo' } };
  }
}

const imports = [ModelithModule.forRoot({ erasedTypes: 'error' })];
const documentOf = (app: INestApplication, version = '3.0.0') =>
  JSON.parse(JSON.stringify(patchOpenApi(SwaggerModule.createDocument(app, documentConfig(version)))));

describe('classes with only @Model()', () => {
  let app: INestApplication;
  let client: Client;
  const stored = async () => (await database.query('SELECT name, password, phone FROM customer'))[0];

  before(async () => {
    await database.initialize();
    client = await listen((app = await create({ imports, controllers: [CustomersController] })));
  });
  after(() => Promise.all([app.close(), database.destroy()]));

  test("TypeORM's save stores a DTO, with the column's default for an absent field", async () => {
    const body = { name: 'Ada', password: 's3cret', address: { city: 'Oslo', more: 1 } };
    assert.deepEqual(await client.ok('POST /customers', body), { name: 'Ada', address: { city: 'Oslo' }, id: 1 });
    assert.deepEqual(await stored(), { name: 'Ada', password: 's3cret', phone: 'unknown' });
  });

  test('a patch changes only what was sent, through update and through save', async () => {
    await client.ok('PATCH /customers/1', { phone: null });
    assert.deepEqual(await stored(), { name: 'Ada', password: 's3cret', phone: null });
    await client.ok('PATCH /customers/saved/1', { phone: '123' });
    assert.deepEqual(await stored(), { name: 'Ada', password: 's3cret', phone: '123' });
    assert.deepEqual(await client.errors('PATCH /customers/1', { name: 'A', address: {} }), [
      'body.name string_too_short',
      'body.address.city missing',
    ]);
  });

  test('a patch has only the keys that were sent', async () => {
    assert.deepEqual(await client.ok('PATCH /customers/prisma', { password: 'new' }), ['password']);
  });

  test('a derived query filters rows that lack the excluded column', async () => {
    assert.deepEqual(await client.ok('GET /customers?take=1'), [{ name: 'Ada', address: { city: 'Oslo' }, id: 1 }]);
    assert.deepEqual(await client.ok('GET /customers?name=Bob'), []);
  });

  test('an object literal is filtered as a response', async () => {
    assert.deepEqual(await client.ok('GET /customers/literal'), { name: 'Ada', address: { city: 'Oslo' }, id: 1 });
  });

  for (const version of ['3.0.0', '3.1.0']) {
    test(`OpenAPI ${version} describes them, with the text of @ApiProperty`, async () => {
      const document = documentOf(app, version);
      await assertValidDocument(document);
      const { CreateCustomerDto, UpdateCustomerDto, CustomerDto } = document.components.schemas;
      assert.deepEqual([CreateCustomerDto.required, UpdateCustomerDto.required], [['name', 'password'], undefined]);
      assert.deepEqual(Object.keys(CustomerDto.properties), ['name', 'address', 'id']);
      for (const { properties } of [CreateCustomerDto, UpdateCustomerDto, CustomerDto]) {
        const { description, example, examples = [example] } = properties.name;
        assert.deepEqual([description, examples], ['As on the invoice.', ['Ada']]);
      }
      assert.equal(document.paths['/customers/{id}'].patch.requestBody.required, false);
      assert.equal(document.paths['/customers'].get.parameters[0].description, 'As on the invoice.');
    });
  }
});

const DOCUMENTED_SOURCE = `
import { Body, Controller, Post } from '@nestjs/common';
import { ApiHideProperty } from '@nestjs/swagger';
import { Field, Model, t } from 'modelith';
import { PartialType } from 'modelith/nestjs';

@Model()
export class OwnerDto {
  /** The full name. */
  @Field(t.string()) name!: string;
}

@Model()
export class CatDto {
  /**
   * The age in years.
   * @example 3
   */
  @Field(t.int({ ge: 0 }), { alias: 'age_years' }) age!: number;
  /** From the comment. */
  @Field(t.string(), { description: 'From the field.' }) breed!: string;
  /** Who feeds it. */
  @Field(OwnerDto) owner!: OwnerDto;
  @ApiHideProperty() @Field(t.string()) chip!: string;
}

export class CatPatchDto extends PartialType(CatDto) {}

@Controller()
export class CatsController {
  @Post() create(@Body() cat: CatPatchDto): Promise<CatDto> {
    return Promise.resolve(cat as CatDto);
  }
}
`;

test("the JSDoc that Swagger's CLI plugin reads is kept, and so is what it hides", async (context) => {
  // The plugin handles a file either as DTOs or as a controller, by its name, so the source is split in two.
  const [dtos, controller] = DOCUMENTED_SOURCE.split(/(?=@Controller\(\))/);
  const files = { dto: resolve('dist/compiled/cats.dto.ts'), controller: resolve('dist/compiled/cats.controller.ts') };
  writeFileSync(files.dto, dtos);
  writeFileSync(
    files.controller,
    `import { Body, Controller, Post } from '@nestjs/common';\nimport { CatDto, CatPatchDto } from './cats.dto.js';\n${controller}`,
  );
  const program = ts.createProgram(Object.values(files), {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    noCheck: true,
    types: [],
  });
  const plugin = createRequire(resolve('package.json'))('@nestjs/swagger/plugin');
  const esmCompatible = JSON.parse(readFileSync('package.json', 'utf8')).type === 'module';
  const before = [plugin.before({ introspectComments: true, esmCompatible }, program)];
  for (const file of Object.values(files))
    program.emit(program.getSourceFile(file), undefined, undefined, false, { before });

  const { CatsController } = await import(files.controller.replace(/ts$/, 'js'));
  const app = await create({ imports, controllers: [CatsController] });
  context.after(() => app.close());
  const document = documentOf(app, '3.1.0');
  await assertValidDocument(document);
  const { schemas } = document.components;
  assert.deepEqual(
    Object.keys(schemas)
      .filter((name) => /Dto/.test(name))
      .sort(),
    ['CatDto', 'CatPatchDto', 'OwnerDto'],
  );
  for (const { properties } of [schemas.CatDto, schemas.CatPatchDto]) {
    assert.deepEqual([properties.age_years.description, properties.age_years.examples], ['The age in years.', [3]]);
    assert.deepEqual(Object.keys(properties), ['age_years', 'breed', 'owner']);
    assert.equal(properties.breed.description, 'From the field.');
    assert.equal(properties.owner.description, 'Who feeds it.');
  }
  assert.equal(schemas.OwnerDto.properties.name.description, 'The full name.');
});
