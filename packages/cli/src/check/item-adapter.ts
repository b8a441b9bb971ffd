import type { CoreSchema, TypeAdapter } from 'modelith';
import type { LoadedModule, SchemaWalker } from '../modules/loader';

/** Whether an array could be a valid value of the schema. Assumes so where that depends on a user's function. */
function acceptsArrays(schema: CoreSchema, walker: SchemaWalker): boolean {
  return walker
    .unwrapSchema(schema)
    .some(
      (inner) => walker.structureOf(inner).form === 'list' || inner.type === 'any' || inner.type === 'function-plain',
    );
}

const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : value !== undefined);

/** Whether an object sets no keys other than the allowed ones. */
const hasOnly = (settings: object, ...allowed: string[]): boolean =>
  Object.entries(settings).every(([key, value]) => allowed.includes(key) || !isSet(value));

/**
 * Returns the item schema of an array that has no constraint or validator of its own, such as `maxLength`. Only such
 * an array can be validated item by item with the same result.
 */
function unconstrainedItems(schema: CoreSchema): CoreSchema | undefined {
  if (schema.type === 'lazy') return unconstrainedItems(schema.resolve());
  if (schema.type === 'array') return hasOnly(schema, 'type', 'items', 'metadata') ? schema.items : undefined;
  const isPlainRoot =
    schema.type === 'root-model' &&
    hasOnly(schema, 'type', 'class', 'name', 'module', 'config', 'root', 'metadata', 'serialization') &&
    hasOnly(schema.config ?? {}, 'title');
  return isPlainRoot ? unconstrainedItems(schema.root.schema) : undefined;
}

/**
 * Chooses the adapter for the items of a file that holds an array, so that the file can be streamed. That is the
 * adapter itself if it does not accept arrays. Returns `undefined` if the array must be validated as one value.
 */
export function createItemAdapter({ library, walker }: LoadedModule, adapter: TypeAdapter): TypeAdapter | undefined {
  const { t, TypeAdapter } = library;
  if (!acceptsArrays(adapter.coreSchema, walker)) return adapter;
  const items = unconstrainedItems(adapter.coreSchema);
  return (
    items &&
    new TypeAdapter(
      t.custom(() => items),
      { config: adapter.config },
    )
  );
}
