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
entries['compat-class-validator'] = 'packages/compat/src/class-validator/index.ts';
entries['ndarray-testing'] = 'packages/ndarray/testing/src/index.ts';

// `modelith` is external too: the other entries reach it as users do, and so share their copy of its state.
const external = (id) =>
  !id.startsWith('.') && !id.startsWith('#') && !id.startsWith('\0') && !id.startsWith('packages/') && !isAbsolute(id);

/** In Node, `import` gets a thin module around the CommonJS build, so that it shares one registry with `require`. */
const thinModules = {
  name: 'thin-modules',
  generateBundle(_, bundle) {
    for (const { isEntry, name, exports } of Object.values(bundle)) {
      if (!isEntry || exports.length === 0) continue;
      // Node scans an imported CommonJS file for its exports, which takes twice as long as loading it.
      const bridge = `const entry = require('./${name}.cjs');\nmodule.exports = entry;\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.bridge.cjs`, source: bridge });
      const source = `import entry from './${name}.bridge.cjs';\nexport const { ${exports.join(', ')} } = entry;\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.mjs`, source });
      this.emitFile({ type: 'asset', fileName: `${name}.d.mts`, source: `export * from './${name}.cjs';\n` });
    }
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

/** The command is run and never imported, so CommonJS is its only form. */
const withoutCommand = {
  name: 'without-command',
  generateBundle(_, bundle) {
    for (const file of Object.keys(bundle)) if (file.startsWith('cli/')) delete bundle[file];
  },
};

rmSync('dist', { recursive: true, force: true });

export default [
  {
    input: entries,
    external,
    // As `sideEffects` in package.json says. Otherwise the modules get bare imports, of which users' bundlers warn.
    treeshake: { moduleSideEffects: (id, isExternal) => isExternal || /model.src.(setup|index)\.ts$/.test(id) },
    // `npm run typecheck` checks the types. Here each file is only translated.
    plugins: [typescript({ tsconfig: './tsconfig.json', compilerOptions: { noCheck: true, removeComments: true } })],
    output: [
      {
        dir: 'dist',
        format: 'cjs',
        entryFileNames: '[name].cjs',
        chunkFileNames: 'shared-[name].cjs',
        generatedCode: 'es2015',
        paths: { 'temporal-polyfill': '#temporal-polyfill' },
        plugins: [thinModules],
      },
      {
        dir: 'dist/esm',
        format: 'es',
        preserveModules: true,
        preserveModulesRoot: 'packages',
        plugins: [withoutCommand],
        entryFileNames: ({ facadeModuleId }) =>
          `${facadeModuleId.replaceAll('\\', '/').split('/packages/').at(-1).replace(/\.ts$/, '')}.mjs`,
      },
    ],
  },
  {
    input: Object.fromEntries(Object.entries(entries).filter(([name]) => name !== 'cli')),
    external,
    plugins: [dts({ tsconfig: './tsconfig.json' })],
    output: { dir: 'dist', entryFileNames: '[name].d.cts', chunkFileNames: 'shared-[name].d.cts' },
  },
  temporalForCommonJs,
];
