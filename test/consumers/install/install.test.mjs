// The package as a new user gets it: by each install command of the manual, with the README's first example.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { newestNode } from '../newest-node.mjs';

const here = import.meta.dirname;
const root = join(here, '../../..');
const tarball = process.env.MODELITH_TARBALL;
const readme = readFileSync(join(root, 'README.md'), 'utf8');
const example = /```ts\n([^]*?)```/.exec(readme)[1];
const work = mkdtempSync(join(tmpdir(), 'modelith-user-'));
after(() => rmSync(work, { recursive: true }));

function run(cwd, [command, ...args], node = process.execPath) {
  const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

/**
 * A repository with the files that a git install depends on. Its build script copies the existing build, but fails as
 * the real one would if the package manager has not installed the devDependencies.
 */
function createRepository() {
  const repository = mkdtempSync(join(work, 'repository-'));
  for (const path of ['.ci', '.gitignore', '.npmrc', 'package.json', 'package-lock.json'])
    cpSync(join(root, path), join(repository, path), { recursive: true });
  const copy = `cpSync(${JSON.stringify(join(root, 'dist'))}, 'dist', { recursive: true });`;
  writeFileSync(join(repository, '.ci/build.mjs'), `import 'rollup';\nimport { cpSync } from 'node:fs';\n${copy}`);
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '--all'], ['commit', '--no-verify', '--no-gpg-sign', '--message', 'Snapshot']])
    run(repository, [...git, ...args]);
  return `git+${pathToFileURL(repository)}`;
}

const repository = createRepository();
const installed = (path) => join(here, 'node_modules', path);
const managers = [
  { name: 'npm', version: 11, node: process.execPath, program: ['node', installed('npm-11/bin/npm-cli.js')] },
  { name: 'npm', version: 12, node: newestNode(), program: ['node', installed('npm-12/bin/npm-cli.js')] },
  { name: 'pnpm', version: 12, node: newestNode(), program: ['node', installed('pnpm/bin/pnpm.mjs')] },
];

/** The commands of a package manager that install modelith, as the README and the page on setup give them. */
function commandsOf(name) {
  const manual = readme + readFileSync(join(root, 'docs/setup.md'), 'utf8');
  const commands = manual.match(new RegExp(`^${name} (?:install|add) .*(?:git\\+file:|\\.tgz)\\S*`, 'gm'));
  assert.ok(
    commands.some((command) => command.includes('git+')) && commands.some((command) => command.endsWith('.tgz')),
  );
  return new Set(commands);
}

for (const { name, version, node, program } of managers) {
  for (const command of commandsOf(name)) {
    test(`the README's first example runs by import and by require, after ${command} (version ${version})`, () => {
      const folder = mkdtempSync(join(work, 'project-'));
      const main = `${example}\nconst id: number = order.id;\nconsole.log('id is', id);\n`;
      const compilerOptions = { strict: true, target: 'es2022', module: 'node16', types: [] };
      const files = {
        'package.json': '{}',
        'tsconfig.json': JSON.stringify({ compilerOptions }),
        'main.mts': main,
        'main.cts': main,
      };
      for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
      const args = command
        .split(' ')
        .slice(1)
        .map((word) =>
          word.endsWith('.tgz') ? tarball : word.replace('git+file:///path/to/modelith', () => repository),
        );
      run(folder, [...program, ...args], node);
      run(folder, ['node', installed('typescript/bin/tsc')]);
      for (const file of ['main.mjs', 'main.cjs']) assert.match(run(folder, ['node', file]), /id is 7/);
    });
  }
}

test('publint finds nothing', () => {
  run(here, [installed('.bin/publint'), '--strict', tarball]);
});

test('the types resolve in every module mode', () => {
  run(here, [installed('.bin/attw'), '--no-definitely-typed', tarball]);
});
