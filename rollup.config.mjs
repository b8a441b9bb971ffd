import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

// Each package with an index is an entry, except two private ones. `model` is the main entry.
const entries = Object.fromEntries(
  readdirSync('packages')
    .map((name) => [name === 'model' ? 'index' : name, `packages/${name}/src/index.ts`])
    .filter(([name, file]) => !['json-schema', 'shared'].includes(name) && existsSync(file)),
);
entries.index = 'packages/model/src/server.ts';
entries.core = 'packages/core/src/server.ts';
entries.t = 'packages/model/src/t.ts';
entries.compiler = 'packages/core/src/compiler/index.ts';
entries['compat-class-validator'] = 'packages/compat/src/class-validator/index.ts';
entries['ndarray-testing'] = 'packages/ndarray/testing/src/index.ts';
for (const name of ['loader', 'jest', 'plugin', 'register', 'register-hooks'])
  entries[name] = `packages/build/src/${name}.ts`;

// What browser bundles get in place of two of those entries. They exist as ES modules only.
const browserEntries = {
  'browser-index': 'packages/model/src/index.ts',
  'browser-core': 'packages/core/src/browser.ts',
};

// `modelith` is external too: the other entries reach it as users do, and so share their copy of its state.
const external = (id) =>
  !id.startsWith('.') && !id.startsWith('#') && !id.startsWith('\0') && !id.startsWith('packages/') && !isAbsolute(id);

/** In Node, `import` gets a thin module around the CommonJS build, so that it shares one registry with `require`. */
const thinModules = {
  name: 'thin-modules',
  generateBundle(_, bundle) {
    for (const { isEntry, name, exports } of Object.values(bundle)) {
      if (name in browserEntries) delete bundle[`${name}.cjs`];
      if (!isEntry || name in browserEntries || name === 'cli') continue;
      // Node scans an imported CommonJS file for its exports, which takes twice as long as loading it.
      const bridge = `const entry = require('./${name}.cjs');\nmodule.exports = entry;\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.bridge.cjs`, source: bridge });
      // `modelith/t` exports reserved words, such as `enum`, which cannot name a variable.
      const source = `import entry from './${name}.bridge.cjs';
const { ${exports.map((key) => `${key}: $${key}`).join(', ')} } = entry;
export { ${exports.map((key) => `$${key} as ${key}`).join(', ')} };
`;
      this.emitFile({ type: 'asset', fileName: `${name}.mjs`, source });
      if (name === 'testing') continue;
      this.emitFile({ type: 'asset', fileName: `${name}.d.mts`, source: `export * from './${name}.cjs';\n` });
    }
  },
};

/**
 * Declares `modelith/t` as aliases of the main entry's `t`. As a second root it would move types to a shared file, where
 * users' declarations could not name them.
 */
const buildersDeclaration = {
  name: 'builders-declaration',
  generateBundle(_, { 't.cjs': { exports } }) {
    // An import alias keeps the doc comment, but cannot name a reserved word.
    const declare = (key) =>
      ['enum', 'null'].includes(key)
        ? `/** The same as \`t.${key}\` of the main entry. */\ndeclare const $${key}: typeof t.${key};`
        : `import $${key} = t.${key};`;
    const aliases = exports.map((key) => `${declare(key)}\nexport { $${key} as ${key} };\n`);
    const source = `import { t } from './index.cjs';\n${aliases.join('')}`;
    this.emitFile({ type: 'asset', fileName: 't.d.cts', source });
  },
};

/**
 * fast-check has separate declarations for `import` and `require`, whose classes do not fit each other. An ES module
 * therefore needs declarations of `modelith/testing` that import it as one.
 */
const testingDeclaration = {
  name: 'testing-declaration',
  generateBundle(_, bundle) {
    this.emitFile({ type: 'asset', fileName: 'testing.d.mts', source: bundle['testing.d.cts'].code });
  },
};

/**
 * temporal-polyfill ships ES modules only, which jest's `require` cannot load. `imports` in package.json hands such
 * loaders this CommonJS copy. Node takes the package itself, and so shares its classes with the application.
 */
const temporalForCommonJs = {
  input: 'temporal-polyfill',
  plugins: [{ name: 'packages', resolveId: (id) => (external(id) ? fileURLToPath(import.meta.resolve(id)) : null) }],
  output: {
    file: 'dist/temporal-polyfill.cjs',
    format: 'cjs',
    banner: `/*! temporal-polyfill and temporal-utils\n\n${readFileSync('node_modules/temporal-polyfill/LICENSE', 'utf8')}*/`,
  },
};

/** The command and the build step run only in Node, so CommonJS is their only form. */
const withoutCommand = {
  name: 'without-command',
  generateBundle(_, bundle) {
    for (const file of Object.keys(bundle)) if (/^(cli|build)\//.test(file)) delete bundle[file];
  },
};

/** Builds for the export condition `modelith-light`. With the flag set, Rollup drops the code that it guards. */
const light = {
  name: 'light',
  resolveId: (id) => (id === 'reflect-metadata/lite' ? '\0nothing' : null),
  load: (id) => (id === '\0nothing' ? '' : null),
  transform: (code, id) => (id.endsWith('light-build.ts') ? code.replace('IS_LIGHT = false', 'IS_LIGHT = true') : null),
};

// As `sideEffects` in package.json says. Otherwise the modules get bare imports, of which users' bundlers warn.
const { sideEffects } = JSON.parse(readFileSync('package.json', 'utf8'));
const treeshake = {
  moduleSideEffects: (id, isExternal) =>
    isExternal || sideEffects.some((file) => id.replaceAll('\\', '/').endsWith(file.slice(1))),
};

// `npm run typecheck` checks the types. Here each file is only translated.
const translate = (options) =>
  typescript({ tsconfig: './tsconfig.json', compilerOptions: { noCheck: true, removeComments: true }, ...options });

/** One module for each source file, so that users' bundlers can drop whole modules. */
const modulesIn = (dir) => ({
  dir,
  format: 'es',
  preserveModules: true,
  preserveModulesRoot: 'packages',
  plugins: [withoutCommand],
  entryFileNames: ({ facadeModuleId }) =>
    `${facadeModuleId.replaceAll('\\', '/').split('/packages/').at(-1).replace(/\.ts$/, '')}.mjs`,
});

/** A reference across chunks is a property read, so the engine and the model layer each stay in one chunk. */
function chunkOf(id, { getModuleInfo }) {
  const name = /\/packages\/(core|model|json-schema)\/src\//.exec(id.replaceAll('\\', '/'))?.[1];
  if (name === undefined || getModuleInfo(id).isEntry) return undefined;
  return name === 'core' ? 'engine' : 'model';
}

rmSync('dist', { recursive: true, force: true });

export default [
  {
    input: { ...entries, ...browserEntries },
    external,
    treeshake,
    plugins: [translate()],
    output: [
      {
        dir: 'dist',
        format: 'cjs',
        entryFileNames: '[name].cjs',
        chunkFileNames: 'shared-[name].cjs',
        manualChunks: chunkOf,
        exports: 'named',
        generatedCode: 'es2015',
        paths: { 'temporal-polyfill': '#temporal-polyfill' },
        plugins: [thinModules, buildersDeclaration],
      },
      modulesIn('dist/esm'),
    ],
  },
  {
    input: { t: entries.t, compiler: entries.compiler, ...browserEntries },
    external: (id) => id === 'tslib',
    treeshake,
    plugins: [translate({ include: 'packages/{core,json-schema,model}/src/**/*.ts' }), light],
    output: modulesIn('dist/light'),
  },
  {
    input: Object.fromEntries(
      Object.entries(entries).filter(([name]) => !['cli', 't', 'register-hooks'].includes(name)),
    ),
    external,
    plugins: [dts({ tsconfig: './tsconfig.json' }), testingDeclaration],
    output: { dir: 'dist', entryFileNames: '[name].d.cts', chunkFileNames: 'shared-[name].d.cts' },
  },
  temporalForCommonJs,
];
