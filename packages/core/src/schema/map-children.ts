import type { DefinitionRefSchema } from './combinators';
import type { CoreSchema } from './core-schema';
import type { FunctionPlainSchema } from './functions';
import type { ScalarSchema } from './scalars';

/**
 * Copies a schema, replacing each schema directly inside it. `fieldName` is given for the fields of a model or an
 * object. A lazy schema's target is replaced at once, so `replace` must end the recursion of a recursive type.
 * References to definitions are kept as they are, and so are the definitions.
 * @example mapChildSchemas(schema, (child) => ({ type: 'nullable', schema: child }));
 */
export function mapChildSchemas(
  schema: CoreSchema,
  replace: (child: CoreSchema, fieldName?: string) => CoreSchema,
): CoreSchema {
  const one = (child: CoreSchema | undefined): CoreSchema | undefined => child && replace(child);
  const all = (children: readonly CoreSchema[]): CoreSchema[] => children.map((child) => replace(child));
  switch (schema.type) {
    case 'array':
    case 'set':
    case 'iterable':
      return { ...schema, items: one(schema.items) };
    case 'tuple':
      return { ...schema, items: all(schema.items), rest: one(schema.rest) };
    case 'record':
    case 'map':
      return { ...schema, keys: one(schema.keys), values: one(schema.values) };
    case 'object':
    case 'model': {
      const fields = Object.entries(schema.fields).map(
        ([name, field]) => [name, { ...field, schema: replace(field.schema, name) }] as const,
      );
      return { ...schema, fields: Object.fromEntries(fields), extraValues: one(schema.extraValues) };
    }
    case 'union':
    case 'tagged-union':
      return { ...schema, choices: all(schema.choices) };
    case 'root-model':
      return { ...schema, root: { ...schema.root, schema: replace(schema.root.schema) } };
    case 'lazy': {
      const target = replace(schema.resolve());
      return { ...schema, resolve: () => target };
    }
    case 'chain':
      return { ...schema, steps: all(schema.steps) };
    case 'lax-or-strict':
      return { ...schema, laxSchema: replace(schema.laxSchema), strictSchema: replace(schema.strictSchema) };
    case 'json-or-object':
      return { ...schema, jsonSchema: replace(schema.jsonSchema), objectSchema: replace(schema.objectSchema) };
    default:
      if ('schema' in schema) return { ...schema, schema: replace(schema.schema) };
      schema satisfies ScalarSchema | FunctionPlainSchema | DefinitionRefSchema;
      return schema;
  }
}
