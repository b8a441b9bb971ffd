// Converts schemas to the subset under "Supported schemas" in OpenAI's guide to Structured Outputs.
import { isPlainObject, type JsonSchema, UsageError } from '#core';
import { anyOf, compact, hasOnly, mapSubschemas, mapValues } from '../keywords';
import { withoutLiterals } from '../patterns';

/** Keywords that are copied unchanged. */
const SUPPORTED_KEYWORD =
  /^(?:\$ref|title|description|type|enum|const|anyOf|properties|items|multipleOf|(?:exclusiveM|m)(?:in|ax)imum|(?:min|max)(?:Length|Items))$/;
const SUPPORTED_FORMAT = /^(?:date-time|time|date|duration|email|hostname|ipv[46]|uuid)$/;
/** Keywords that determine the shape of a value, so a schema without them would be wrong. */
const REJECTED_KEYWORD = /^(?:allOf|not|if|then|else|dependent(?:Required|Schemas)|patternProperties)$/;
/** Keywords that `closeObject` writes again, or that do not constrain a reply. */
const DROPPED_KEYWORD = /^(?:required|additionalProperties|discriminator|(?:read|write)Only|x-.*)$/s;

/** The guide does not say so, but the API rejects a pattern with a lookahead or a lookbehind. */
const hasLookaround = (pattern: string): boolean => /\(\?<?[=!]/.test(withoutLiterals(pattern));

function isSupported(keyword: string, value: unknown): boolean {
  if (keyword === 'format') return SUPPORTED_FORMAT.test(String(value));
  return keyword === 'pattern' ? !hasLookaround(String(value)) : SUPPORTED_KEYWORD.test(keyword);
}

function throwUnsupported(place: string, what: string, advice: string): never {
  throw new UsageError(
    'invalid-for-json-schema',
    `${place}: the target openai-strict cannot express ${what}. ${advice}`,
  );
}

function orNull(json: JsonSchema): JsonSchema {
  const { title, description, ...rest } = json;
  if ([rest.type].flat().includes('null')) return json;
  return compact({ ...anyOf([rest, { type: 'null' }]), title, description });
}

/** Strict mode requires every property and forbids extra ones, so optional properties become nullable instead. */
function closeObject(json: JsonSchema, source: JsonSchema): void {
  const required = new Set(source.required as string[] | undefined);
  // A constant with a default is not made nullable. It is usually a union's tag, which is needed to pick the member.
  for (const [key, property] of Object.entries(source.properties as Record<string, JsonSchema>)) {
    if (property.const !== undefined && property.const === property.default) required.add(key);
  }
  const properties = json.properties as Record<string, JsonSchema>;
  json.properties = mapValues(properties, (property, key) => (required.has(key) ? property : orNull(property)));
  json.required = Object.keys(properties);
  json.additionalProperties = false;
}

/** Converts a draft 2020-12 schema, or throws if strict mode cannot express it. `place` names it in the error. */
export function toOpenAiStrict(source: JsonSchema, place: string): JsonSchema {
  const { oneOf, prefixItems, ...keywords } = source;
  if (oneOf !== undefined) keywords.anyOf = oneOf;
  if (prefixItems !== undefined) {
    const items = [prefixItems, keywords.items ?? []].flat();
    if (new Set(items.map((item) => JSON.stringify(item))).size > 1)
      throwUnsupported(place, 'a tuple of different types', 'Use an object with a key for each item.');
    keywords.items = items[0];
  }
  if (keywords.type === 'object' && !isPlainObject(keywords.properties))
    throwUnsupported(
      place,
      'a record or a map, whose keys are open',
      'Use an array of objects with a key and a value.',
    );
  if (keywords.type === 'array' && keywords.items === undefined)
    throwUnsupported(place, 'an array without a type of item', 'Give it one.');

  const kept: JsonSchema = {};
  const notes: string[] = [];
  for (const [keyword, value] of Object.entries(keywords)) {
    // On a string or number, `allOf` holds further patterns or steps, which do not affect the shape.
    if (REJECTED_KEYWORD.test(keyword) && !(keyword === 'allOf' && /^(?:string|number)$/.test(String(keywords.type))))
      throwUnsupported(place, `"${keyword}"`, 'Check that in a validator instead.');
    if (DROPPED_KEYWORD.test(keyword) || (keyword === 'default' && value === null)) continue;
    if (isSupported(keyword, value)) kept[keyword] = value;
    // Other keywords go into the description. The language model can read them there, and validation enforces them.
    else notes.push(`${keyword}: ${JSON.stringify(value)}`);
  }
  if (/^uuid\d$/.test(String(keywords.format))) kept.format = 'uuid';
  if (['type', '$ref', 'anyOf', 'enum', 'const'].every((keyword) => kept[keyword] === undefined))
    throwUnsupported(place, 'a value of any type', 'Give it a type, or a jsonSchemaInputType.');
  if (notes.length > 0)
    kept.description = `${(kept.description as string | undefined) ?? ''} (${notes.sort().join(', ')})`.trim();

  const json = mapSubschemas(kept, (part, key) => toOpenAiStrict(part, key === undefined ? place : `${place}.${key}`));
  if (json.type === 'object') closeObject(json, source);
  if (Array.isArray(json.enum) && json.type === undefined)
    json.type = [...new Set(json.enum.map((value) => (value === null ? 'null' : typeof value)))];
  // Strict mode allows no keywords beside a `$ref`.
  const { $ref, ...siblings } = json;
  return $ref === undefined || hasOnly(json, '$ref') ? json : { ...siblings, anyOf: [{ $ref }] };
}

/** Returns the document unchanged, or throws if its root is not an object or it exceeds the API's size limits. */
export function checkOpenAiLimits(root: JsonSchema, place: string): JsonSchema {
  if (root.type !== 'object') throwUnsupported(place, 'a root that is not an object', 'Make it a field of a model.');
  const checkLimit = (count: number, limit: number, what: string): void => {
    if (count > limit) throwUnsupported(place, `more than ${limit} ${what}`, `This has ${count}.`);
  };
  const lengthOf = (values: readonly unknown[]): number => values.join('').length;
  let properties = 0;
  let enumValues = 0;
  let characters = lengthOf(Object.keys(root.$defs ?? {}));

  function visit(json: JsonSchema, outerDepth: number): void {
    const keys = Object.keys(json.properties ?? {});
    const values = (json.enum ?? []) as unknown[];
    const depth = outerDepth + Number(json.type === 'object');
    properties += keys.length;
    enumValues += values.length;
    characters += lengthOf([...keys, ...values, json.const]);
    checkLimit(depth, 10, 'levels of objects');
    if (values.length > 250) checkLimit(lengthOf(values), 15_000, 'characters in an enum of over 250 values');
    mapSubschemas({ ...json, $defs: undefined }, (part) => visit(part, depth));
  }

  for (const json of [root, ...Object.values((root.$defs ?? {}) as Record<string, JsonSchema>)]) visit(json, 0);
  checkLimit(properties, 5000, 'properties');
  checkLimit(enumValues, 1000, 'enum values');
  checkLimit(characters, 120_000, 'characters in names, enums and constants');
  return root;
}
