// The build step for tsx and Node: `tsx --import modelith/register main.ts`.
import Module, { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { findTsx, hookRequire } from './adapters/node';
import { warnOfStaleness } from './adapters/watching';
import { getParser, getResolver } from './base/peers';
import { loadSync } from './register-hooks';

// The peers are loaded first, so that a missing one is reported at once and they do not pass through the hooks.
getParser();
getResolver();

const hasRequireHook = (): boolean => '.ts' in require.extensions;
const hasLoaderFlag = /--(experimental-)?loader\b/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
const tsx = hasRequireHook() || hasLoaderFlag ? undefined : findTsx();
if (tsx !== undefined) createRequire(tsx)('tsx');
if (hasRequireHook()) for (const extension of ['.ts', '.tsx', '.cts', '.mts']) hookRequire(extension);

const { registerHooks } = Module as { registerHooks?: (hooks: { load: typeof loadSync }) => unknown };
if (registerHooks === undefined) Module.register('./register-hooks.cjs', pathToFileURL(__filename));
else registerHooks({ load: loadSync });

if (process.env.WATCH_REPORT_DEPENDENCIES !== undefined && isMainThread)
  warnOfStaleness('"node --watch"', 'Use --watch-path with your source folder, or "tsx watch".');
