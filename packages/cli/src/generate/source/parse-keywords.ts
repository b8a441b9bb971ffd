import { isRecord } from '#shared';
import { isValidPattern, withJavaScriptAnchors } from './patterns';
import type { JsonObject } from './read-document';
import { JSON_TYPES, type JsonType, type Keywords, problemAt, type SchemaNode } from './schema-node';

/** Parses the subschema at a path below the current schema. */
export type ParseChild = (value: unknown, ...path: (string | number)[]) => SchemaNode;

/** Thrown by a reader. The message says what is wrong with the keyword's value. */
class InvalidKeyword extends Error {}

type WrittenKeyword = Exclude<keyof Keywords, 'contentFormat' | 'isUpload'>;
type Reader = (value: unknown, child: ParseChild) => unknown;

function expect<Value>(test: (value: unknown) => value is Value, expected: string): (value: unknown) => Value {
  return (value) => {
    if (test(value)) return value;
    throw new InvalidKeyword(`it must be ${expected}`);
  };
}

export const isSchema = (value: unknown): value is JsonObject | boolean =>
  typeof value === 'boolean' || isRecord(value);
const isString = (value: unknown): value is string => typeof value === 'string';
const isNumeric = (value: unknown): value is number | bigint => typeof value === 'bigint' || Number.isFinite(value);

const string = expect(isString, 'a string');
const boolean = expect((value) => typeof value === 'boolean', 'true or false');
const numeric = expect(isNumeric, 'a number');
const array = expect((value): value is unknown[] => Array.isArray(value), 'an array');
const object = expect(isRecord, 'an object');
const strings = expect(
  (value): value is string[] => Array.isArray(value) && value.every(isString),
  'an array of strings',
);
const positive = expect((value): value is number | bigint => isNumeric(value) && value > 0, 'a positive number');
const wholeNumber = expect(
  (value): value is number | bigint => isNumeric(value) && value >= 0 && Number.isInteger(Number(value)),
  'an integer that is not negative',
);
// No string, array or object is as long as the largest safe integer, so larger counts have the same effect.
const count: Reader = (value) => Math.min(Number(wholeNumber(value)), Number.MAX_SAFE_INTEGER);

const schema: Reader = (value, child) => child(expect(isSchema, 'a schema')(value));

const schemaList: Reader = (value, child) =>
  expect(
    (list): list is unknown[] => Array.isArray(list) && list.every(isSchema),
    'an array of schemas',
  )(value).map((item, index) => child(item, index));

function schemaMap(value: unknown, child: ParseChild): Map<string, SchemaNode> {
  const entries = Object.entries(object(value));
  return new Map(entries.map(([key, item]) => [key, child(item, key)]));
}

function pattern(value: unknown): string {
  const source = withJavaScriptAnchors(string(value));
  if (isValidPattern(source)) return source;
  throw new InvalidKeyword(`${JSON.stringify(value)} is not a JavaScript regular expression`);
}

function types(value: unknown): JsonType[] {
  return [value].flat().map((name) => {
    const type = JSON_TYPES.find((known) => known === name);
    if (type !== undefined) return type;
    const problem = name === null ? 'the type "null" must be in quotes' : `it must be one of ${JSON_TYPES.join(', ')}`;
    throw new InvalidKeyword(problem);
  });
}

const READERS: Record<WrittenKeyword, Reader> = {
  type: types,
  nullable: boolean,
  enum: array,
  format: string,
  minimum: numeric,
  maximum: numeric,
  exclusiveMinimum: numeric,
  exclusiveMaximum: numeric,
  multipleOf: positive,
  minLength: count,
  maxLength: count,
  pattern,
  contentSchema: schema,
  prefixItems: schemaList,
  items: schema,
  minItems: count,
  maxItems: count,
  uniqueItems: boolean,
  contains: schema,
  minContains: count,
  maxContains: count,
  unevaluatedItems: schema,
  properties: schemaMap,
  patternProperties(value, child) {
    const patterns = Object.keys(object(value)).map(pattern);
    if (new Set(patterns).size < patterns.length) throw new InvalidKeyword('it has one pattern in two spellings');
    return new Map([...schemaMap(value, child).values()].map((node, index) => [patterns[index], node]));
  },
  additionalProperties: schema,
  required: strings,
  minProperties: count,
  maxProperties: count,
  propertyNames: schema,
  dependentRequired: (value) => new Map(Object.entries(object(value)).map(([key, list]) => [key, strings(list)])),
  dependentSchemas: schemaMap,
  unevaluatedProperties: schema,
  allOf: schemaList,
  anyOf: schemaList,
  oneOf: schemaList,
  not: schema,
  if: schema,
  then: schema,
  else: schema,
};

/** Whether two JSON values are equal. The order of keys does not matter. */
export function jsonEquals(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return left === right;
  const entries = Object.entries(left);
  return (
    Array.isArray(left) === Array.isArray(right) &&
    entries.length === Object.keys(right).length &&
    entries.every(([key, item]) => Object.hasOwn(right, key) && jsonEquals(item, Reflect.get(right, key)))
  );
}

/** The format that draft 7's `contentMediaType` and `contentEncoding` amount to, if they can be checked. */
function contentFormatOf({ contentMediaType, contentEncoding }: JsonObject): string | undefined {
  const isJson = contentMediaType === 'application/json';
  if (contentEncoding === 'base64') return isJson ? 'base64-json' : 'byte';
  return isJson && contentEncoding === undefined ? 'json' : undefined;
}

/** Whether `properties` is a reference. No specification allows that, but tools that bundle files resolve it. */
export const hasReferencedProperties = (raw: JsonObject): raw is { properties: { $ref: string } } =>
  isRecord(raw.properties) && typeof raw.properties.$ref === 'string' && Object.keys(raw.properties).length === 1;

/** Translates one keyword as it is written into its draft 2020-12 equivalents, which may be none or several. */
function modernize(name: string, value: unknown, { raw, dialect }: SchemaNode): [WrittenKeyword, unknown][] {
  switch (name) {
    case 'type':
      if (!dialect.isSwagger || value !== 'file') return [[name, value]];
      return [
        [name, 'string'],
        ['format', 'binary'],
      ];
    case 'x-nullable':
      return dialect.isSwagger ? [['nullable', value]] : [];
    case 'properties':
      return hasReferencedProperties(raw) ? [] : [[name, value]];
    case 'required':
      // A parameter of Swagger 2.0 is its own schema, and there the keyword is about the parameter.
      return dialect.isSwagger && typeof raw.in === 'string' ? [] : [[name, value]];
    case 'const':
      return [['enum', Array.isArray(raw.enum) ? raw.enum.filter((item) => jsonEquals(item, value)) : [value]]];
    case 'enum':
      return 'const' in raw && Array.isArray(value) ? [] : [[name, value]];
    case 'items':
      return [[Array.isArray(value) ? 'prefixItems' : name, value]];
    case 'additionalItems':
      return Array.isArray(raw.items) ? [['items', value]] : [];
    case 'minimum':
      return [[raw.exclusiveMinimum === true ? 'exclusiveMinimum' : name, value]];
    case 'maximum':
      return [[raw.exclusiveMaximum === true ? 'exclusiveMaximum' : name, value]];
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      return typeof value === 'boolean' ? [] : [[name, value]];
    case 'contentSchema':
      return raw.contentMediaType === 'application/json' && !('contentEncoding' in raw) ? [[name, value]] : [];
    case 'dependencies': {
      const entries = Object.entries(object(value));
      const [lists, schemas] = [true, false].map((isList) =>
        entries.filter(([, item]) => Array.isArray(item) === isList),
      );
      if ('dependentRequired' in raw || 'dependentSchemas' in raw)
        throw new InvalidKeyword('it cannot be combined with dependentRequired or dependentSchemas');
      return [
        ['dependentRequired', Object.fromEntries(lists!)],
        ['dependentSchemas', Object.fromEntries(schemas!)],
      ];
    }
    default:
      return Object.hasOwn(READERS, name) ? [[name as WrittenKeyword, value]] : [];
  }
}

function reasonToIgnore({ raw, dialect }: SchemaNode, name: string): string | undefined {
  if (dialect.foreignKeywords.includes(name)) return `${dialect.name} does not have this keyword`;
  // `nullable` next to `$ref` is common, and its intent is clear.
  if (dialect.refHidesSiblings && '$ref' in raw && !['nullable', 'x-nullable'].includes(name))
    return `${dialect.name} ignores keywords next to $ref`;
  return undefined;
}

const simplify = (name: string): string => name.toLowerCase().replace(/[\s$_-]/g, '');
const SPELLINGS = new Map([...Object.keys(READERS), '$ref', 'const'].map((name) => [simplify(name), name]));

/** Fills in the keywords of a node, and records those that are invalid or have no effect. */
export function parseKeywords(node: SchemaNode, parseChild: ParseChild): void {
  const contentFormat = node.dialect.assertsContent && !('$ref' in node.raw) ? contentFormatOf(node.raw) : undefined;
  if (contentFormat !== undefined) node.keywords.contentFormat = contentFormat;
  for (const [name, written] of Object.entries(node.raw)) {
    const child: ParseChild = (value, ...path) => parseChild(value, name, ...path);
    const spelling = SPELLINGS.get(simplify(name)) ?? name;
    if (spelling !== name) node.ignored.push(problemAt(node, name, `the keyword is spelled "${spelling}"`));
    try {
      if (name === '$defs' || name === 'definitions')
        for (const definition of schemaMap(written, child).values()) node.definitions.push(definition);
      for (const [keyword, value] of modernize(name, written, node)) {
        const reason = reasonToIgnore(node, name);
        if (reason === undefined) Object.assign(node.keywords, { [keyword]: READERS[keyword](value, child) });
        else node.ignored.push(problemAt(node, name, reason));
      }
    } catch (error) {
      if (!(error instanceof InvalidKeyword)) throw error;
      node.unsupported.push(problemAt(node, name, error.message));
    }
  }
}
