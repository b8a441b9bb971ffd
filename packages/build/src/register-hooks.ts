// The module hooks that `register.ts` installs. Node lets a hook replace the source that the next one receives.
import type { LoadFnOutput, LoadHook } from 'node:module';
import { pathToFileURL } from 'node:url';
import { showToWatcher, transformUrl } from './adapters/node';

type Context = Parameters<LoadHook>[1] & { source?: string };

/** Without a source, a module is CommonJS and goes to the `require` hook. */
const isLoadedHere = ({ source }: LoadFnOutput): boolean => source !== undefined && source !== null;

/** The hook for `module.register`. */
export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  const changed = isLoadedHere(loaded) ? transformUrl(url) : undefined;
  if (changed === undefined) return loaded;
  for (const file of changed.newDependencies) await showToWatcher(() => nextLoad(pathToFileURL(file).href, context));
  return nextLoad(url, { ...context, source: changed.code } as Context);
};

/** The same hook for `module.registerHooks`, which newer versions of Node have. */
export function loadSync(
  url: string,
  context: Context,
  nextLoad: (url: string, context: Context) => LoadFnOutput,
): LoadFnOutput {
  const loaded = nextLoad(url, context);
  const changed = isLoadedHere(loaded) ? transformUrl(url) : undefined;
  if (changed === undefined) return loaded;
  for (const file of changed.newDependencies) void showToWatcher(() => nextLoad(pathToFileURL(file).href, context));
  return nextLoad(url, { ...context, source: changed.code });
}
