// Runs the command line of TypeScript 5 or 6 on a file system that applies the build step.
import { normalize } from 'node:path';
import type * as TypeScript from 'typescript';
import { transformForCompiler } from './step';

/** `executeCommandLine` is all that `tsc` itself calls. It is exported, but not declared. */
export type ClassicCompiler = typeof TypeScript & {
  executeCommandLine(system: TypeScript.System, onProgram: () => void, args: readonly string[]): void;
};

/** Resolves to the compiler's exit code. In watch mode it never does. */
export function runClassicCompiler(ts: ClassicCompiler, args: readonly string[]): Promise<number> {
  const { sys } = ts;
  const keyOf = (file: string): string => normalize(sys.realpath?.(file) ?? file);
  const dependencies = new Map<string, readonly string[]>();
  const watchers = new Map<TypeScript.FileWatcherCallback, string>();

  function readFile(file: string, encoding?: string): string | undefined {
    const code = sys.readFile(file, encoding);
    if (code === undefined) return undefined;
    const result = transformForCompiler(code, file);
    dependencies.set(file, result.dependencies);
    return result.code;
  }

  /** When a file changes, the compiler is told that the files whose validators depend on it have changed too. */
  const watchFile: TypeScript.System['watchFile'] = (file, callback, ...rest) => {
    watchers.set(callback, file);
    const onChange: TypeScript.FileWatcherCallback = (...event) => {
      callback(...event);
      const changed = keyOf(file);
      for (const [notify, other] of [...watchers])
        if (dependencies.get(other)?.includes(changed)) notify(other, ts.FileWatcherEventKind.Changed, new Date());
    };
    const watcher = sys.watchFile!(file, onChange, ...rest);
    return { close: () => (watchers.delete(callback), watcher.close()) };
  };

  return new Promise((resolve) => {
    ts.executeCommandLine({ ...sys, readFile, watchFile, exit: (code) => resolve(code ?? 0) }, () => {}, args);
  });
}
