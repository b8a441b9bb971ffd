// Converts schemas to the subset of JSON Schema that an LLM provider accepts. Each provider's file lists its rules.
import { isPlainObject, type JsonSchema, UsageError } from '#core';
import { hasOnly, mapSubschemas } from '../keywords';
import type { JsonSchemaTarget } from '../options';

/** The part of JSON Schema that one provider accepts. */
export interface Provider {
  readonly name: JsonSchemaTarget;
  /** Whether a keyword is copied unchanged. One that is not moves into the description. */
  readonly supports: (keyword: string, value: unknown, json: JsonSchema) => boolean;
  /** Rewrites a schema in terms of supported keywords where that is possible. Runs before `supports`. */
  readonly prepare?: (json: JsonSchema) => JsonSchema;
  /** A last step for each converted schema. */
  readonly adjust?: (json: JsonSchema) => JsonSchema;
  /** Whether records, tuples of different types and values of any type are allowed. If not, objects are closed. */
  readonly allowsOpenShapes?: boolean;
}

/** Keywords that every provider accepts. */
const COMMON_KEYWORD = /^(?:\$ref|title|description|type|anyOf|properties|items)$/;
/** Keywords that determine the shape of a value, so a schema without them would be wrong. */
const REJECTED_KEYWORD = /^(?:allOf|not|if|then|else|dependentRequired|dependentSchemas|patternProperties)$/;
/** Keywords that do not constrain a reply. Without support for `additionalProperties`, objects are closed. */
const DROPPED_KEYWORD = /^(?:additionalProperties|discriminator|readOnly|writeOnly|x-.*)$/s;

export function throwUnsupported(target: JsonSchemaTarget, place: string, what: string, advice: string): never {
  throw new UsageError('invalid-for-json-schema', `${place}: the target ${target} cannot express ${what}. ${advice}`);
}

/** Throws if the root is not an object. Otherwise returns a function that throws if a count exceeds its limit. */
export function checkRoot(
  target: JsonSchemaTarget,
  root: JsonSchema,
  place: string,
): (count: number, limit: number, what: string) => void {
  if (root.type !== 'object')
    throwUnsupported(target, place, 'a root that is not an object', 'Make it a field of a model.');
  return (count, limit, what) => {
    if (count > limit) throwUnsupported(target, place, `more than ${limit} ${what}`, `This has ${count}.`);
  };
}

/** Moves a `$ref` that has sibling keywords into `anyOf`, for providers that allow nothing beside it. */
export function wrapReference(json: JsonSchema): JsonSchema {
  const { $ref, ...siblings } = json;
  return $ref === undefined || hasOnly(json, '$ref') ? json : { ...siblings, anyOf: [{ $ref }] };
}

/** A constant with a default counts as required. It is usually a union's tag, which is needed to pick the member. */
function requiredKeys({ properties = {}, required = [] }: JsonSchema): string[] {
  const tags = Object.entries(properties as Record<string, JsonSchema>).flatMap(([key, property]) =>
    property.const !== undefined && property.const === property.default ? [key] : [],
  );
  return [...new Set([...(required as string[]), ...tags])];
}

/** Converts a draft 2020-12 schema, or throws if the provider cannot express it. `place` names it in the error. */
export function toProvider(provider: Provider, source: JsonSchema, place: string): JsonSchema {
  const reject = (what: string, advice: string): never => throwUnsupported(provider.name, place, what, advice);
  const { allowsOpenShapes } = provider;
  const { oneOf, ...keywords } = provider.prepare?.(source) ?? source;
  const { type, prefixItems } = keywords;
  if (oneOf !== undefined) keywords.anyOf = oneOf;
  // An object's `required` is written below. That of a union names its tag, and goes into the description.
  if (type === 'object') delete keywords.required;
  if (!allowsOpenShapes) {
    if (prefixItems !== undefined) {
      const items = [prefixItems, keywords.items ?? []].flat();
      if (new Set(items.map((item) => JSON.stringify(item))).size > 1)
        reject('a tuple of different types', 'Use an object with a key for each item.');
      keywords.items = items[0];
      delete keywords.prefixItems;
    }
    if (type === 'object' && !isPlainObject(keywords.properties))
      reject('a record or a map, whose keys are open', 'Use an array of objects with a key and a value.');
    if (type === 'array' && keywords.items === undefined) reject('an array without a type of item', 'Give it one.');
  }

  const kept: JsonSchema = {};
  const notes: string[] = [];
  for (const [keyword, value] of Object.entries(keywords)) {
    // On a string or number, `allOf` holds further patterns or steps, which do not affect the shape.
    if (REJECTED_KEYWORD.test(keyword) && !(keyword === 'allOf' && /^(?:string|number|integer)$/.test(String(type))))
      reject(`"${keyword}"`, 'Check that in a validator instead.');
    if (COMMON_KEYWORD.test(keyword) || provider.supports(keyword, value, keywords)) kept[keyword] = value;
    // Other keywords go into the description. The language model can read them there, and validation enforces them.
    else if (!DROPPED_KEYWORD.test(keyword) && !(keyword === 'default' && value === null))
      notes.push(`${keyword}: ${JSON.stringify(value)}`);
  }
  if (/^uuid\d$/.test(String(keywords.format)) && provider.supports('format', 'uuid', keywords)) kept.format = 'uuid';
  if (!allowsOpenShapes && ['type', '$ref', 'anyOf', 'enum', 'const'].every((keyword) => kept[keyword] === undefined))
    reject('a value of any type', 'Give it a type, or a jsonSchemaInputType.');
  if (notes.length > 0)
    kept.description = `${(kept.description as string | undefined) ?? ''} (${notes.sort().join(', ')})`.trim();

  const json = mapSubschemas(kept, (part, key) =>
    toProvider(provider, part, key === undefined ? place : `${place}.${key}`),
  );
  if (type === 'object') {
    const required = requiredKeys(source);
    if (required.length > 0) json.required = required;
    if (!allowsOpenShapes) json.additionalProperties = false;
  }
  return provider.adjust?.(json) ?? json;
}
