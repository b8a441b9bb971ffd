import { symlinkSync } from 'node:fs';
import { fieldsOf, IMPORTS, Project, run, schemaOf } from './project';

const USER = `import { AutoModel, type Int } from 'modelith'; export class User extends AutoModel { id!: Int }`;
const model = (imports, type) => `${IMPORTS}${imports}\nexport class A extends AutoModel { x!: ${type} }`;
const importsOf = ({ code }) =>
  Array.from(code.matchAll(/import \* as \$\w+ from "(?!modelith)(.+?)"/g), ([, specifier]) => specifier);

test.each([
  ['a block', `type Id = string; export let A; { type Id = Int; A = class extends AutoModel { x!: Id }; }`],
  [
    'a function',
    `type Id = string; export const A = (() => { class B extends AutoModel { x!: Id } type Id = Int; return B; })();`,
  ],
  [
    'a namespace',
    `type Id = string; namespace N { export type Id = Int; } namespace N { export class B extends AutoModel { x!: Id } } export const A = N.B;`,
  ],
  ['a global', `type Date = Int; export class A extends AutoModel { x!: Date }`],
  [
    'an import',
    `type Id = Int; export const A = (() => { type Email = Id; return class extends AutoModel { x!: Email }; })();`,
  ],
  [
    'an alias, which keeps its own scope',
    `type Id = Int; type Key = Id; export const A = (() => { type Id = string; return class extends AutoModel { x!: Key }; })();`,
  ],
  ['a value of the same name', `type Id = Int; export const A = ((Id) => class extends AutoModel { x!: Id })(1);`],
  ['a type parameter', `type T = string; type Same<T> = T; export class A extends AutoModel { x!: Same<Int> }`],
])('a name is resolved by scope, past %s', (_, code) => {
  expect(schemaOf(run(code).A, 'x')).toEqual({ type: 'integer' });
});

test('an alias named like one of modelith is only what it says', () => {
  const project = new Project({
    'main.ts': `import { AutoModel } from 'modelith'; type Int = number; export class A extends AutoModel { x!: Int }`,
  });
  expect(schemaOf(project.load().A, 'x')).toEqual({ type: 'number' });
});

test.each([
  [`import type { Id as Key } from './types';`, 'Key'],
  [`import type * as all from './types.js';`, 'all.Id'],
  [`import type Key from './types';`, 'Key'],
  [`import type { Renamed } from './barrel';`, 'Renamed'],
  [`import { type Id } from './barrel';`, 'Id'],
  [`import type { all } from './barrel';`, 'all.Id'],
  [`import type { Int as Whole } from './barrel';`, 'Whole'],
  [`import type { Id } from '@/types';`, 'Id'],
  [`import type { Id } from 'package';`, 'Id'],
  [`import type { Id } from 'package/assigned';`, 'Id'],
  [`import type * as m from 'modelith';`, 'm.Int'],
  ['', `import('./types').Id`],
])('%s %s is followed', (imports, type) => {
  const project = new Project({
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
    'types.ts': `import type { Int } from 'modelith'; export type Id = Int; export default Id; export * from './barrel';`,
    'barrel/index.ts': `export * from 'modelith'; export * from '../types'; export type { Id as Renamed } from '../types'; export * as all from '../types';`,
    'node_modules/package/package.json':
      '{ "exports": { ".": { "types": "./types.d.ts" }, "./assigned": { "types": "./assigned.d.ts" } } }',
    'node_modules/package/types.d.ts': `export type Id = import('modelith').Int;`,
    'node_modules/package/assigned.d.ts': `declare namespace whole { type Id = import('modelith').Int } export = whole;`,
    'main.ts': model(imports, type),
  });
  expect(schemaOf(project.load().A, 'x')).toEqual({ type: 'integer' });
});

test.each(['a.ts', 'b.ts'])('models that import each other need no t.lazy, starting from %s', (first) => {
  const project = new Project({
    'a.ts': `${IMPORTS}import type { B } from './b'; export class A extends AutoModel { b?: B; id: Int = 0 }`,
    'b.ts': `${IMPORTS}import { A } from './a'; export class B extends AutoModel { a?: A }`,
    'main.ts': `import './${first.slice(0, 1)}'; export * from './a';`,
  });
  expect(project.load().A.modelValidate({ b: { a: { id: '1' } } }).b.a.id).toBe(1);
});

test('a model is imported from its own file, with the extension that the project uses', () => {
  const project = new Project({
    'models/user.ts': USER,
    'models/index.ts': `export type { User } from './user.js'; export type Users = import('./user.js').User[];`,
    'app/main.ts': model(`import type { Users } from '../models/index.js';`, 'Users'),
  });
  expect(importsOf(project.transform('app/main.ts'))).toEqual(['../models/user.js']);
  expect(project.load('app/main.ts').A.modelValidate({ x: [{ id: '1' }] }).x[0].id).toBe(1);
});

test("a workspace's model is imported through its package, under the name that the package exports", () => {
  const project = new Project({
    'shared/package.json': '{ "types": "./dist/index.d.ts" }',
    'shared/dist/index.d.ts': `import { U } from './chunk.js'; export { U as Person }; export interface Team { lead: U }`,
    'shared/dist/chunk.d.ts': `import { AutoModel } from 'modelith'; declare class User extends AutoModel { id: number } export { User as U };`,
    'shared/source.ts': `${USER} export { User as Person };`,
    'node_modules/.keep': '',
    'main.ts': `${model(`import { Person, type Team } from 'shared';`, 'Team')} export class B extends Person { extra!: Int }`,
  });
  symlinkSync(project.path('shared'), project.path('node_modules/shared'), 'junction');
  expect(importsOf(project.transform())).toEqual(['shared']);
  const { A, B } = project.load('main.ts', { modules: { shared: 'shared/source.ts' } });
  expect(A.modelValidate({ x: { lead: { id: '1' } } }).x.lead.id).toBe(1);
  expect(fieldsOf(B)).toEqual(['id', 'extra']);
});

test('a constant and its type share a name across files, and an enum is not imported', () => {
  const project = new Project({
    'sku.ts': `${IMPORTS}export const Sku = t.string({ minLength: 3 }); export type Sku = Infer<typeof Sku>;`,
    'size.ts': `export const enum Size { S = 's' } throw new Error('loaded');`,
    'main.ts': model(`import type { Sku } from './sku'; import type { Size } from './size';`, '[Sku, Size]'),
  });
  expect(schemaOf(project.load().A, 'x').prefixItems).toMatchObject([{ minLength: 3 }, { enum: ['s'] }]);
});

describe('after an edit in another file', () => {
  const files = {
    'main.ts': model(`import type { Id } from './barrel';`, 'Id'),
    'barrel.ts': `export * from './one'; export * from './two';`,
    'one.ts': 'export type Id = string;',
    'two.ts': 'export {};',
  };

  test('the result is fresh, and names the files that it needed', () => {
    const project = new Project(files);
    expect(project.transform().dependencies).toEqual(['barrel.ts', 'one.ts'].map((name) => project.path(name)));
    project.write({ 'one.ts': 'export type Id = number;' });
    expect(schemaOf(project.load().A, 'x')).toEqual({ type: 'number' });
    project.write({ 'one.ts': 'export {};', 'two.ts': `export type { Id } from './new';` });
    expect(() => project.transform()).toThrow(
      expect.objectContaining({ dependencies: expect.arrayContaining([project.path('two.ts')]) }),
    );
    project.write({ 'new.ts': 'export type Id = boolean;' });
    expect(schemaOf(project.load().A, 'x')).toEqual({ type: 'boolean' });
  });

  test('an unchanged file names the file of its base class, which could become a model', () => {
    const project = new Project({
      'main.ts': `import { Base } from './base'; class A extends Base {}`,
      'base.ts': 'export class Base {}',
    });
    expect(project.transform().dependencies).toEqual([project.path('base.ts')]);
  });
});
