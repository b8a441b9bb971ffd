import type { CoreConfig } from '../schema/base';
import type { CoreSchema } from '../schema/core-schema';
import { childSchemas } from '../schema/walker';
import { kindOf } from './table';

const configIgnoresRounding = (config: CoreConfig | undefined): boolean =>
  config?.extra !== 'allow' && config?.coerceNumbersToStr !== true && config?.allowInfNan !== true;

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
      !kindOf(schema).ignoresRounding(schema) ||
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
