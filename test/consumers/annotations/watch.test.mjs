// Edits an alias in a file that is imported for its types only, and waits for the validator to change.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { context } from 'esbuild';
import { esbuildPlugin, vitePlugin } from 'modelith/build';
import { createServer } from 'vite';
import { assertIncludes, commandOf, eventually, Project, resultWith, SWC, typesWith, VALIDATED } from './project.mjs';

const EDITED = resultWith('"7"');

/** Some watchers start a moment after the first build has been reported. */
async function edit(project, id = 'string') {
  await sleep(1500);
  project.write({ 'src/types.ts': typesWith(id) });
}

async function assertRebuilds(project, output) {
  await eventually(() => assertIncludes(project.node(output), VALIDATED));
  await edit(project);
  await eventually(() => assertIncludes(project.node(output), EDITED));
}

for (const [name, statement] of [
  ['for its types', ''],
  ['at run time too', "import './types.js';"],
]) {
  test(`Vite's server, with a file that is imported ${name}`, async (t) => {
    const project = new Project(`watch vite ${name}`);
    project.write({ 'src/order.ts': statement + readFileSync(project.path('src/order.ts'), 'utf8') });
    const server = await createServer({
      root: project.root,
      logLevel: 'silent',
      plugins: [vitePlugin()],
      server: { middlewareMode: true, ws: false },
      optimizeDeps: { noDiscovery: true },
    });
    t.after(() => server.close());
    const report = async () => (await server.ssrLoadModule('/src/report.ts')).report();
    const typeOfId = async () =>
      /name: "id",\s*type: \S+\.(\w+)\(/.exec((await server.transformRequest('/src/order.ts')).code)[1];
    assertIncludes(await report(), VALIDATED);
    assert.equal(await typeOfId(), 'int');
    await edit(project);
    await eventually(async () => assertIncludes(await report(), EDITED));
    await eventually(async () => assert.equal(await typeOfId(), 'string'));
  });
}

test('vite build --watch', async () => {
  const config = `import { vitePlugin } from 'modelith/build'; export default { plugins: [vitePlugin()], build: { ssr: 'src/main.ts' } };`;
  const project = new Project('watch vite build', { files: { 'vite.config.mjs': config } });
  await project.start(commandOf('vite'), 'build', '--watch')('built in');
  await assertRebuilds(project, 'dist/main.js');
});

test('esbuild, also after an error', async (t) => {
  const project = new Project('watch esbuild');
  const errors = [];
  const recorder = { name: 'recorder', setup: (build) => build.onEnd((result) => void errors.push(...result.errors)) };
  const options = {
    entryPoints: [project.path('src/main.ts')],
    outdir: project.path('dist'),
    bundle: true,
    packages: 'external',
  };
  const builder = await context({
    ...options,
    format: 'esm',
    logLevel: 'silent',
    plugins: [esbuildPlugin(), recorder],
  });
  t.after(() => builder.dispose());
  await builder.watch();
  await eventually(() => assertIncludes(project.node('dist/main.js'), VALIDATED));
  await edit(project, 'symbol');
  await eventually(() => assert.equal(errors[0].location.line, 8));
  await edit(project);
  await eventually(() => assertIncludes(project.node('dist/main.js'), EDITED));
});

test('webpack', async () => {
  const script = `require('webpack')({ watch: true, mode: 'development', target: 'node', entry: './src/main.ts', output: { filename: 'main.cjs' },
    externals: /^modelith/, externalsType: 'commonjs', resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
    module: { rules: [{ test: /\\.ts$/, use: [{ loader: 'swc-loader', options: ${JSON.stringify(SWC)} }, 'modelith/loader'] }] },
  }, () => console.log('built'));`;
  const project = new Project('watch webpack', { files: { 'watch.cjs': script } });
  await project.start('watch.cjs')('built');
  await assertRebuilds(project, 'dist/main.cjs');
});

function jestProject(name) {
  const config = {
    transform: { '\\.ts$': 'modelith/jest' },
    dependencyExtractor: 'modelith/jest',
    moduleNameMapper: { '^(\\./(order|user|report|types))\\.js$': '$1' },
    cacheDirectory: '<rootDir>/node_modules/.cache',
    watchman: false,
  };
  const files = {
    'jest.config.json': config,
    'main.test.js': `test('runs', () => console.log(require('./src/report').report()));`,
  };
  return new Project(name, { type: 'commonjs', compilerOptions: { isolatedModules: true }, files });
}

test("Jest's watch mode", async () => {
  const project = jestProject('watch jest');
  const waitFor = project.start(commandOf('jest'), '--watchAll');
  await waitFor(VALIDATED);
  await edit(project);
  await waitFor(EDITED);
});

test("Jest's cache, and its search for the tests that an edit affects", async () => {
  const project = jestProject('jest cache');
  assertIncludes(project.node(commandOf('jest')), VALIDATED);
  await edit(project);
  assertIncludes(project.node(commandOf('jest'), '--findRelatedTests', 'src/types.ts'), EDITED);
});

for (const type of ['module', 'commonjs']) {
  test(`tsx watch (${type})`, async () => {
    const project = new Project(`watch tsx ${type}`, { type });
    const waitFor = project.start(commandOf('tsx'), 'watch', '--import', 'modelith/register', 'src/main.ts');
    await waitFor(VALIDATED);
    await edit(project);
    await waitFor(EDITED);
  });
}

test('modelith build --watch', async () => {
  const project = new Project('watch tsc', { compilerOptions: { isolatedModules: true, noCheck: true } });
  await project.start(commandOf('modelith'), 'build', '--watch')('Watching for file changes');
  await assertRebuilds(project, 'dist/main.js');
});

function nestProject(name, isolatedModules) {
  const files = { 'nest-cli.json': { compilerOptions: { plugins: ['modelith/plugin'] } } };
  return new Project(name, { type: 'commonjs', compilerOptions: { isolatedModules }, files });
}

test('nest build --watch', async () => {
  const project = nestProject('watch nest', false);
  await project.start(commandOf('@nestjs/cli', 'nest'), 'build', '--watch')('Watching for file changes');
  await assertRebuilds(project, 'dist/main.js');
});

test('the watch modes that would go stale say so', async () => {
  const preload = `import { esbuildPlugin } from 'modelith/build'; Bun.plugin(esbuildPlugin());`;
  const bun = `import { spawn } from 'node:child_process'; spawn(process.argv[2], process.argv.slice(3), { stdio: 'inherit' });`;
  const project = new Project('stale', { files: { 'preload.mjs': preload, 'spawn.mjs': bun } });
  await project.start('--watch', '--import', 'modelith/register', 'src/main.ts')('"node --watch" does not rebuild');
  await project.start(
    'spawn.mjs',
    commandOf('bun'),
    '--watch',
    '--preload',
    './preload.mjs',
    'src/main.ts',
  )("Bun's watch mode does not rebuild");
  await jestProject('stale jest').start(commandOf('jest'), '--watchAll', '-i')('--runInBand does not rebuild');
  await nestProject('stale nest', true).start(
    commandOf('@nestjs/cli', 'nest'),
    'build',
    '--watch',
  )('an incremental build does not rebuild');
});
