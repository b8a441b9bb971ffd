import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { TypeAdapter } from 'modelith';
import { planMigration } from '../../packages/cli/src/migrate/plan';
import { writeChanges } from '../../packages/cli/src/migrate/rewrite/write';
import { convertAndLoad, migrate, saveApplication } from './support/application';

const IMPORTS = `import { applyDecorators, Body, ValidationPipe } from '@nestjs/common';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, validate, ValidateNested } from 'class-validator';
`;

describe('converted classes in use', () => {
  const { applications } = convertAndLoad([
    {
      'pipe.ts': `${IMPORTS}
export const transform = (value: object, metatype: new () => object) => validate(plainToInstance(metatype, value));`,
      'page.ts': `${IMPORTS}
export class Page { @Type(() => Number) @IsInt() size: number; }`,
      'controller.ts': `${IMPORTS}
import { Page } from './page';
export class Controller { list(@Body() page: Page) { return page; } }`,
    },
    {
      'service.ts': `${IMPORTS}
import { TransformInstanceToInstance, TransformInstanceToPlain, TransformPlainToInstance } from 'class-transformer';
export class User {
  @Type(() => Number) @IsInt() id: number;
  @Exclude({ toPlainOnly: true }) @IsString() password: string;
}
const user = () => Object.assign(new User(), { id: 1, password: 'secret' });
export class Service {
  @TransformPlainToInstance(User) read() { return { id: '1', password: 'secret' }; }
  @TransformInstanceToPlain() write() { return user(); }
  @TransformInstanceToInstance() copy() { return user(); }
}`,
    },
    { 'search.ts': `${IMPORTS}export class Search { @IsString() text: string; limit = 10; }` },
    {
      'query.ts': `${IMPORTS}
export class Tag { @Transform(({ value }) => value + 1) @IsInt() id: number; }
export class Filter { @Type(() => String) @IsString() name: string; @ValidateNested() @Type(() => Tag) tags: Tag[]; }
export class Query {
  @Transform(({ value }) => plainToInstance(Filter, JSON.parse(value))) @ValidateNested() @Type(() => Filter) filter: Filter;
}`,
    },
    {
      'page.ts': `${IMPORTS}import { IsEnum, Max } from 'class-validator';
export function Paged(most: number) {
  class Page { @IsInt() @Max(most) limit: number; }
  return Page;
}
export class Search extends Paged(5) { @IsString() text: string; }
export class Listing extends Paged(50) {}
export interface SearchLike extends Search { rank: number }
export class Mistaken { @IsEnum({ enum: ['a'] }) kind: string; }`,
    },
  ]);

  test('plainToInstance() in a @Transform() converts once', async () => {
    const filter = '{"name":5,"tags":[{"id":1}]}';
    const query = await new TypeAdapter(applications[3]!.converted.Query.value).validateAsync({ filter });
    expect(JSON.stringify(query)).toBe('{"filter":{"name":"5","tags":[{"id":2}]}}');
  });

  test('a class from a factory is converted with its subclasses, and keeps the arguments of each', () => {
    const { converted, plan, compileErrors } = applications[4]!;
    expect(plan.conversions.map(({ owner }) => owner.name)).toEqual(['Page', 'Search', 'Listing', 'Mistaken']);
    const accepts = (name) => new TypeAdapter(converted[name].value).safeValidate({ limit: 6, text: '' }).success;
    expect([accepts('Search'), accepts('Listing'), compileErrors()]).toEqual([false, true, '']);
  });

  test('an initializer that `whitelist` removed is still removed from validated values only', () => {
    const { converted } = applications[2]!;
    const adapter = new TypeAdapter(converted.Search.value);
    for (const body of [{ text: 'a' }, { text: 'a', limit: 5 }])
      expect({ ...adapter.validate(body) }).toEqual({ text: 'a' });
    expect(new converted.Search.value().limit).toBe(10);
  });

  test("the application's own pipe still converts and validates", () => {
    const { Page } = applications[0]!.converted;
    const rejected = (body) => validateSync(plainToInstance(Page.value, body)).map(({ property }) => property);
    expect([rejected({ size: '2' }), rejected({ size: 'x' })]).toEqual([[], ['size']]);
  });

  test('a class follows the implicit conversion that a call asks for', () => {
    const { User } = applications[1]!.converted;
    const read = (options) => plainToInstance(User.value, { id: 1, password: 5 }, options).password;
    expect([read({}), read({ enableImplicitConversion: true })]).toEqual([5, '5']);
  });

  test.each([
    ['read', { id: 1, password: 'secret' }],
    ['write', { id: 1 }],
    ['copy', { id: 1, password: 'secret' }],
  ])('the decorator of the method %s gives the same result', (method, expected) => {
    const { old, converted, plan } = applications[1]!;
    expect(plan.conversions.map(({ owner }) => owner.name)).toEqual(['User']);
    for (const { Service } of [old, converted]) expect({ ...new Service.value()[method]() }).toEqual(expected);
  });
});

test.each([
  ['the base class Base', "import { Base } from 'library'; class A extends Base { @IsInt() id: number; }"],
  ['@IsId may validate', "import { IsId } from 'library'; class A { @IsId() @IsInt() id: number; }"],
  ['on a method or an accessor', 'class A { @IsInt() get id() { return 1; } }'],
  ['inherits rules', 'class A { @IsInt() id: number; } class B extends A { get id() { return 1; } }'],
  ['Make this parameter optional', 'class A { @IsInt() id: number; constructor(id: number) {} }'],
  [
    'the base class Paged',
    'function Paged() { class P { @IsInt() id: number; } register(P); return P; } class A extends Paged() {}',
  ],
  [
    'no validation group in common',
    "class A { @IsInt() id: number; } class C { a(@Body(new ValidationPipe({ groups: ['a'] })) a: A) {} b(@Body(new ValidationPipe({ groups: ['b'] })) b: A) {} }",
  ],
  ['the base class Alias', 'class P { @IsInt() id: number; } const Alias = P; class A extends Alias {}'],
  ['deletes the key "prototype"', 'class A { @IsInt() prototype: number; }'],
  ['syntax error', 'class A { @IsInt() id: number; } const = ;'],
  ['not written out', 'class A { @IsInt() id: number; } app.useGlobalPipes(new ValidationPipe(settings()));'],
])('a class is left unchanged because of %s', (reason, source) => {
  const { plan, report } = migrate(saveApplication({ 'a.ts': IMPORTS + source }));
  expect(plan.changes).toEqual([]);
  expect(report.split('\n').find((line) => line.includes('a.ts:4: '))).toContain(reason);
});

const ownPipe = (options: string, result: string): string => `${IMPORTS}
export class OwnPipe {
  async transform(value, { metatype }) {
    if (!metatype) return value;
    const instance = plainToInstance(metatype, value);
    if ((await validate(instance${options})).length > 0) throw new Error();
    return ${result};
  }
}
export class A { @IsInt() id: number; }`;

test.each([
  ['', 'value', 'Options: no options (ValidationPipe at a.ts:5)'],
  ['', 'instance', 'Options: transform (ValidationPipe at a.ts:5)'],
  [', { whitelist: true }', 'instance', 'Options: transform, whitelist (ValidationPipe at a.ts:5)'],
  [', { whitelist: true }', 'value', 'Options: no options (ValidationPipe at a.ts:5)'],
  [', this.options', 'instance', 'a.ts:5: the options of this ValidationPipe are not written out'],
  ['', 'clean(instance)', 'a.ts:5: the options of this ValidationPipe are not written out'],
])('a hand-written pipe with validate(instance%s) that returns %s', (options, result, expected) => {
  const { report } = migrate(saveApplication({ 'a.ts': ownPipe(options, result) }));
  expect(report.replaceAll(/\S*\/a\.ts/g, 'a.ts')).toContain(expected);
});

test('the report says when the options are assumed', () => {
  const { report } = migrate(saveApplication({ 'a.ts': `${IMPORTS}class A { @IsInt() id: number; }` }));
  expect(report).toContain('Options: transform, whitelist (assumed, because no ValidationPipe was found');
});

test('classes are followed into another package of the workspace, which is imported by its name', () => {
  const folder = saveApplication({
    'package.json': '{ "workspaces": ["*"] }',
    'shared/package.json': '{ "name": "@shop/shared", "main": "dist/index.js" }',
    'shared/src/index.ts': "export * from './base';",
    'shared/src/base.ts': `import { Max } from 'class-validator';
export const MOST = 5;
export class Base { @Max(MOST) count?: number; }`,
    'api/package.json': '{ "name": "api" }',
    'api/order.ts': `${IMPORTS}import { Base } from '@shop/shared';
export class Order extends Base { @IsOptional() count?: number; }`,
  });
  expect(migrate(folder).report).toContain('Converted 2 of 2');
  expect(readFileSync(join(folder, 'api/order.ts'), 'utf8')).toContain('@Model()\n@Migrated()');
});

describe('the root module', () => {
  const ADDED = "ModelithModule.forRoot({ errorFormat: 'class-validator' })";
  const application = (metadata: string, manifest = '{}') =>
    saveApplication({
      'package.json': manifest,
      'main.ts':
        "import { NestFactory } from '@nestjs/core';\nimport { Root } from './root';\nNestFactory.create(Root);",
      'root.ts': `import { Module } from '@nestjs/common';\nimport { Pages } from './pages';\n@Module(${metadata})\nexport class Root {}`,
      'pages.ts': `${IMPORTS}class Page { @IsInt() size: number; }\nexport class Pages { list(@Body() page: Page) {} }`,
    });

  test.each([
    ['{ imports: [A], controllers: [Pages] }', `{ imports: [${ADDED}, A], controllers: [Pages] }`],
    ['{ imports: [] }', `{ imports: [${ADDED}] }`],
    ['{\n  controllers: [Pages],\n}', `{\n  imports: [${ADDED}],\n  controllers: [Pages],\n}`],
  ])('%j gets ModelithModule', (before, after) => {
    const folder = application(before);
    expect(migrate(folder).report).toContain('Added ModelithModule to the root module at');
    const source = readFileSync(join(folder, 'root.ts'), 'utf8');
    expect(source).toContain("import { ModelithModule } from 'modelith/nestjs';");
    expect(source).toContain(`@Module(${after})`);
  });

  test.each([
    ['{ imports: modules() }', '{}', `Add ${ADDED}`],
    ['{ imports: [] }', '{ "dependencies": { "@nestjs/core": "^9.0.0" } }', 'After upgrading from NestJS 9'],
  ])('%s with the manifest %s is left to the user', (metadata, manifest, step) => {
    const { plan, report } = migrate(application(metadata, manifest));
    expect([plan.roots, report]).toEqual([[], expect.stringContaining(step)]);
  });

  test('the report names the routes that had no pipe', () => {
    expect(migrate(application('{}')).report).toMatch(
      /ModelithModule now validates:\n.*pages\.ts:5: Pages\.list takes Page/,
    );
  });
});

test("GraphQL's mapped types are followed, and its Field keeps its name", () => {
  const folder = saveApplication({
    'a.ts': `${IMPORTS}import { Field, InputType, PartialType } from '@nestjs/graphql';
@InputType() export class A { @Field() @IsInt() id: number; }
@InputType() export class B extends PartialType(A, InputType) {}`,
  });
  expect(migrate(folder).plan.conversions).toHaveLength(2);
  expect(readFileSync(join(folder, 'a.ts'), 'utf8')).toContain('@Field() @ModelithField(t.int()) id');
});

test('a rule whose limit comes through a circular import stays a decorator', () => {
  const folder = saveApplication({
    'a.ts':
      "import { IsInt, Max } from 'class-validator';\nimport { MOST } from './b';\nexport class A { @IsInt() @Max(MOST) id: number; }",
    'b.ts': "export { A } from './a';\nexport const MOST = 5;",
  });
  migrate(folder);
  expect(readFileSync(join(folder, 'a.ts'), 'utf8')).toContain('@Field(t.int()) @Max(MOST) id');
});

const TWO_FILES = {
  'a.ts': `${IMPORTS}export class A { @IsInt() id: number; }`,
  'b.ts': `${IMPORTS}import { A } from './a';\nexport class B extends A { @IsString() name: string; }`,
};

test('a class is left unchanged if its subclass is outside the given paths', () => {
  const { changes, skipped } = planMigration([join(saveApplication(TWO_FILES), 'a.ts')], {}, () => {});
  expect(changes).toEqual([]);
  expect(skipped[0]!.reasons[0]!.text).toBe('B must be converted too, but is outside the given paths');
});

test('no file changes if one cannot be written', () => {
  const folder = saveApplication(TWO_FILES);
  const { changes } = planMigration([folder], {}, () => {});
  const missing = { ...changes[1]!, module: { ...changes[1]!.module, path: join(folder, 'gone.ts') } };
  expect(() => writeChanges([changes[0]!, missing])).toThrow('gone.ts');
  expect(readFileSync(join(folder, 'a.ts'), 'utf8')).toBe(TWO_FILES['a.ts']);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('progress is reported for reading, converting and rewriting', () => {
  const seen: string[] = [];
  planMigration([saveApplication(TWO_FILES)], {}, (activity, done, total) => seen.push(`${activity} ${done}/${total}`));
  expect(seen).toEqual(expect.arrayContaining(['Reading files 1/2', 'Converting classes 1/2', 'Rewriting files 1/2']));
});
