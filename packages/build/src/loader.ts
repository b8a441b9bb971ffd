import { transformFor } from './adapters/watching';

/** The parts of webpack's loader context that the loader uses. */
interface LoaderContext {
  readonly resourcePath: string;
  addDependency(file: string): void;
  callback(error: null, code: string, map: unknown): void;
}

/**
 * The build step for webpack, Rspack and Turbopack.
 * @example { test: /\.tsx?$/, enforce: 'pre', loader: 'modelith/loader' }
 */
export default function loader(this: LoaderContext, code: string, map?: unknown): void {
  const transformed = transformFor(code, this.resourcePath, (dependency) => this.addDependency(dependency));
  this.callback(null, transformed, map);
}
