// An application that has versions of the optional peers which are too old for modelith.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';

const TOO_OLD = [
  '@nestjs/common@9.4.3',
  '@nestjs/core@9.4.3',
  'class-transformer@0.4.0',
  'class-validator@0.13.2',
  'h5wasm@0.8.11',
  'rxjs@7.1.0',
  'smol-toml@1.3.4',
  'validator@13.9.0',
  'yaml@2.8.0',
  'zarrita@0.5.4',
];

const folder = mkdtempSync(join(tmpdir(), 'modelith-'));
after(() => rmSync(folder, { recursive: true }));
const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8' }).trim();

before(() => {
  for (const file of ['app.yaml', 'app.toml']) writeFileSync(join(folder, file), '');
  writeFileSync(join(folder, 'package.json'), '{}');
  const install = ['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
  run('npm', ...install, '--save-exact', ...TOO_OLD);
  run('npm', ...install, process.env.MODELITH_TARBALL);
});

/** Returns the value of an expression, or the message of its error. */
const evaluate = (expression) =>
  run(
    process.execPath,
    '--print',
    `const { createModel, t } = require('modelith');
    const load = (configFile) => createModel('Config', { port: t.int() }, { base: require('modelith/settings').BaseSettings }).load({}, { configFile });
    const open = (file) => require('modelith/ndarray').asArray([file, '/names'], { root: process.argv[1] });
    try { ${expression} } catch (error) { error.message }`,
    join(import.meta.dirname, '../../ndarray/fixtures'),
  );

test('modelith installs beside them, and its main entry works', () => {
  assert.equal(evaluate(`createModel('User', { id: t.int() }).modelValidate({ id: '7' }).id`), '7');
});

for (const [name, found, expression] of [
  ['yaml', '2.8.0', `load('app.yaml')`],
  ['smol-toml', '1.3.4', `load('app.toml')`],
  ['validator', '13.9.0', `require('modelith/formats').email()`],
  ['@nestjs/common', '9.4.3', `require('modelith/nestjs').ModelithModule.forRoot()`],
  ['class-transformer', '0.4.0', `require('modelith/compat/class-validator').Migrated()`],
  ['h5wasm', '0.8.11', `open('sample.h5')`],
  ['zarrita', '0.5.4', `open('sample.zarr')`],
]) {
  test(`the entry that needs ${name} says what to install`, () => {
    assert.match(evaluate(expression), new RegExp(`${found}.*npm install ${name}@`));
  });
}
