import type { JsonSchema } from '#core';
import { compact, hasOnly, mapSubschemas } from '../keywords';

/** Moves a `$ref` that has sibling keywords into `allOf`, because drafts before 2019-09 ignore its siblings. */
export function isolateReference(json: JsonSchema): JsonSchema {
  const { $ref, allOf = [], ...siblings } = json;
  return $ref === undefined || hasOnly(json, '$ref')
    ? json
    : { ...siblings, allOf: [{ $ref }, ...(allOf as unknown[])] };
}

/** Converts a draft 2020-12 schema to draft 7, which has different keywords for tuples and dependencies. */
export function toDraft07(source: JsonSchema): JsonSchema {
  const { prefixItems, dependentRequired, dependentSchemas, ...json } = mapSubschemas(source, toDraft07);
  if (prefixItems !== undefined) Object.assign(json, { items: prefixItems, additionalItems: json.items });
  if (dependentRequired ?? dependentSchemas) json.dependencies = Object.assign({}, dependentRequired, dependentSchemas);
  return isolateReference(compact(json));
}
