import { childSchemas, type CoreSchema, discoverTags, outputSchemas } from '#core';

/** Lazy schemas that are known to resolve, along with everything that they refer to. */
const complete = new WeakSet<CoreSchema>();

/**
 * Resolves every reference and union discriminator reachable from `root`. A mistake in a definition is then reported on
 * first use, instead of when some input happens to reach it.
 */
export function assertComplete(root: CoreSchema): void {
  const reached = new Set([root]);
  for (const schema of reached) {
    if (schema.type === 'lazy' && complete.has(schema)) continue;
    for (const child of childSchemas(schema)) reached.add(child);
    for (const child of outputSchemas(schema)) reached.add(child);
    if (schema.type === 'tagged-union') discoverTags(schema);
  }
  for (const schema of reached) if (schema.type === 'lazy') complete.add(schema);
}

export const isComplete = (schema: CoreSchema): boolean => complete.has(schema);
