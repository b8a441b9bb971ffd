import type { Dialect } from './dialect';

export const JSON_TYPES = ['object', 'array', 'string', 'integer', 'number', 'boolean', 'null'] as const;
export type JsonType = (typeof JSON_TYPES)[number];

export type Numeric = number | bigint;

export interface SchemaDocument {
  /** The path for messages, relative to the working directory. */
  readonly name: string;
  /** The path for generated comments, relative to the main document, so that the output is the same everywhere. */
  readonly label: string;
  readonly url: string;
  readonly content: unknown;
  readonly dialect: Dialect;
  /** The schemas that have been parsed, by JSON pointer. */
  readonly nodes: Map<string, SchemaNode>;
}

/** A keyword that cannot be converted, or that has no effect. */
export interface Problem {
  readonly document: SchemaDocument;
  /** The JSON pointer of the keyword. */
  readonly pointer: string;
  readonly keyword: string;
  readonly reason: string;
}

/** The validation keywords of a schema, in their draft 2020-12 form whatever the dialect. */
export interface Keywords {
  type?: readonly JsonType[];
  nullable?: boolean;
  /** Also holds `const`. */
  enum?: readonly unknown[];
  format?: string;

  minimum?: Numeric;
  maximum?: Numeric;
  exclusiveMinimum?: Numeric;
  exclusiveMaximum?: Numeric;
  multipleOf?: Numeric;

  minLength?: number;
  maxLength?: number;
  pattern?: string;
  /** The format that stands for `contentMediaType` and `contentEncoding`, in the dialect where they are rules. */
  contentFormat?: string;
  /** Only set if `contentMediaType` is JSON. */
  contentSchema?: SchemaNode;

  prefixItems?: readonly SchemaNode[];
  items?: SchemaNode;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  contains?: SchemaNode;
  minContains?: number;
  maxContains?: number;
  unevaluatedItems?: SchemaNode;

  properties?: ReadonlyMap<string, SchemaNode>;
  patternProperties?: ReadonlyMap<string, SchemaNode>;
  additionalProperties?: SchemaNode;
  required?: readonly string[];
  minProperties?: number;
  maxProperties?: number;
  propertyNames?: SchemaNode;
  dependentRequired?: ReadonlyMap<string, readonly string[]>;
  dependentSchemas?: ReadonlyMap<string, SchemaNode>;
  unevaluatedProperties?: SchemaNode;

  allOf?: readonly SchemaNode[];
  anyOf?: readonly SchemaNode[];
  oneOf?: readonly SchemaNode[];
  not?: SchemaNode;
  if?: SchemaNode;
  then?: SchemaNode;
  else?: SchemaNode;
}

export interface Reference {
  readonly keyword: '$ref' | '$dynamicRef';
  readonly target: SchemaNode;
  /**
   * Set where a member of a union refers back to the union to inherit its properties, as is common in OpenAPI.
   * Such a reference does not apply the `oneOf` or `anyOf` of its target, which would be an endless loop.
   */
  isToParentUnion: boolean;
}

/** OpenAPI's `discriminator`. */
export interface Discriminator {
  readonly propertyName: string;
  readonly mapping: Map<string, SchemaNode>;
}

/** One schema of a document. The schema `false` has an empty list of types. */
export interface SchemaNode {
  readonly id: number;
  readonly document: SchemaDocument;
  readonly pointer: string;
  /** The URI that references in this schema are relative to. */
  readonly baseUri: string;
  readonly dialect: Dialect;
  /** The schema as it is written, for annotations such as `description`. */
  readonly raw: Readonly<Record<string, unknown>>;
  readonly keywords: Keywords;
  /** The schemas in `$defs` and `definitions`. */
  readonly definitions: SchemaNode[];
  references: Reference[];
  discriminator?: Discriminator;
  /** Keywords that cannot be converted. They are missing from `keywords`. */
  readonly unsupported: Problem[];
  /** Keywords that have no effect in this dialect, although their author may think so. */
  readonly ignored: Problem[];
}

export const appendPointer = (pointer: string, key: string | number): string =>
  `${pointer}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;

export const splitPointer = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));

export const locationOf = ({ document, pointer }: SchemaNode | Problem): string => `${document.name}#${pointer}`;

export const problemAt = ({ document, pointer }: SchemaNode, keyword: string, reason: string): Problem => ({
  document,
  pointer: appendPointer(pointer, keyword),
  keyword,
  reason,
});
