// The entry `modelith/t`. esbuild drops unused builders only from `import * as t`, not from a re-exported namespace.
export * from './types/t';
