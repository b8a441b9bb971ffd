// In a validation schema, a default must be written as valid input. A user's serializer may write something else,
// such as a timestamp for a date, so the default is dumped without those serializers.
import { type CoreSchema, isObject, mapChildSchemas, structureOf } from '#core';

/** The kinds that custom types are built from. Their serializer defines the type's JSON form, so it must stay. */
const CUSTOM_TYPE_KIND = /^(?:function-plain|json-or-object|lax-or-strict|is-instance|definitions)$/;

/** Copies a schema without the serializers that the user added. Custom types keep theirs. */
export function withoutSerializers(schema: CoreSchema): CoreSchema {
  const { serialization } = schema;
  const isCustomType =
    CUSTOM_TYPE_KIND.test(schema.type) ||
    (isObject(serialization) && (serialization.accepts !== undefined || serialization.writesInput === true));
  if (isCustomType) return schema;
  const stripped = { ...schema, serialization: undefined };
  // Models and objects are dumped as they are. Stopping at lazy schemas also ends the walk on recursive types.
  const isBoundary = schema.type === 'lazy' || schema.type === 'root-model' || structureOf(schema).form === 'fields';
  return isBoundary ? stripped : mapChildSchemas(stripped, withoutSerializers);
}
