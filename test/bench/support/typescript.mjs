import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

async function withEsbuild(source, experimentalDecorators) {
  const { transformSync } = await import('esbuild');
  const tsconfigRaw = { compilerOptions: { experimentalDecorators, useDefineForClassFields: true } };
  return transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw }).code;
}

async function withTsc(source, experimentalDecorators) {
  const { default: ts } = await import('typescript');
  const compilerOptions = { target: 'es2022', module: 'es2022', experimentalDecorators };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}

/** The ways in which users compile their classes. Each gives other constructors, and so other times. */
export const BUILDS = {
  'esbuild, legacy': (source) => withEsbuild(source, true),
  'tsc, legacy': (source) => withTsc(source, true),
  'tsc, standard': (source) => withTsc(source, false),
  async 'swc, standard'(source) {
    const { transformSync } = await import('@swc/core');
    const parser = { syntax: 'typescript', decorators: true };
    return transformSync(source, { jsc: { parser, target: 'es2022', transform: { decoratorVersion: '2022-03' } } })
      .code;
  },
  'esbuild, standard': (source) => withEsbuild(source, false),
  async annotations(source, url) {
    const { transformSource } = await import('modelith/build');
    return withEsbuild(transformSource(source, fileURLToPath(url)).code, true);
  },
};

/** Imports a TypeScript file with `more` source appended. The default build has legacy decorators, as NestJS does. */
export async function loadTypeScript(url, more = '', build = 'esbuild, legacy') {
  const compiled = new URL(`${url.href}.${process.pid}.mjs`);
  writeFileSync(compiled, await BUILDS[build](readFileSync(url, 'utf8') + more, url));
  try {
    return await import(compiled.href);
  } finally {
    rmSync(compiled);
  }
}
