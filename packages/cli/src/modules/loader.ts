import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as bundledLibrary from 'modelith';
import { structureOf, unwrapSchema } from 'modelith/core';
import { CommandError, formatError, fileError } from '../base/errors';

export type Library = typeof bundledLibrary;

const bundledWalker = { structureOf, unwrapSchema };
export type SchemaWalker = typeof bundledWalker;

/**
 * The user's module and the copy of modelith that it imports. Commands must use that copy rather than their own,
 * because it holds the module's registered names and `configure()` settings.
 */
export interface LoadedModule {
  readonly name: string;
  readonly exports: unknown;
  readonly library: Library;
  readonly walker: SchemaWalker;
}

function isInstalled(name: string, projectRequire: NodeJS.Require): boolean {
  try {
    projectRequire.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Whether a loader such as ts-node has registered a `require` hook for TypeScript files. */
const hasRequireHook = (): boolean => '.ts' in require.extensions;

/** Whether Node treats a TypeScript file as CommonJS, judging by its extension or the nearest package.json. */
function isCommonJs(file: string): boolean {
  if (/\.[cm]ts$/.test(file)) return file.endsWith('.cts');
  for (let path = file; path !== dirname(path); path = dirname(path)) {
    const manifest = join(dirname(path), 'package.json');
    if (existsSync(manifest)) return (createRequire(file)(manifest) as { type?: string }).type !== 'module';
  }
  return true;
}

/** Whether the runtime can already load TypeScript. Any `--loader` flag is assumed to provide that. */
function hasLoader(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const { bun, deno } = process.versions;
  return (bun ?? deno) !== undefined || hasRequireHook() || /--(experimental-)?loader\b/.test(flags);
}

const importFile = (file: string): Promise<unknown> => import(pathToFileURL(file).href);

/**
 * Imports a module. For CommonJS it returns `module.exports` from the require cache, because `import()` finds export
 * names by scanning the source and misses computed ones.
 */
async function loadJavaScript(file: string, projectRequire: NodeJS.Require): Promise<unknown> {
  const namespace = await importFile(file);
  return projectRequire.cache[projectRequire.resolve(file)]?.exports ?? namespace;
}

/** Adds the build step for annotations to the loader. A project without the step's peers does not use it. */
function loadBuildStep(projectRequire: NodeJS.Require): void {
  const { bun, deno } = process.versions;
  if ((bun ?? deno) !== undefined || !isInstalled('modelith/register', projectRequire)) return;
  try {
    projectRequire('modelith/register');
  } catch (error) {
    if ((error as { code?: string }).code !== 'missing-dependency') throw error;
  }
}

async function loadTypeScript(name: string, file: string, projectRequire: NodeJS.Require): Promise<unknown> {
  const hadLoader = hasLoader();
  if (!hadLoader && isInstalled('tsx', projectRequire)) {
    await importFile(projectRequire.resolve('tsx'));
  } else if (!hadLoader && isCommonJs(file) && isInstalled('ts-node', projectRequire)) {
    projectRequire('ts-node/register/transpile-only');
  }
  loadBuildStep(projectRequire);
  // ts-node works through a `require` hook. `import()` would bypass the hook or, in newer versions of Node, strip the
  // types before the hook can emit decorator metadata from them.
  if (hasRequireHook() && isCommonJs(file)) return projectRequire(file);
  try {
    return await loadJavaScript(file, projectRequire);
  } catch (error) {
    const isUnknownExtension = (error as NodeJS.ErrnoException).code === 'ERR_UNKNOWN_FILE_EXTENSION';
    // Newer versions of Node strip types but cannot parse decorators, so a syntax error also means a loader is missing.
    if (!isUnknownExtension && (hasLoader() || !(error instanceof SyntaxError))) throw error;
    throw new CommandError(
      `${name} is TypeScript, and no loader for it is installed. Run "npm install --save-dev tsx", or name the compiled JavaScript file.`,
    );
  }
}

/**
 * Prefers the schema walker of the project's copy of modelith, which knows every kind of schema that this copy can
 * create. Early versions do not export one, but the command's own walker knows all of their kinds.
 */
function loadWalker(projectRequire: NodeJS.Require): SchemaWalker {
  if (!isInstalled('modelith/core', projectRequire)) return bundledWalker;
  const core = projectRequire('modelith/core') as object;
  return 'unwrapSchema' in core ? (core as SchemaWalker) : bundledWalker;
}

/** Node reports a decorator that was not compiled as an invalid token, and in an ES module does not say where it is. */
function decoratorHint(error: unknown): string {
  return error instanceof SyntaxError && error.message === 'Invalid or unexpected token'
    ? '. If the code has decorators, compile it with "target": "es2022", because Node cannot run them.'
    : '';
}

/** Loads a JavaScript or TypeScript file, as an ES module or as CommonJS. */
export async function loadModule(name: string): Promise<LoadedModule> {
  const file = resolve(name);
  let isFile: boolean;
  try {
    isFile = statSync(file).isFile();
  } catch (error) {
    throw fileError('load', name, error);
  }
  if (!isFile || !/\.[cm]?[jt]sx?$/.test(file))
    throw new CommandError(`${name} is not a JavaScript or TypeScript file. Name the module of the models first.`);
  const projectRequire = createRequire(file);
  try {
    const isTypeScript = /\.[cm]?tsx?$/.test(file);
    const exports = await (isTypeScript
      ? loadTypeScript(name, file, projectRequire)
      : loadJavaScript(file, projectRequire));
    const library = isInstalled('modelith', projectRequire) ? (projectRequire('modelith') as Library) : bundledLibrary;
    return { name, exports, library, walker: loadWalker(projectRequire) };
  } catch (error) {
    if (error instanceof CommandError) throw error;
    throw new CommandError(`Cannot load ${name}: ${formatError(error)}${decoratorHint(error)}`);
  }
}
