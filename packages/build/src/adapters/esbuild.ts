import { readFileSync } from 'node:fs';
import { AnnotationError } from '../base/errors';
import { transformFor, warnOfStaleness } from './watching';

/** A plugin for esbuild and Bun. It is typed loosely, so that it fits both and neither has to be installed. */
export interface EsbuildPlugin {
  readonly name: string;
  setup(build: {
    readonly initialOptions?: { keepNames?: boolean };
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each tool has its own type for the result
    onLoad(options: { filter: RegExp; namespace: string }, load: (file: { path: string }) => any): unknown;
  }): void;
}

/**
 * The build step for esbuild and Bun.
 * @example await build({ entryPoints: ['src/main.ts'], bundle: true, plugins: [esbuildPlugin()] });
 */
export function esbuildPlugin(): EsbuildPlugin {
  const isBun = process.versions.bun !== undefined;
  return {
    name: 'modelith',
    setup(build) {
      // esbuild renames a class that refers to itself, as the added code does. Errors and JSON Schema would show `_Order`.
      if (build.initialOptions) build.initialOptions.keepNames ??= true;
      build.onLoad({ filter: /\.[cm]?tsx?$/, namespace: 'file' }, ({ path }) => {
        const code = readFileSync(path, 'utf8');
        const loader = path.endsWith('x') ? 'tsx' : 'ts';
        const watchFiles: string[] = [];
        try {
          const contents = transformFor(code, path, (dependency) => watchFiles.push(dependency));
          if (isBun && watchFiles.length > 0 && process.execArgv.some((flag) => flag === '--watch' || flag === '--hot'))
            warnOfStaleness("Bun's watch mode", 'Restart it after such an edit.');
          // Without contents, esbuild goes on to the next plugin. Bun's runtime always needs them.
          return contents === code && !isBun ? { watchFiles } : { contents, loader, watchFiles };
        } catch (error) {
          if (isBun || !(error instanceof AnnotationError)) throw error;
          const errors = error.problems.map(({ message, file, line, column }) => ({
            text: message,
            location: { file, line, column: column - 1, lineText: code.split('\n')[line - 1] },
          }));
          return { errors, watchFiles };
        }
      });
    },
  };
}
