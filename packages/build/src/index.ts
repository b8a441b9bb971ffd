export { type EsbuildPlugin, esbuildPlugin } from './adapters/esbuild';
export { type VitePlugin, vitePlugin } from './adapters/vite';
export { AnnotationError, type AnnotationProblem } from './base/errors';
export { expandFiles } from './expand';
export { type TransformResult, transformSource } from './transform';
