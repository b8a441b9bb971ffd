import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, makeProject, ROOT } from './project';

const { folder, save, run } = makeProject();
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const PRELUDE = "const { configure, createModel, t } = require('modelith');";

test('the command is the bin of the package, and knows its version', async () => {
  expect(join(ROOT, manifest.bin.modelith)).toBe(COMMAND);
  expect(readFileSync(COMMAND, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(await run('--version')).toEqual({ code: 0, out: `${manifest.version}\n`, err: '' });
});

test.each([
  ['--help', 'Exit codes'],
  ['help', 'modelith generate FILE'],
  ['help check', '--json'],
  ['check -h', '--json'],
  ['schema --help', '--target'],
])('%s gives help', async (args, text) => {
  expect(await run(args)).toEqual({ code: 0, out: expect.stringContaining(text), err: '' });
});

save({
  'broken.cjs': '\nconst = 1;',
  'decorated.mjs': 'class A { @Field() a }',
  'stuck.mjs': 'await new Promise(() => {});',
  'stray.mjs': "Promise.reject(new Error('no database')); await new Promise((resolve) => setTimeout(resolve, 60_000));",
  'needy.cjs': "require('absent-package');",
  'dangling.cjs': `${PRELUDE} exports.A = createModel('A', { b: t.ref('B') });`,
  'models.ts': 'class A { @Field() a!: string }',
  'data.json': '{}',
});

test.each([
  ['', 'Name a command'],
  ['chekc', 'There is no command "chekc"'],
  ['--json check models.mjs User', 'Options go after the command: modelith check --json.'],
  ['check models.mjs', 'Name a module and a model'],
  ['check models.mjs User --jsno', 'There is no option --jsno'],
  ['check models.mjs User --max-record-length 1e3', 'must be a positive integer'],
  ['check models.mjs notAModel', 'It exports: Buggy, Echo, Pair, Team, User, Users, Words.'],
  ['check data.json User', 'data.json is not a JavaScript or TypeScript file'],
  ['check dangling.cjs A', '[class-not-fully-defined]'],
  ['schema models.mjs --mode input', 'choose from validation, serialization'],
  ['schema models.mjs --out --check', '--out needs a value'],
  ['schema models.mjs --check', '--check needs --out'],
  ['schema models.mjs --out ./models.mjs', 'would overwrite the module'],
  ['schema models.mjs User Pair', 'Pair is not a model class'],
  ['schema absent.js', 'Cannot load absent.js: no such file'],
  ['schema broken.cjs', 'broken.cjs:2)'],
  ['schema decorated.mjs', 'If the code has decorators, compile it with "target": "es2022"'],
  ['schema stuck.mjs', 'never settles'],
  ['check stray.mjs A data.json', 'Error: no database'],
  ['schema needy.cjs', "Cannot find module 'absent-package'"],
  ['schema models.ts', 'no loader for it is installed. Run "npm install --save-dev tsx"'],
])('"%s" is a usage error, reported in one line', async (args, text) => {
  const { code, out, err } = await run(args);
  expect(err).toContain(text);
  expect([code, out, err]).toEqual([2, '', expect.stringMatching(/^modelith: .*\n$/)]);
});

test('a CommonJS module may compute its exports, log, and leave a timer running', async () => {
  save({
    'busy.cjs': `${PRELUDE} console.log('connecting'); setInterval(() => {}, 1000);
      for (const name of ['A']) exports[name] = createModel(name, {});`,
  });
  const { code, out, err } = await run('schema busy.cjs A');
  expect([code, JSON.parse(out).title, err]).toEqual([0, 'A', 'connecting\n']);
});

test('a module may be one model, and its path may hold any character', async () => {
  save({ 'a b#%/only.cjs': `${PRELUDE} module.exports = createModel('Only', {});` });
  expect(await run(['check', 'a b#%/only.cjs', 'Only', 'data.json'])).toMatchObject({ code: 0, err: '' });
});

test("the module's own copy of modelith does the work", async () => {
  const copy = join(folder, 'other/node_modules/modelith');
  for (const part of ['dist', 'package.json']) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  save({
    'other/models.cjs': `${PRELUDE} configure({ messages: { missing: 'Fehlt' } });
      createModel('B', { id: t.int() }, { module: '' });
      exports.A = t.ref('B');`,
  });
  expect((await run('check other/models.cjs A data.json')).out).toContain('data.json: id: Fehlt [missing]');
});
