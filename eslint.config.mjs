import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './lint/layers.mjs';

const sourcesOf = (...packages) => packages.map((name) => `packages/${name}/**/src/**`);
const forbidImports = (regex, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] });
const mainEntry = sourcesOf('core', 'json-schema', 'model');

export default defineConfig(
  { ignores: ['**/dist/', '**/node_modules/', 'coverage/', 'api-reference/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,mts,cts}'], extends: [typescript.configs.recommended] },
  {
    files: ['packages/**/src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { modelith: { rules: { layers } } },
    rules: { 'modelith/layers': 'error' },
  },
  {
    files: sourcesOf('*'),
    ignores: ['packages/core/src/compiler/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'TaggedTemplateExpression[tag.name="js"], [source.value=/compiler.(code|compile)$/]',
          message: 'Code templates belong in packages/core/src/compiler.',
        },
      ],
    },
  },
  {
    files: mainEntry,
    rules: forbidImports('^(node:|modelith|#shared)', 'The main entry runs everywhere, and needs no other entry.'),
  },
  {
    files: sourcesOf('*'),
    ignores: [...mainEntry, ...sourcesOf('shared')],
    rules: forbidImports('^#(?!shared$)|/src/', 'The other packages use public entries and #shared only.'),
  },
);
