// In a validation schema, a default must be written as valid input. A user's serializer may write something else,
// such as a timestamp for a date, so the default is dumped without those serializers.
import { type CoreSchema, isObject } from '#core';
import { mapValues } from '../keywords';

/** The kinds that custom types are built from. Their serializer defines the type's JSON form, so it must stay. */
const CUSTOM_TYPE_KIND = /^(?:function-plain|json-or-object|lax-or-strict|is-instance|definitions)$/;

/** The properties under which a core schema holds other schemas. */
const CHILD_PROPERTY = /^(?:schema|steps|choices|items|rest|values)$/;

/** Copies a schema without the serializers that the user added. Custom types keep theirs. */
export function withoutSerializers(schema: CoreSchema): CoreSchema {
  const { serialization } = schema;
  const isCustomType =
    CUSTOM_TYPE_KIND.test(schema.type) || (isObject(serialization) && serialization.accepts !== undefined);
  if (isCustomType) return schema;
  const strip = (child: unknown): unknown =>
    Array.isArray(child) ? child.map(strip) : isObject(child) ? withoutSerializers(child as CoreSchema) : child;
  const stripped = mapValues<unknown, unknown>({ ...schema, serialization: undefined }, (value, key) =>
    CHILD_PROPERTY.test(key) ? strip(value) : value,
  );
  // The cast is safe because every child was replaced by a schema of the same kind.
  return stripped as unknown as CoreSchema;
}
