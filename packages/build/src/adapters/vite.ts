import { normalize } from 'node:path';
import { entryOf } from '../base/caching';
import { transformFor } from './watching';

/** The parts of a Vite server, or of one of its environments, that the plugin uses. */
interface Environment {
  readonly environments?: Readonly<Record<string, Environment>>;
  readonly moduleGraph: {
    getModulesByFile(file: string): Iterable<object> | undefined;
    invalidateModule(module: object): void;
  };
}

/** A plugin for Vite, Vitest and Rollup. It is typed by its shape, so that none of them has to be installed. */
export interface VitePlugin {
  readonly name: string;
  readonly enforce: 'pre';
  configureServer(server: Environment): void;
  transform(this: { addWatchFile(file: string): void }, code: string, id: string): { code: string; map: null } | null;
  watchChange(file: string): void;
}

/**
 * The build step for Vite, Vitest and Rollup.
 * @example export default defineConfig({ plugins: [vitePlugin()] });
 */
export function vitePlugin(): VitePlugin {
  const dependents = new Map<string, Set<string>>();
  const environments: Environment[] = [];
  return {
    name: 'modelith',
    enforce: 'pre',
    configureServer(server) {
      environments.push(...Object.values(server.environments ?? { server }));
    },
    transform(code, id) {
      const [file = '', query = ''] = id.split('?');
      if (id.startsWith('\0') || /\b(?:raw|url)\b/.test(query)) return null;
      const transformed = transformFor(code, file, (dependency) => {
        this.addWatchFile(dependency);
        entryOf(dependents, dependency, () => new Set()).add(file);
      });
      // `map: null` says that no line has moved.
      return transformed === code ? null : { code: transformed, map: null };
    },
    watchChange(changed) {
      // Vite's server would reuse the transformed code of a module that also imports the changed file at run time.
      for (const file of dependents.get(normalize(changed)) ?? []) {
        for (const { moduleGraph } of environments)
          for (const module of moduleGraph.getModulesByFile(file) ?? []) moduleGraph.invalidateModule(module);
      }
    },
  };
}
