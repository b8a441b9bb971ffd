// Runs the step inside Node's module loaders, before tsx, ts-node or Node itself removes the types.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { getResolver } from '../base/peers';
import { TYPESCRIPT_FILE } from '../transform';
import { transformFor } from './watching';

/** A file that the step has changed. */
export interface ChangedFile {
  readonly code: string;
  /** The project's files that it depends on, other than those that earlier results have named. */
  readonly newDependencies: readonly string[];
}

const reported = new Set<string>();

/** Runs the step on a file, and returns `undefined` if that changes nothing. */
export function transformFile(file: string): ChangedFile | undefined {
  if (!TYPESCRIPT_FILE.test(file)) return undefined;
  const original = readFileSync(file, 'utf8');
  const newDependencies: string[] = [];
  const code = transformFor(original, file, (dependency) => {
    if (!reported.has(dependency) && !dependency.includes('node_modules')) newDependencies.push(dependency);
  });
  if (code === original) return undefined;
  for (const dependency of newDependencies) reported.add(dependency);
  return { code, newDependencies };
}

export const transformUrl = (url: string): ChangedFile | undefined =>
  url.startsWith('file:') ? transformFile(fileURLToPath(url)) : undefined;

/**
 * `tsx watch` watches the files that pass through its hooks, so a dependency is loaded without being run. That may fail,
 * as it can for a declaration file, but tsx has noted the file by then.
 */
export async function showToWatcher(load: () => unknown): Promise<void> {
  try {
    await load();
  } catch {
    // The result is not needed.
  }
}

interface Esbuild {
  transformSync(code: string, options: object): { code: string };
}

/** The path of the project's tsx, if it has one. */
export function findTsx(): string | undefined {
  try {
    return require.resolve('tsx/package.json', { paths: [process.cwd(), __dirname] });
  } catch {
    return undefined;
  }
}

/** Compiles to CommonJS as the active loader would. tsx reads the file itself, so it cannot be handed other code. */
function compile(code: string, file: string): string {
  const tsNode = Reflect.get(process, Symbol.for('ts-node.register.instance')) as
    { compile(code: string, file: string): string } | undefined;
  if (tsNode !== undefined) return tsNode.compile(code, file);
  const tsx = findTsx();
  if (tsx === undefined)
    throw new Error(`modelith/register needs tsx to compile ${file}. Run "npm install --save-dev tsx".`);
  return (createRequire(tsx)('esbuild') as Esbuild).transformSync(code, {
    loader: file.endsWith('x') ? 'tsx' : 'ts',
    format: 'cjs',
    target: `node${process.versions.node}`,
    keepNames: true,
    sourcefile: file,
    sourcemap: 'inline',
    sourcesContent: false,
    tsconfigRaw: getResolver().findTsconfigSync(file)?.tsconfig ?? {},
  }).code;
}

type CompilingModule = NodeJS.Module & { _compile(code: string, file: string): unknown };

/** Wraps the `require` hook that a TypeScript loader has installed for an extension. */
export function hookRequire(extension: string): void {
  const load = require.extensions[extension] ?? require.extensions['.js'];
  require.extensions[extension] = (module, file) => {
    const changed = transformFile(file);
    if (changed === undefined) return load(module, file) as unknown;
    for (const watched of [file, ...changed.newDependencies])
      void showToWatcher(() => load(Object.assign(Object.create(module) as NodeJS.Module, { _compile() {} }), watched));
    return (module as CompilingModule)._compile(compile(changed.code, file), file);
  };
}
