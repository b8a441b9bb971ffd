import { childSchemas, type CoreSchema, discoverTags, outputSchemas } from '#core';

const complete = new WeakSet<CoreSchema>();

/** Resolves all that a schema reaches, so that a mistake shows at first use and not when some input gets there. */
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
