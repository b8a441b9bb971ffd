import type { CoreSchema } from './core-schema';
import { isSecretSource, possibleSchemas } from './secrets';

/** Uncommon features that need extra work on each call, which is skipped for schemas that do not use them. */
export interface SchemaFeatures {
  hasAsyncChecks: boolean;
  readsNumberText: boolean;
  hasSecrets: boolean;
}

/** Schemas known to use none of the features, cached so that scanning many interlinked models takes linear time. */
const featureless = new WeakSet<CoreSchema>();

/** Scans a schema and everything under it for the uncommon features. */
export function findFeatures(root: CoreSchema): SchemaFeatures {
  const found: SchemaFeatures = { hasAsyncChecks: false, readsNumberText: false, hasSecrets: false };
  const reached = new Set([root]);
  for (const schema of reached) {
    if (featureless.has(schema)) continue;
    if (isSecretSource(schema)) found.hasSecrets = true;
    if (schema.type === 'async-check') found.hasAsyncChecks = true;
    if ('readsNumberText' in schema && schema.readsNumberText === true) found.readsNumberText = true;
    for (const child of possibleSchemas(schema)) reached.add(child);
  }
  if (!found.hasSecrets && !found.hasAsyncChecks && !found.readsNumberText) {
    for (const schema of reached) if (schema.type === 'lazy') featureless.add(schema);
  }
  return found;
}
