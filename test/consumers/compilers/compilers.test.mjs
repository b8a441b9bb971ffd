// The program under each compiler, kind of decorator and module system.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { after, test } from 'node:test';
import swc from '@swc/core';
import esbuild from 'esbuild';

const here = import.meta.dirname;
const work = join(here, 'work');
const program = readFileSync(join(here, '../program.ts'), 'utf8');
const main = `${program}\nconsole.log(run());\n`;
const legacyOptions = { experimentalDecorators: true, emitDecoratorMetadata: true };
const exactTypeTests = Object.fromEntries(
  ['exact/fields.ts', 'exact/methods.ts', 'exact/values.ts', 'expect-type.ts'].map((path) => [
    basename(path),
    readFileSync(join(here, '../../types', path), 'utf8').replace('../expect-type', './expect-type.js'),
  ]),
);
after(() => rmSync(work, { recursive: true, force: true }));

function folderWith(name, files) {
  const folder = join(work, name.replace(/\W+/g, '-'));
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  return folder;
}

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);
  return stdout.trim();
}

function assertRuns(folder) {
  assert.equal(node(folder, 'main.mjs'), 'ok');
  assert.equal(node(folder, 'main.cjs'), 'ok');
}

for (const [decorators, options] of Object.entries({ legacy: legacyOptions, standard: {} })) {
  for (const compiler of ['typescript5', 'typescript', 'typescript7']) {
    test(`${compiler}, ${decorators} decorators`, ({ name }) => {
      // With no skipLibCheck and no types of Node, the package's own declarations are checked too.
      const compilerOptions = {
        ...options,
        strict: true,
        declaration: true,
        target: 'es2022',
        module: 'node16',
        types: [],
      };
      const folder = folderWith(name, {
        'main.mts': main,
        'main.cts': main,
        'tsconfig.json': JSON.stringify({ compilerOptions }),
      });
      node(folder, join(here, 'node_modules', compiler, 'bin/tsc'));
      assertRuns(folder);
    });

    test(`${compiler}, ${decorators} decorators, names both types when a field does not fit`, ({ name }) => {
      const compilerOptions = { ...options, strict: true, skipLibCheck: true, target: 'es2022', module: 'node16' };
      const cwd = folderWith(name, {
        'main.mts': "import { Field, t } from 'modelith';\nclass User { @Field(t.int()) id!: string; }",
        'tsconfig.json': JSON.stringify({ compilerOptions }),
      });
      const tsc = join(here, 'node_modules', compiler, 'bin/tsc');
      const { stdout } = spawnSync(process.execPath, [tsc], { cwd, encoding: 'utf8' });
      assert.match(stdout, /'the type gives': number; 'but the property takes': string;/);
      assert.equal(stdout.trim().split('\n').length, 1);
    });

    test(`${compiler}, ${decorators} decorators, passes the type tests of modelith/exact`, ({ name }) => {
      const compilerOptions = {
        ...options,
        strict: true,
        skipLibCheck: true,
        declaration: true,
        target: 'es2022',
        module: 'node16',
        types: [],
      };
      // The entry affects a whole project, so each module system needs a project of its own.
      const folder = folderWith(name, {
        ...exactTypeTests,
        'package.json': JSON.stringify({ type: decorators === 'legacy' ? 'commonjs' : 'module' }),
        'tsconfig.json': JSON.stringify({ compilerOptions }),
      });
      node(folder, join(here, 'node_modules', compiler, 'bin/tsc'));
    });
  }

  test(`esbuild, ${decorators} decorators`, ({ name }) => {
    const shared = { target: 'es2022', tsconfigRaw: { compilerOptions: options } };
    const translate = (format) => esbuild.transformSync(main, { ...shared, loader: 'ts', format }).code;
    const stdin = { contents: main, loader: 'ts', resolveDir: here };
    const { outputFiles, warnings } = esbuild.buildSync({
      ...shared,
      stdin,
      bundle: true,
      minify: true,
      keepNames: true,
      write: false,
    });
    assert.deepEqual(warnings, []);
    const bundle = outputFiles[0].text;
    const folder = folderWith(name, {
      'main.mjs': translate('esm'),
      'main.cjs': translate('cjs'),
      'bundle.cjs': bundle,
    });
    assertRuns(folder);
    assert.equal(node(folder, 'bundle.cjs'), 'ok');
  });

  test(`swc, ${decorators} decorators`, ({ name }) => {
    const transform =
      decorators === 'legacy' ? { legacyDecorator: true, decoratorMetadata: true } : { decoratorVersion: '2022-03' };
    const jsc = { parser: { syntax: 'typescript', decorators: true }, target: 'es2022', transform };
    const translate = (type) => swc.transformSync(main, { jsc, module: { type } }).code;
    assertRuns(folderWith(name, { 'main.mjs': translate('es6'), 'main.cjs': translate('commonjs') }));
  });
}

test('jest in CommonJS mode', ({ name }) => {
  const tsconfig = { ...legacyOptions, target: 'es2022', module: 'commonjs', isolatedModules: true };
  const folder = folderWith(name, {
    'program.test.ts': `${program}\ntest('runs', () => expect(run()).toBe('ok'));`,
    'jest.config.json': JSON.stringify({ transform: { '\\.ts$': ['ts-jest', { tsconfig }] } }),
  });
  node(folder, join(here, 'node_modules/jest/bin/jest.js'), '--config', 'jest.config.json');
});

test('import and require share one copy of state', ({ name }) => {
  const source = `import { createRequire } from 'node:module';
    import { createModel, t } from 'modelith';
    const required = createRequire(import.meta.url)('modelith');
    required.createModel('Leaf', { size: t.int() }, { module: 'garden' });
    console.log(createModel('Tree', { leaf: t.ref('Leaf') }, { module: 'garden' }).modelValidate({ leaf: { size: '3' } }).leaf.size);`;
  assert.equal(node(folderWith(name, { 'main.mjs': source }), 'main.mjs'), '3');
});
