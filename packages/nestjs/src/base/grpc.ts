// The messages of gRPC differ from JSON in two types: 64-bit integers and bytes.
import { type CoreSchema, t, type TypeAdapter, type TypeLike } from 'modelith';
import { SchemaSerializer } from 'modelith/core';
import { isRecord } from '#shared';
import { coreSchemaOf, mapSchemas } from './schemas';

/** protobuf.js reads a 64-bit integer as an instance of `Long`. */
function fromLong(value: unknown): unknown {
  if (!isRecord(value) || value.__isLong__ !== true) return value;
  const text = (value as { toString(): string }).toString();
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}

const NUMERIC_TYPES: readonly CoreSchema['type'][] = ['int', 'bigint', 'number'];

/** Returns a type whose numeric fields also accept a `Long`. */
export function withLongs(type: TypeLike): TypeLike {
  const root = mapSchemas(coreSchemaOf(type), (schema) =>
    NUMERIC_TYPES.includes(schema.type) ? { type: 'function-before', function: fromLong, schema } : schema,
  );
  return t.custom(() => root);
}

const serializers = new WeakMap<TypeAdapter, SchemaSerializer>();

/** Returns a serializer that writes bytes as base64, which is how protobuf.js reads the text for a `bytes` field. */
export function grpcSerializerOf(adapter: TypeAdapter): SchemaSerializer {
  if (!serializers.has(adapter)) {
    const root = mapSchemas(adapter.coreSchema, (schema) =>
      schema.type === 'bytes' ? { ...schema, encoding: 'base64' } : schema,
    );
    serializers.set(adapter, new SchemaSerializer(root));
  }
  return serializers.get(adapter)!;
}
