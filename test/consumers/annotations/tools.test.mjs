// Builds and runs the same application with each tool: with the step it validates, and without it, it refuses to.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  assertIncludes,
  commandOf,
  MAPPED,
  MODULES,
  Project,
  STEP_MISSING,
  SWC,
  typesWith,
  VALIDATED,
} from './project.mjs';

const MODELITH = commandOf('modelith');
const NEST = {
  type: 'commonjs',
  compilerOptions: { emitDecoratorMetadata: true, isolatedModules: true, declaration: true },
};
const STANDARD = { compilerOptions: { experimentalDecorators: false } };

const withTypeScript7 = (project) => {
  mkdirSync(project.path('node_modules'), { recursive: true });
  symlinkSync(join(MODULES, 'typescript7'), project.path('node_modules/typescript'), 'junction');
  return project;
};

function vite(project, step) {
  project.write({
    'vite.config.mjs': `import { vitePlugin } from 'modelith/build';
      export default { plugins: [${step ? 'vitePlugin()' : ''}], build: { ssr: 'src/main.ts', sourcemap: true } };`,
  });
  project.node(commandOf('vite'), 'build');
  return project.node('dist/main.js');
}

function vitest(project, step) {
  project.write({
    'vite.config.mjs': `import { vitePlugin } from 'modelith/build'; export default { plugins: [${step ? 'vitePlugin()' : ''}] };`,
    'main.test.ts': `import { test } from 'vitest'; test('runs', () => import('./src/main.js'), 60_000);`,
  });
  return project.node(commandOf('vitest'), 'run', '--disableConsoleIntercept');
}

/** Rollup's TypeScript plugin compiles the files on disk, so the step receives code without types. */
function rollup(project, step) {
  project.write({
    'rollup.config.mjs': `import typescript from '@rollup/plugin-typescript'; import { vitePlugin } from 'modelith/build';
      export default { input: 'src/main.ts', external: /^modelith/, output: { dir: 'dist', sourcemap: true },
        plugins: [typescript({ noCheck: true }), ${step ? 'vitePlugin()' : ''}] };`,
  });
  project.node(commandOf('rollup'), '--config');
  return project.node('dist/main.js');
}

function esbuild(project, step) {
  project.write({
    'build.mjs': `import { build } from 'esbuild'; import { esbuildPlugin } from 'modelith/build';
      await build({ entryPoints: ['src/main.ts'], bundle: true, minify: true, format: 'esm', target: 'es2022', outdir: 'dist',
        sourcemap: true, plugins: [${step ? 'esbuildPlugin()' : ''}] });`,
  });
  project.node('build.mjs');
  assert.doesNotMatch(readFileSync(project.path('dist/main.js'), 'utf8'), /oxc-/);
  return project.node('dist/main.js');
}

function bun(project, step) {
  project.write({ 'preload.mjs': `import { esbuildPlugin } from 'modelith/build'; Bun.plugin(esbuildPlugin());` });
  return project.run(commandOf('bun'), ...(step ? ['--preload', './preload.mjs'] : []), 'src/main.ts').output;
}

const webpackWith = (compiler) => (project, step) => {
  project.write({
    'build.cjs': `require('webpack')({ mode: 'none', target: 'node', devtool: 'source-map', entry: './src/main.ts',
      output: { filename: 'main.cjs' }, externals: /^modelith/, externalsType: 'commonjs', resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
      module: { rules: [{ test: /\\.ts$/, ...${JSON.stringify(compiler)} }, ${step ? "{ test: /\\.tsx?$/, enforce: 'pre', loader: 'modelith/loader' }" : ''}] },
    }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); });`,
  });
  project.node('build.cjs');
  return project.node('dist/main.cjs');
};

function next(project, step) {
  const rules = step ? { '*.ts': { loaders: ['modelith/loader'] } } : {};
  const config = { typescript: { ignoreBuildErrors: true }, turbopack: { root: import.meta.dirname, rules } };
  // Turbopack does not map `.js` to `.ts`.
  for (const name of ['src/user.ts', 'src/order.ts', 'src/report.ts', 'src/main.ts'])
    project.write({ [name]: readFileSync(project.path(name), 'utf8').replaceAll(".js'", "'") });
  project.write({
    'next.config.mjs': `export default ${JSON.stringify(config)};`,
    'app/route.ts': `import { report } from '../src/report';
      export const dynamic = 'force-static'; export const GET = () => new Response(report());`,
  });
  project.node(commandOf('next'), 'build');
  return readFileSync(project.path('.next/server/app/index.body'), 'utf8');
}

const jestWith = (transformer, options) => (project, step) => {
  const transform = step
    ? ['modelith/jest', { ...options, ...(transformer !== 'ts-jest' && { transformer }) }]
    : [transformer, options];
  project.write({
    'jest.config.json': {
      transform: { '\\.ts$': transform },
      moduleNameMapper: { '^(\\./(order|user|report))\\.js$': '$1' },
    },
    'main.test.js': `test('runs', () => { process.stdout.write(require('./src/report').report()); });`,
  });
  return project.node(commandOf('jest'), '--cacheDirectory', project.path('cache'));
};

const tsx = (project, step) =>
  project.node(commandOf('tsx'), ...(step ? ['--import', 'modelith/register'] : []), 'src/main.ts');

const node = (project, step) => project.node('--import', step ? 'modelith/register' : 'tsx', 'src/main.ts');

function nest(project, step) {
  project.write({ 'nest-cli.json': { compilerOptions: { plugins: step ? ['modelith/plugin'] : [] } } });
  project.node(commandOf('@nestjs/cli', 'nest'), 'build');
  return project.node('dist/main.js');
}

const tscOf = (name) => (project, step) => {
  if (step) (name === 'typescript7' ? withTypeScript7(project) : project).node(MODELITH, 'build', '-p', '.');
  else project.node(commandOf(name, 'tsc'), '--noCheck');
  return project.node('dist/main.js');
};

const TOOLS = [
  ['Vite', vite],
  ['Vitest', vitest, {}, VALIDATED],
  ['Rollup', rollup],
  ['Rollup with standard decorators', rollup, STANDARD],
  ['esbuild', esbuild],
  ['esbuild with standard decorators', esbuild, STANDARD],
  ['Bun', bun],
  [
    'webpack with ts-loader',
    webpackWith({ loader: 'ts-loader', options: { transpileOnly: true } }),
    { compilerOptions: { module: 'preserve' } },
  ],
  ['webpack with swc', webpackWith({ loader: 'swc-loader', options: SWC })],
  ['Next.js', next, { compilerOptions: { module: 'preserve' } }, VALIDATED],
  ['Jest with ts-jest', jestWith('ts-jest', {}), { type: 'commonjs', compilerOptions: { module: 'commonjs' } }],
  ['Jest with swc', jestWith('@swc/jest', SWC), { type: 'commonjs' }],
  ['tsx', tsx],
  ['tsx with CommonJS', tsx, { type: 'commonjs' }],
  ['Node', node, STANDARD],
  ['the Nest CLI', nest, NEST],
  ['the Nest CLI with ES modules', nest, { ...NEST, type: 'module' }],
  ['the Nest CLI with ES2021', nest, { ...NEST, compilerOptions: { ...NEST.compilerOptions, target: 'es2021' } }],
  ['TypeScript 6', tscOf('typescript'), NEST],
  ['TypeScript 7', tscOf('typescript7'), { compilerOptions: { declaration: true } }],
];

for (const [name, build, options, expected = MAPPED] of TOOLS) {
  test(`${name} validates with the step`, () => assertIncludes(build(new Project(name, options), true), expected));
  if (name.includes(' with ') && !name.includes('ts-')) continue;
  test(`${name} throws without it`, () =>
    assertIncludes(build(new Project(`${name} bare`, options), false), STEP_MISSING));
}

for (const version of [6, 7]) {
  test(`modelith build fails on an unreadable annotation and on a type error, with TypeScript ${version}`, () => {
    const project = new Project(`errors ${version}`, {
      files: { 'src/types.ts': `${typesWith('symbol')}export const a: string = 1;` },
    });
    const { status, output } = (version === 7 ? withTypeScript7(project) : project).run(
      process.execPath,
      MODELITH,
      'build',
    );
    assert.notEqual(status, 0);
    assert.match(output, /order\.ts:8:3: Cannot read the type of Order\.id: .*types\.ts:2:18/);
    assert.match(output, /types\.ts\(3,14\): error TS2322/);
  });
}

for (const type of ['module', 'commonjs']) {
  test(`modelith schema and check load the step (${type})`, () => {
    const project = new Project(`command ${type}`, { type, files: { 'order.json': { id: 'x', buyer: {}, sku: 'A' } } });
    assert.equal(
      JSON.parse(project.node(MODELITH, 'schema', 'src/order.ts', 'Order')).$defs.Order.properties.id.type,
      'integer',
    );
    const { status, output } = project.run(process.execPath, MODELITH, 'check', 'src/order.ts', 'Order', 'order.json');
    assert.equal(status, 1);
    assertIncludes(output, 'buyer.name');
  });
}

test('after modelith expand, plain tsc is enough', () => {
  const project = new Project('expand');
  project.node(MODELITH, 'expand', 'src', '--write');
  project.node(commandOf('typescript', 'tsc'));
  assertIncludes(project.node('dist/main.js'), VALIDATED);
});
