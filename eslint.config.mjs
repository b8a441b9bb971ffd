import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './lint/layers.mjs';

const mayOnlyImport = (packages, regex, message) => ({
  files: packages.map((name) => `packages/${name}/src/**`),
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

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
  mayOnlyImport(
    ['core', 'json-schema', 'model'],
    '^(node:|modelith)',
    'The main entry runs everywhere, and needs no other entry.',
  ),
  mayOnlyImport(
    ['temporal', 'decimal', 'locales', 'formats', 'keywords', 'compat', 'nestjs', 'settings', 'ndarray', 'cli'],
    '^#|/src/',
    'Integrations use public entries only.',
  ),
);
