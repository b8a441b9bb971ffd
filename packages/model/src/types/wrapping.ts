// Helpers that wrap a core schema in a user's validator, serializer or metadata. Both the methods of `Type` and the
// method decorators use them.
import {
  acceptsNull,
  type CoreSchema,
  isPlainObject,
  type JsonSchema,
  type JsonSchemaExtra,
  type Metadata,
  type SerializationOverride,
  UsageError,
  type ValidatorFunction,
} from '#core';
import type { JsonSchemaMode } from '#json-schema';

/** When a validator function runs, relative to the built-in validation of its type. */
export type ValidatorMode = 'before' | 'after' | 'wrap' | 'plain' | 'async';

/**
 * A user-supplied callback. It is declared as a method so that parameters are compared bivariantly and callbacks with
 * narrower parameter types fit. The schema guarantees the argument types at run time.
 */
export type AnyFunction = { run(...args: unknown[]): unknown }['run'];

/** Applies `wrap` inside an `optional` schema. `optional` must stay outermost for a field to remain optional. */
function insideOptional(schema: CoreSchema, wrap: (present: CoreSchema) => CoreSchema): CoreSchema {
  return schema.type === 'optional' ? { ...schema, schema: wrap(schema.schema) } : wrap(schema);
}

/** Whether a schema declares that it accepts `null`. References are not followed, as they may be under construction. */
export const declaresNull = (schema: CoreSchema): boolean => acceptsNull(schema, ({ type }) => type !== 'lazy');

/** Makes a schema accept `null` without passing it to the schema's validators and serializers. */
export const withNull = (outer: CoreSchema): CoreSchema =>
  declaresNull(outer) ? outer : insideOptional(outer, (schema) => ({ type: 'nullable', schema }));

/** Makes a validator throw if it returns `undefined`, since a forgotten `return` would silently clear the field. */
export function requireResult(run: AnyFunction, name: string): AnyFunction {
  return (first, second, third) => {
    const result = run(first, second, third);
    if (result !== undefined || first === undefined) return result;
    throw new UsageError(
      'validator-no-result',
      `${name} returned nothing. A validator must return the value to keep. ` +
        'To make a value absent, use a before validator on a t.optional() type.',
    );
  };
}

const hasOptionalMember = (schema: CoreSchema): boolean =>
  schema.type === 'optional' ||
  (schema.type === 'nullable' && hasOptionalMember(schema.schema)) ||
  (schema.type === 'union' && schema.choices.some(hasOptionalMember));

/**
 * Wraps a schema in `optional` if it accepts `undefined` indirectly, as a union with an optional member does. Otherwise
 * a validator around the union would make the field required. The default test does not resolve lazy references,
 * because a recursive type may still be under construction.
 */
export const hoistOptional = (schema: CoreSchema, mayBeAbsent = hasOptionalMember): CoreSchema =>
  schema.type !== 'optional' && mayBeAbsent(schema) ? { type: 'optional', schema, tag: schema.tag } : schema;

/** Skips a validator when the value is `undefined`, which happens if an earlier validator cleared it. */
const unlessAbsent =
  (run: AnyFunction): AnyFunction =>
  (first, second, third) =>
    first === undefined ? undefined : run(first, second, third);

/**
 * Wraps a schema in a validator function. `name` identifies the function in usage errors, and `inputSchema` describes
 * its input in JSON Schema.
 */
export function withValidator(
  type: CoreSchema,
  mode: ValidatorMode,
  given: AnyFunction,
  name: string,
  inputSchema?: CoreSchema,
): CoreSchema {
  const outer = hoistOptional(type);
  const mayBeAbsent = outer.type === 'optional';
  // On an optional type, a validator may return `undefined` on purpose, to make the value absent.
  const run: ValidatorFunction = mayBeAbsent
    ? unlessAbsent(given)
    : mode === 'async'
      ? given
      : requireResult(given, name);
  const wrapped = insideOptional(outer, (schema): CoreSchema => {
    if (mode === 'async') return { type: 'async-check', function: run, schema };
    if (mode === 'after') return { type: 'function-after', function: run, schema };
    if (mode === 'plain') return { type: 'function-plain', function: run, outputSchema: schema, inputSchema };
    const inner: CoreSchema = mayBeAbsent ? { type: 'optional', schema } : schema;
    return mode === 'before'
      ? { type: 'function-before', function: run, schema: inner, inputSchema }
      : { type: 'function-wrap', function: run as never, schema: inner, inputSchema };
  });
  return outer.tag === undefined ? wrapped : { ...wrapped, tag: outer.tag };
}

/** Attaches a serializer to a schema. `'any'` means that values are serialized by their runtime type. */
export function withSerializer(outer: CoreSchema, serialization: SerializationOverride | 'any'): CoreSchema {
  // A schema holds only one serializer. A second one goes on a one-step chain around it, so that its handler calls the
  // first.
  return insideOptional(outer, (schema) =>
    schema.serialization === undefined
      ? { ...schema, serialization }
      : { type: 'chain', steps: [schema], serialization, tag: schema.tag },
  );
}

/** Applies a `jsonSchemaExtra`. As in the generator, a function may edit the schema in place or return a new one. */
function applyExtra(json: JsonSchema, extra: JsonSchemaExtra): JsonSchema {
  if (typeof extra !== 'function') return { ...json, ...extra };
  const result = extra(json);
  return isPlainObject(result) && !Object.values(json).includes(result) ? result : json;
}

/** New values replace old ones, except that both `jsonSchemaExtra`s apply. */
function mergeMetadata(old: Metadata | undefined, added: Metadata): Metadata {
  const [first, second] = [old?.jsonSchemaExtra, added.jsonSchemaExtra];
  const jsonSchemaExtra =
    first && second ? (json: JsonSchema) => applyExtra(applyExtra(json, first), second) : (first ?? second);
  return { ...old, ...added, ...(jsonSchemaExtra && { jsonSchemaExtra }) };
}

/** Adds metadata to a schema, for one mode of JSON Schema or for both. */
export function withMetadata(schema: CoreSchema, added: Metadata, mode?: JsonSchemaMode): CoreSchema {
  const old = schema.metadata;
  return {
    ...schema,
    metadata: mode ? { ...old, [mode]: mergeMetadata(old?.[mode], added) } : mergeMetadata(old, added),
  };
}
