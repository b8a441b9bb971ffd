// Helpers that build and transform JSON Schema objects. None of them modifies its argument.
import { isPlainObject, type JsonSchema, type NumberBounds } from '#core';

/** Keywords whose value is a schema or a list of schemas. */
const SUBSCHEMA_KEYWORD =
  /^(?:anyOf|oneOf|allOf|not|if|then|else|items|prefixItems|additionalItems|unevaluatedItems|contains|additionalProperties|unevaluatedProperties|propertyNames|contentSchema)$/;
/** Keywords whose value maps names to schemas. */
const SUBSCHEMA_MAP_KEYWORD = /^(?:properties|patternProperties|dependentSchemas|\$defs|definitions)$/;

export const mapValues = <Value, Result>(
  source: Readonly<Record<string, Value>>,
  transform: (value: Value, key: string) => Result,
): Record<string, Result> =>
  Object.fromEntries(Object.entries(source).map(([key, value]) => [key, transform(value, key)]));

/** A copy without the keys that hold `undefined`. */
export const compact = (json: JsonSchema): JsonSchema =>
  Object.fromEntries(Object.entries(json).filter(([, value]) => value !== undefined));

export const sortKeys = <Value>(source: Readonly<Record<string, Value>>): Record<string, Value> =>
  Object.fromEntries(Object.entries(source).sort(([first], [second]) => (first < second ? -1 : 1)));

/**
 * Copies a schema with `transform` applied to each direct subschema. Data such as a `default` is left alone, even if
 * it looks like a schema. `name` is the subschema's key in `properties` or `$defs`, if it has one.
 */
export function mapSubschemas(
  json: JsonSchema,
  transform: (subschema: JsonSchema, name?: string) => unknown,
): JsonSchema {
  const visit = (value: unknown, name?: string): unknown =>
    Array.isArray(value) ? value.map((item) => visit(item)) : isPlainObject(value) ? transform(value, name) : value;
  return mapValues(json, (value, keyword) => {
    if (SUBSCHEMA_KEYWORD.test(keyword)) return visit(value);
    return SUBSCHEMA_MAP_KEYWORD.test(keyword) && isPlainObject(value) ? mapValues(value, visit) : value;
  });
}

/** Whether `keyword` is the schema's only keyword. */
export const hasOnly = (json: JsonSchema, keyword: string): boolean => Object.keys(json).join() === keyword;

/** Builds a union. Flattens nested `anyOf` lists, removes duplicates, and returns a single member as is. */
export function anyOf(members: readonly JsonSchema[]): JsonSchema {
  const flat = members.flatMap((member) => (hasOnly(member, 'anyOf') ? (member.anyOf as JsonSchema[]) : [member]));
  const distinct = [...new Map(flat.map((member) => [JSON.stringify(member), member])).values()];
  return distinct.length === 1 ? distinct[0]! : { anyOf: distinct };
}

/** Each exclusive bound, with its inclusive keyword and the direction in which it gets stricter. */
export const EXCLUSIVE_BOUNDS = [
  ['exclusiveMinimum', 'minimum', 1],
  ['exclusiveMaximum', 'maximum', -1],
] as const;

/** Drops an infinite bound, which has no effect and cannot be written in JSON. */
const finite = (bound: number | bigint | undefined): number | undefined =>
  Number.isFinite(Number(bound)) ? Number(bound) : undefined;

/** Converts the bounds of a numeric type to their JSON Schema keywords. */
export const boundKeywords = ({ gt, ge, lt, le, multipleOf }: NumberBounds<number | bigint>): JsonSchema => ({
  exclusiveMinimum: finite(gt),
  minimum: finite(ge),
  exclusiveMaximum: finite(lt),
  maximum: finite(le),
  multipleOf: finite(multipleOf),
});

/** Builds `enum`, or `const` for one value unless `asEnum` is set. Adds `type` if all values have the same one. */
export function choiceKeywords(values: readonly unknown[], asEnum: boolean): JsonSchema {
  const types = new Set<string>(
    values.map((value) => (value === null ? 'null' : Number.isInteger(value) ? 'integer' : typeof value)),
  );
  if (types.has('number')) types.delete('integer');
  return {
    type: types.size === 1 ? [...types][0] : undefined,
    ...(asEnum || values.length > 1 ? { enum: values } : { const: values[0] }),
  };
}
