// This module must run before any model class is evaluated. Compiled decorators record their metadata only if
// `Reflect.metadata` (legacy decorators) or `Symbol.metadata` (standard decorators) already exists.
import 'reflect-metadata/lite';

/** `Symbol.metadata`, polyfilled if the runtime lacks it. esbuild and swc fall back to the same registered symbol. */
export const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));
