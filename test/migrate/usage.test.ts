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
  ]);

  test('an initializer that `whitelist` removed is still removed from validated values only', () => {
    const { converted, report } = applications[2]!;
    const adapter = new TypeAdapter(converted.Search.value);
    for (const body of [{ text: 'a' }, { text: 'a', limit: 5 }])
      expect({ ...adapter.validate(body) }).toEqual({ text: 'a' });
    expect(new converted.Search.value().limit).toBe(10);
    expect(report).toContain('search.ts:4: the initializer of "limit" never reaches a handler');
  });

  test("the application's own pipe still converts and validates", () => {
    const { Page } = applications[0]!.converted;
    const rejected = (body) => validateSync(plainToInstance(Page.value, body)).map(({ property }) => property);
    expect([rejected({ size: '2' }), rejected({ size: 'x' })]).toEqual([[], ['size']]);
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
  ['validation groups', "class A { @IsInt({ groups: ['a'] }) id: number; }"],
  ['"since"', 'class A { @Expose({ since: 2 }) @IsInt() id: number; }'],
  ['the base class Base', "import { Base } from 'library'; class A extends Base { @IsInt() id: number; }"],
  ['@IsId may validate', "import { IsId } from 'library'; class A { @IsId() @IsInt() id: number; }"],
  [
    '@Id may validate',
    'function Id() { const all = [IsOptional(), IsInt()]; return applyDecorators(...all); } class A { @Id() id: number; }',
  ],
  ['at run time', 'class A { @ValidateNested() @Type((type) => type.object.kind()) pet: object; }'],
  ['on a method or an accessor', 'class A { @IsInt() get id() { return 1; } }'],
  ['Make this parameter optional', 'class A { @IsInt() id: number; constructor(id: number) {} }'],
  ['syntax error', 'class A { @IsInt() id: number; } const = ;'],
  ['not written out', 'class A { @IsInt() id: number; } app.useGlobalPipes(new ValidationPipe(settings()));'],
])('a class is left unchanged because of %s', (reason, source) => {
  const { plan, report } = migrate(saveApplication({ 'a.ts': IMPORTS + source }));
  expect(plan.changes).toEqual([]);
  expect(report.split('\n').find((line) => line.includes('a.ts:4: '))).toContain(reason);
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
  expect(seen).toEqual(expect.arrayContaining(['Reading files 1/2', 'Converting classes 0/1', 'Rewriting files 1/2']));
});
