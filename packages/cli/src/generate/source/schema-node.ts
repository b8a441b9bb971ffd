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

export interface Place {
  readonly document: SchemaDocument;
  readonly pointer: string;
}

/** An object or a list in a document that is not a schema, such as an operation or its parameters. */
export interface Part extends Place {
  readonly value: Readonly<Record<string, unknown>>;
}

/** A keyword that cannot be converted, or that has no effect. */
export interface Problem {
  /** The schema that has the keyword. */
  readonly node: SchemaNode;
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
  /** Set on binary content in a multipart body. */
  isUpload?: boolean;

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
  readonly keyword: '$ref' | '$dynamicRef' | '$recursiveRef';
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
  /** The schema for each tag. On a parent schema, `linkSubtypes` adds the children that are selected by their names. */
  readonly mapping: Map<string, SchemaNode>;
  /** Whether OpenAPI 3.2's `defaultMapping` allows values with another tag or with none. */
  readonly hasDefault: boolean;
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
  /** Whether a discriminator selects this schema. It then has its own class, even if it adds nothing to its base. */
  isSubtype?: boolean;
  /** Set on a copy that was adapted to one use, such as requests. The suffix is added to the name of the original. */
  readonly variantSuffix?: string;
  /** How the value is sent, if it is a parameter. `separator` stands between the items of a list. */
  readonly parameter?: { readonly isHeader: boolean; readonly isJson: boolean; readonly separator: string | undefined };
  /** Whether keywords were removed that may have described further keys of an object. */
  isLoosened?: boolean;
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

/** The key of a schema that is listed among definitions or components, or at the top of a file. */
export function definitionName({ pointer }: SchemaNode): string | undefined {
  const path = splitPointer(pointer);
  return path.length === 1 || ['$defs', 'definitions', 'schemas'].includes(path.at(-2)!) ? path.at(-1) : undefined;
}

export const locationOf = ({ document, pointer }: Place): string => `${document.name}#${pointer}`;

export const problemAt = (node: SchemaNode, keyword: string, reason: string): Problem => ({
  node,
  document: node.document,
  pointer: appendPointer(node.pointer, keyword),
  keyword,
  reason,
});
