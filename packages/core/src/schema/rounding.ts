import type { CoreConfig } from './base';
import type { CoreSchema } from './core-schema';
import { childSchemas } from './walker';

const configIgnoresRounding = (config: CoreConfig | undefined): boolean =>
  config?.extra !== 'allow' && config?.coerceNumbersToStr !== true && config?.allowInfNan !== true;

/** Judges one schema, apart from its children. A kind that is not listed counts as able to tell. */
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

/** Kept for model classes, so that asking about many interlinked ones takes linear time. */
const answers = new WeakMap<CoreSchema, boolean>();

/**
 * Whether the schema gives the same result when a long integer in its input was rounded to a double, as it does when
 * each place either refuses such a number or would round it too. Such a schema also runs no validator of a user's.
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
