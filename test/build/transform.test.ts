import { AnnotationError, esbuildPlugin, transformSource } from 'modelith/build';
import { compile, IMPORTS, LEGACY, Project } from './project';

const ORDER = `${IMPORTS}interface Tree { children: Tree[] }
/** One
 * two. */
@Model() export class A extends AutoModel {
  id!: Int;
  tree?: Tree;
  @Field({ ge: 1 }) count: Int = 1;
}
export const fail = () => { throw new Error(); };`;

test.each([
  'export const a = 1;',
  'class A extends Error { id!: symbol }',
  `import { Base } from 'missing'; class A extends Base { id!: symbol }`,
  `${IMPORTS}class A extends BaseModel { id!: Int }`,
  `${IMPORTS}function f(AutoModel) { class A extends AutoModel { id!: Int } }`,
  `${IMPORTS}import { User } from './user'; const Service = (model) => class {}; class A extends Service(User) { id!: symbol }`,
  `${IMPORTS}declare class A extends AutoModel { id: Int }`,
  'class A extends B {} class B extends A {} const C = f(); function f() { return f(); } class D extends C {}',
  'class A extends {',
])('a file with no such class is not changed: %j', (code) => {
  const project = new Project({ 'main.ts': code, 'user.ts': `${IMPORTS}export class User extends AutoModel {}` });
  expect(project.transform().code).toBe(code);
});

test.each([
  ['LF', ORDER],
  ['CRLF', ORDER.replaceAll('\n', '\r\n')],
  ['a byte order mark', `\uFEFF${ORDER}`],
  [
    'a hashbang and a directive',
    `#!/usr/bin/env node\n'use client'\n${ORDER.replaceAll("'modelith';", "'modelith' // é😀")}`,
  ],
])('every line stays where it was, with %s', (_, code) => {
  const project = new Project({ 'main.ts': code });
  const lines = project.transform().code.split('\n');
  const changed = code.split('\n').filter((line, index) => line !== lines[index]);
  expect([lines.length, changed.length]).toEqual([code.split('\n').length, 2]);
  expect(transformSource(lines.join('\n'), project.path('main.ts')).code).toBe(lines.join('\n'));
  const exports = {};
  new Function('require', 'exports', compile(lines.join('\n')).replace(/^#!.*/, ''))(require, exports);
  expect(exports.A.modelValidate({ id: '1' }).id).toBe(1);
});

describe('after another plugin has removed the types', () => {
  const project = new Project({ 'main.ts': ORDER });

  test.each([{}, LEGACY, { ...LEGACY, target: 'es2020' }])('the annotations come from the file, with %j', (options) => {
    const { code } = transformSource(compile(ORDER, { ...options, module: 'esnext' }), project.path('main.ts'));
    expect(code).not.toContain(': any');
    const exports = {};
    new Function('require', 'exports', compile(code))(require, exports);
    expect(Object.keys(exports.A.modelJsonSchema().properties)).toEqual(['id', 'tree', 'count']);
  });

  test('code that still has types is read as it is', () => {
    const { code } = transformSource(ORDER.replace('id!: Int', 'id!: Email'), project.path('main.ts'));
    expect(code).toContain('.email()');
  });

  test('CommonJS is refused', () => {
    expect(() => transformSource(compile(ORDER), project.path('main.ts'))).toThrow(
      "Put modelith's build step before it",
    );
  });
});

test.each([
  [undefined, true],
  [false, false],
])('the esbuild plugin turns keepNames: %s into %s', (keepNames, expected) => {
  const initialOptions = { keepNames };
  esbuildPlugin().setup({ initialOptions, onLoad() {} });
  expect(initialOptions.keepNames).toBe(expected);
});

test("users' text stays text", () => {
  const project = new Project({
    'main.ts': `${IMPORTS}const $modelith = 1; export class A extends AutoModel { 'a"b'!: '"); throw 1; ("' | { 'c-d': 1 } }`,
  });
  const { A } = project.load();
  expect(A.modelValidate({ 'a"b': '"); throw 1; ("' })['a"b']).toContain('throw');
  expect(A.modelValidate({ 'a"b': { 'c-d': 1 } })['a"b']).toEqual({ 'c-d': 1 });
});

const PRELUDE = `import type { Gone, Private, Broken } from './types'; import type { Nothing } from 'missing'; import type { Hidden } from './only-types';
  class Plain {} class Ruled extends AutoModel { @Field({ ge: 1 }) id!: Int } enum Computed { A = 'a'.length }
  type Loop = Loop; type Growing<T> = { next: Growing<T[]> }; interface Cyclic extends Cyclic { a: 1 } interface Empty {}`;

test.each([
  ['x!: symbol', 'the type "symbol" has no validator'],
  ['x!: () => void', 'a function is not data'],
  ['x!: { run(): void }', 'the method "run" is not data'],
  ['x!: Promise<Int>', 'Promise has no validator'],
  ['x!: Temporal.Instant', 'Temporal.Instant'],
  ['x!: Unknown', 'Unknown is not declared or imported'],
  ['x!: Gone', '"./types" has no export Gone'],
  ['x!: Nothing', 'was found for "missing"'],
  ['x!: Broken', /a conditional type needs the compiler \(.*types\.ts:3:22\)/],
  ['x!: Private', /Sku is needed at run time, but is not exported/],
  ['x!: Hidden', /Hidden is needed at run time, but is not exported/],
  ['x!: Plain', 'the class Plain is not a model'],
  ["x!: Ruled['id']", 'the rules that @Field() gives "id"'],
  ['x!: Computed', 'computed at run time'],
  ['x!: Loop', 'without end'],
  ['x!: Growing<Int>', 'without end'],
  ['x!: Cyclic', 'without end'],
  ['x!: Empty', 'would drop all data'],
  ['x!: never', 'has no values'],
  ['x!: `id-${string}`', 'template literal'],
  ['x!: [...Int[], string]', 'must come last'],
  ['x!: Email & Uuid', 'an intersection is read only'],
  ['x!: Array', 'lacks a type argument'],
  ['x', 'neither an annotation nor an initializer'],
  ['x = []', 'known only to the compiler'],
  ['x = null', 'does not show its type'],
  ['x = Date.now()', 'known only to the compiler'],
  ['x = new Map()', 'lacks a type argument'],
  ['accessor x = 1', 'is an accessor'],
  ['[String(1)] = 1', 'has a computed name'],
  ['constructor(public x = 1) { super(); }', 'A constructor parameter'],
  ['@NotField() inherited = 2', 'cannot remove a field'],
])('%s is a build error', (member, cause) => {
  const project = new Project({
    'main.ts': `${IMPORTS}${PRELUDE} class Base extends AutoModel { inherited = 1 }\nclass A extends Base {\n${member}\n}`,
    'types.ts': `${IMPORTS}export type Broken = 1 extends 2 ? 3 : 4; const Sku = t.string(); export type Private = Infer<typeof Sku>;`,
    'only-types.ts': `${IMPORTS}class Hidden extends AutoModel {} export type { Hidden };`,
  });
  expect(() => project.transform()).toThrow(AnnotationError);
  expect(() => project.transform()).toThrow(`${project.path('main.ts')}:7:`);
  expect(() => project.transform()).toThrow(cause);
});

test('all problems of a file are reported, each with its remedy', () => {
  const project = new Project({
    'main.ts': `${IMPORTS}function f<T>() { class A extends AutoModel {\na!: T;\n  b!: void } }`,
  });
  const remedy = 'Write a simpler annotation, give the type as in @Field(t.string()), or add @NotField().';
  expect(() => project.transform()).toThrow(
    `${project.path('main.ts')}:4:1: Cannot read the type of A.a: T is a type parameter that is unknown at run time. ${remedy}\n` +
      `${project.path('main.ts')}:5:3: Cannot read the type of A.b: the type "void" has no validator. ${remedy}`,
  );
});
