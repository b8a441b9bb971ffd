// Changes to a type's core schema that generating needs.
import { type CoreSchema, mapChildSchemas, structureOf } from 'modelith/core';
import { isPlainObject } from '#shared';

/** Removes the async checks, which a synchronous function cannot run. */
export function withoutAsyncChecks(root: CoreSchema): CoreSchema {
  const resolvers = new Map<unknown, () => CoreSchema>();
  function rewrite(schema: CoreSchema): CoreSchema {
    if (schema.type === 'async-check') return { ...rewrite(schema.schema), tag: schema.tag };
    if (schema.type !== 'lazy') return mapChildSchemas(schema, rewrite);
    let target: CoreSchema | undefined;
    if (!resolvers.has(schema.resolve)) resolvers.set(schema.resolve, () => (target ??= rewrite(schema.resolve())));
    return { ...schema, resolve: resolvers.get(schema.resolve)! };
  }
  return rewrite(root);
}

/**
 * Gives each overridden field a schema of its own, and adds that to `fixed` with the field's value. Returns `undefined`
 * if the type has no such fields. A union keeps only the members that have them.
 */
export function withOverrides(
  schema: CoreSchema,
  overrides: object,
  fixed: Map<CoreSchema, unknown>,
): CoreSchema | undefined {
  const rewrite = (part: CoreSchema): CoreSchema | undefined => withOverrides(part, overrides, fixed);
  switch (schema.type) {
    case 'optional':
    case 'nullable':
      return rewrite(schema.schema);
    case 'union':
    case 'tagged-union': {
      const choices = schema.choices.flatMap((choice) => rewrite(choice) ?? []);
      return choices.length === 0 ? undefined : { ...schema, choices };
    }
    case 'model':
    case 'object': {
      const fields = { ...schema.fields };
      for (const [name, value] of Object.entries<unknown>({ ...overrides })) {
        if (!Object.hasOwn(fields, name)) return undefined;
        const field = fields[name]!;
        const nested = isPlainObject(value) ? withOverrides(field.schema, value, fixed) : undefined;
        const own: CoreSchema = nested ?? { type: 'chain', steps: [field.schema], decodes: true };
        if (nested === undefined) fixed.set(own, value);
        fields[name] = { ...field, schema: own };
      }
      return { ...schema, fields };
    }
    default: {
      const structure = structureOf(schema);
      const inner = structure.form === 'wrapper' && schema.type !== 'chain' ? rewrite(structure.input) : undefined;
      return inner && mapChildSchemas(schema, () => inner);
    }
  }
}
