import { UsageError } from '../errors/usage-error';
import type { CoreSchema } from './core-schema';
import { innerSchemas, unwrapSchema } from './walker';

/** Throws for a type that refers to itself with no container in between, because validating it would never end. */
export function assertNotCircular(schema: CoreSchema, ancestors: readonly CoreSchema[] = []): void {
  if (ancestors.includes(schema)) {
    throw new UsageError(
      'circular-reference-schema',
      'A type is defined as itself. Let it refer to itself only from inside an array, a record, an object or a model.',
    );
  }
  for (const inner of innerSchemas(schema)) assertNotCircular(inner, [...ancestors, schema]);
}

/** Whether a field or an item of this schema may be absent. */
export function isOptional(schema: CoreSchema): boolean {
  if (schema.type === 'optional') return true;
  if (schema.type === 'lazy' && schema.class !== undefined) return false;
  if (schema.type === 'chain') return schema.steps.length > 0 && isOptional(schema.steps[0]!);
  if (!['nullable', 'union', 'lazy', 'definitions', 'definition-ref', 'custom-error'].includes(schema.type))
    return false;
  if (schema.type === 'lazy' || schema.type === 'definition-ref') assertNotCircular(schema);
  return innerSchemas(schema).some(isOptional);
}

/** Whether a schema declares that it accepts `null`. `enters` can keep the search out of a wrapper or a union. */
export const acceptsNull = (schema: CoreSchema, enters?: (schema: CoreSchema) => boolean): boolean =>
  unwrapSchema(schema, enters).some((inner) =>
    inner.type === 'literal' ? inner.values.includes(null) : ['null', 'nullable', 'any'].includes(inner.type),
  );
