// The build step for Jest: a transformer that runs the step, and then the transformer that compiles TypeScript.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { warnOfStaleness } from './adapters/watching';
import { transformSource } from './transform';

type Method = 'process' | 'processAsync' | 'getCacheKey' | 'getCacheKeyAsync';

/** A Jest transformer. */
export type Transformer = { readonly canInstrument?: boolean } & {
  readonly [Name in Method]?: (code: string, file: string, options: object) => unknown;
};

/** The options after `'modelith/jest'` in Jest's `transform`. All but `transformer` are passed on to it. */
export interface TransformerOptions {
  /** The transformer that compiles TypeScript. Defaults to `'ts-jest'`. */
  readonly transformer?: string;
  readonly [option: string]: unknown;
}

interface TransformerModule extends Transformer {
  readonly default?: TransformerModule;
  createTransformer?(options: object | undefined): Transformer;
}

const hasFlag = (...flags: string[]): boolean => process.argv.some((argument) => flags.includes(argument));

/**
 * Called by Jest.
 * @example transform: { '\\.tsx?$': ['modelith/jest', { transformer: '@swc/jest' }] }
 */
export function createTransformer({ transformer = 'ts-jest', ...rest }: TransformerOptions = {}): Transformer {
  // In its main process, Jest keeps compiled files in memory until they change themselves.
  if (hasFlag('--watch', '--watchAll') && hasFlag('--runInBand', '-i'))
    warnOfStaleness("Jest's watch mode with --runInBand", 'Use --maxWorkers=1 instead.');
  const require = createRequire(__filename);
  const loaded = require(
    require.resolve(transformer, { paths: [process.cwd(), join(__dirname, '..')] }),
  ) as TransformerModule;
  const factory = loaded.default ?? loaded;
  const transformerConfig = Object.keys(rest).length > 0 ? rest : undefined;
  const inner = factory.createTransformer?.(transformerConfig) ?? factory;
  // The cache key also comes from the transformed code, so it changes when a type in another file does.
  const wrap = (name: Method): Transformer[Method] =>
    inner[name] &&
    ((code, file, options) => inner[name]!(transformSource(code, file).code, file, { ...options, transformerConfig }));
  return {
    canInstrument: inner.canInstrument,
    process: wrap('process'),
    processAsync: wrap('processAsync'),
    getCacheKey: wrap('getCacheKey'),
    getCacheKeyAsync: wrap('getCacheKeyAsync'),
  };
}

/**
 * Called by Jest if this module is its `dependencyExtractor`. `--watch` and `--onlyChanged` then also follow type-only
 * imports to the tests that an edit affects.
 */
export const extract = (code: string, _file: string, defaultExtract: (code: string) => Set<string>): Set<string> =>
  defaultExtract(code.replace(/\b(import|export)\s+type\b/g, '$1'));
