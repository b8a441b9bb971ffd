// What bundles for browsers and servers contain, how large they are, and that they run.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import esbuild from 'esbuild';
import { build, defaultClientConditions } from 'vite';
import { renderInChromium } from '../chromium.mjs';

/** Gzipped bytes of `SMALL_MODEL`. They are set to what was reached, and are not to be raised. */
const BUDGETS = { default: 69_000, light: 49_000 };

const SMALL_MODEL = `import { BaseModel, Field, t } from 'modelith';
  class User extends BaseModel {
    @Field(t.int()) id!: number;
    @Field(t.string({ minLength: 1 })) name!: string;
  }`;

const here = import.meta.dirname;
const work = join(here, 'work');
mkdirSync(work, { recursive: true });
const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true };
writeFileSync(join(work, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
after(() => rmSync(work, { recursive: true, force: true }));

async function withVite(source, { light = false, server = false } = {}) {
  const input = join(work, 'main.ts');
  writeFileSync(input, source);
  const { output } = await build({
    root: work,
    configFile: false,
    logLevel: 'error',
    resolve: { conditions: [...(light ? ['modelith-light'] : []), ...defaultClientConditions] },
    ssr: { noExternal: true },
    build: { write: false, ssr: server, rolldownOptions: { input } },
  });
  return output[0].code;
}

function withEsbuild(contents, options) {
  const stdin = { contents, loader: 'ts', resolveDir: work };
  const common = { stdin, tsconfigRaw: { compilerOptions }, bundle: true, minify: true, format: 'esm', write: false };
  return esbuild.buildSync({ ...common, ...options }).outputFiles[0].text;
}

/** Program text that hands a value to the test, in a page or in Node. */
const report = (value) => `;
  const text = JSON.stringify(${value});
  if (globalThis.document) document.body.dataset.result = encodeURIComponent(text);
  else console.log(text);`;

async function inChromium(code) {
  const page = '<!doctype html><body><script type="module" src="/main.js"></script>';
  const html = await renderInChromium({ '/': page, '/main.js': code });
  return JSON.parse(decodeURIComponent(/data-result="([^"]*)"/.exec(html)[1]));
}

function inNode(code) {
  writeFileSync(join(work, 'bundle.mjs'), code);
  return JSON.parse(execFileSync(process.execPath, [join(work, 'bundle.mjs')], { encoding: 'utf8' }));
}

for (const [name, budget] of Object.entries(BUDGETS)) {
  test(`one small model in the ${name} build fits ${budget} bytes, and runs in Chromium`, async (context) => {
    const results = `[
      User.modelValidate({ id: '7', name: 'Ann' }).modelDump(),
      User.modelSafeValidateStrings(new URLSearchParams('id=x')).error.errors().map(({ type }) => type),
    ]`;
    const code = await withVite(SMALL_MODEL + report(results), { light: name === 'light' });
    const size = gzipSync(code).length;
    context.diagnostic(`${size} bytes`);
    assert.ok(size <= budget, `The bundle is ${size - budget} bytes over budget.`);
    assert.deepEqual(await inChromium(code), [{ id: 7, name: 'Ann' }, ['int_parsing', 'missing']]);
  });
}

test('the light build gives the same result or an error that names its condition', async () => {
  const program = readFileSync(join(here, 'features.ts'), 'utf8') + report('outcomes');
  const full = inNode(await withVite(program, { server: true }));
  assert.deepEqual(await inChromium(await withVite(program)), full);

  const light = await inChromium(await withVite(program, { light: true }));
  const leftOut = Object.keys(light).filter((name) => light[name].code === 'light-build');
  assert.deepEqual(leftOut, ['JSON text', 'JSON Schema', 'Standard JSON Schema', 'round trip', 'inferred type']);
  for (const name of Object.keys(full)) {
    assert.notEqual(full[name].code, 'light-build');
    if (leftOut.includes(name)) assert.match(light[name].message, /"modelith-light"/);
    else assert.deepEqual(light[name], full[name], name);
  }
});

test('generated code runs in server bundles, and in a browser bundle that imports modelith/compiler', async () => {
  // A getter of the input sees who reads it. Stack frames of generated code say `eval`.
  const program = `${SMALL_MODEL}
    let stack;
    for (let call = 0; call < 20; call++)
      User.modelValidate({ get id() { stack = new Error().stack; return 1; }, name: 'Ann' });
    ${report(`stack.includes('eval at')`)}`;
  assert.equal(inNode(await withVite(program, { server: true })), true);
  assert.equal(inNode(withEsbuild(program, { platform: 'node' })), true);
  assert.equal(inNode(withEsbuild(program, { platform: 'neutral', mainFields: ['main'] })), true);

  const forced = `import { configure } from 'modelith'; configure({ codegen: true }); ${program}`;
  for (const light of [false, true]) {
    assert.equal(inNode(await withVite(forced, { light })), false);
    assert.equal(inNode(await withVite(`import 'modelith/compiler'; ${forced}`, { light })), true);
  }
});

test('esbuild drops unused builders of modelith/t', () => {
  const own = SMALL_MODEL.replace(', t }', ' }') + `import * as t from 'modelith/t';`;
  const [whole, picked] = [SMALL_MODEL, own].map((model) =>
    withEsbuild(model + report(`User.modelValidate({ id: '7', name: 'Ann' })`)),
  );
  assert.deepEqual([whole.includes('tagged-union['), picked.includes('tagged-union[')], [true, false]);
  assert.deepEqual(inNode(picked), { id: 7, name: 'Ann' });
});

test('code that writes core schemas itself gets every kind', async () => {
  const schema = `{ type: 'set', items: { type: 'complex' } }`;
  const size = (type) => report(`new TypeAdapter(${type}).validate([1, '1', 2]).size`);
  const programs = [
    `import { t, TypeAdapter } from 'modelith'; ${size(`t.custom(() => (${schema}))`)}`,
    `import { getCoreSchema, TypeAdapter } from 'modelith';
      ${size(`class { static [getCoreSchema]() { return ${schema}; } }`)}`,
    `import { SchemaValidator } from 'modelith/core';
      ${report(`new SchemaValidator(${schema}).validate([1, '1', 2]).size`)}`,
  ];
  for (const program of programs) {
    assert.equal(inNode(await withVite(program)), 2);
    assert.equal(inNode(await withVite(program, { light: true })), 2);
    assert.equal(inNode(withEsbuild(program)), 2);
  }
});

test('a model uses types and models of another installed copy, whose kinds it has not loaded', async () => {
  cpSync(join(here, 'node_modules/modelith'), join(work, 'node_modules/other'), { recursive: true });
  const program = `import { BaseModel, Field } from 'modelith';
    import * as other from 'other';
    const { t } = other;
    const Cat = other.createModel('Cat', { kind: t.literal('cat'), id: t.uuid() });
    class Home extends BaseModel {
      @Field(t.union([Cat, t.object({ kind: t.literal('dog') })], { discriminator: 'kind' })) pet;
      @Field(t.set(t.tuple([t.email(), t.secret()]))) owners;
    }
    const id = '123E4567E89B12D3A456426614174000';
    const valid = Home.modelValidate({ pet: { kind: 'cat', id }, owners: [['ann@EXAMPLE.com', 'a']] });
    const { error } = Home.modelSafeValidate({ pet: { kind: 'cat', id: 1 }, owners: [['ann', 'a']] });
    ${report(`[valid.modelDump({ mode: 'json', exclude: { pet: ['kind'] } }), error.inputIssues().map(({ path }) => path)]`)}`;
  const expected = [
    { pet: { id: '123e4567-e89b-12d3-a456-426614174000' }, owners: [['ann@example.com', '**********']] },
    [
      ['pet', 'id'],
      ['owners', 0, 0],
    ],
  ];
  assert.deepEqual(await inChromium(await withVite(program)), expected);
  assert.deepEqual(inNode(await withVite(program, { server: true })), expected);
});
