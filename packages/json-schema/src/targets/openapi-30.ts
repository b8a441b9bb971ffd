import type { JsonSchema } from '#core';
import { anyOf, compact, EXCLUSIVE_BOUNDS, mapSubschemas } from '../keywords';
import { isolateReference } from './draft-07';

/** The keywords that OpenAPI 3.0 allows. Any other keyword is kept as an extension, with the prefix `x-`. */
const OPENAPI_30_KEYWORD =
  /^(?:x-.*|\$ref|title|description|type|format|default|enum|nullable|multipleOf|minimum|maximum|exclusiveMinimum|exclusiveMaximum|minLength|maxLength|minItems|maxItems|minProperties|maxProperties|pattern|uniqueItems|required|allOf|oneOf|anyOf|not|items|properties|additionalProperties|discriminator|readOnly|writeOnly|example|externalDocs|deprecated|xml)$/s;

/** OpenAPI 3.0 has no null type, and ignores `nullable` without a `type`. This schema accepts only null. */
const nullSchema = (): JsonSchema => ({ type: 'object', nullable: true, enum: [null] });

/** Rewrites `anyOf: [T, null]` as `T` with `nullable: true`, if some member has a `type` to attach that to. */
function mergeNullMember(json: JsonSchema): JsonSchema {
  const { anyOf: members, ...rest } = json as { anyOf?: JsonSchema[] };
  const isNull = (member: JsonSchema): boolean => JSON.stringify(member) === JSON.stringify(nullSchema());
  if (members?.some(isNull) !== true) return json;
  const others = members.filter((member) => !isNull(member));
  const typed = others.find((member) => member.type !== undefined);
  if (typed === undefined) return json;
  typed.nullable = true;
  if (Array.isArray(typed.enum) && !typed.enum.includes(null)) typed.enum.push(null);
  return others.length === 1 ? { ...typed, ...rest } : { ...rest, anyOf: others };
}

/** Converts a draft 2020-12 schema to a Schema Object of OpenAPI 3.0. */
export function toOpenApi30(source: JsonSchema): JsonSchema {
  const { type, ...untyped } = source;
  if (Array.isArray(type)) return toOpenApi30({ ...untyped, anyOf: type.map((one: unknown) => ({ type: one })) });
  const { prefixItems, examples, const: constant, ...json } = mapSubschemas(source, toOpenApi30);
  if (constant !== undefined) json.enum = [constant];
  if (type === 'null') Object.assign(json, nullSchema());
  if (Array.isArray(examples)) json.example ??= examples[0];
  // OpenAPI 3.0 has no tuples. The closest schema lets each item have any of the tuple's types.
  if (prefixItems !== undefined) json.items = anyOf([prefixItems, json.items ?? []].flat() as JsonSchema[]);
  if (type === 'array') json.items ??= {};
  // An exclusive bound is a boolean flag on `minimum` or `maximum`. If both bounds are given, keep the stricter one.
  for (const [exclusive, inclusive, sign] of EXCLUSIVE_BOUNDS) {
    const bound = json[exclusive];
    if (typeof bound !== 'number') continue;
    const isInclusiveStricter = (Number(json[inclusive]) - bound) * sign > 0;
    Object.assign(json, isInclusiveStricter ? { [exclusive]: undefined } : { [exclusive]: true, [inclusive]: bound });
  }
  const entries = Object.entries(compact(json)).map(([keyword, value]): [string, unknown] => [
    OPENAPI_30_KEYWORD.test(keyword) ? keyword : `x-${keyword}`,
    value,
  ]);
  return isolateReference(mergeNullMember(Object.fromEntries(entries)));
}
