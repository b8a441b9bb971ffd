import type { CoreConfig } from './base';
import type { CoreSchema } from './core-schema';
import { childSchemas } from './walker';

const configIgnoresRounding = (config: CoreConfig | undefined): boolean =>
  config?.extra !== 'allow' && config?.coerceNumbersToStr !== true && config?.allowInfNan !== true;

/** Checks one schema, ignoring its children. Unlisted kinds are assumed to be affected by rounding. */
function nodeIgnoresRounding(schema: CoreSchema): boolean {
  switch (schema.type) {
    case 'null':
    case 'boolean':
    case 'int':
    case 'datetime':
    case 'iso-date':
    case 'email':
    case 'uuid':
    case 'url':
    case 'nullable':
    case 'optional':
    case 'lazy':
      return true;
    case 'number':
      return schema.allowInfNan !== true;
    case 'string':
      return schema.coerceNumbersToStr !== true;
    case 'literal':
    case 'enum':
      return schema.values.every((value) => typeof value === 'string' || Number.isSafeInteger(Number(value)));
    case 'array':
      return schema.items !== undefined;
    case 'record':
      return schema.values !== undefined;
    case 'tagged-union':
      return typeof schema.discriminator === 'string';
    case 'object':
      return schema.extra !== 'allow';
    case 'model':
      return !schema.before?.length && !schema.postInit?.length;
    default:
      return false;
  }
}

/** Caches results for model classes, so that checking many interlinked models takes linear time. */
const answers = new WeakMap<CoreSchema, boolean>();

/**
 * Whether rounding long JSON integers to doubles cannot change the schema's result, because each place either rejects
 * such a number or would round it anyway. JSON validation then skips the scan for long numbers. Such a schema also has
 * no validator functions, so it is safe to run twice.
 */
export function ignoresRounding(root: CoreSchema, config: CoreConfig): boolean {
  if (!configIgnoresRounding(config)) return false;
  const reached = new Set([root]);
  for (const schema of reached) {
    const known = answers.get(schema);
    if (known === true) continue;
    if (
      known === false ||
      !nodeIgnoresRounding(schema) ||
      ('config' in schema && !configIgnoresRounding(schema.config))
    ) {
      answers.set(root, false);
      return false;
    }
    for (const child of childSchemas(schema)) reached.add(child);
  }
  for (const schema of reached) if (schema.type === 'lazy') answers.set(schema, true);
  return true;
}
