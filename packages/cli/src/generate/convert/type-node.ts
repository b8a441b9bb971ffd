// The intermediate form between schemas and source text. Each node corresponds to one expression of the output.
import type { JsonType, Problem, SchemaNode } from '../source/schema-node';

/** The options of a builder, such as `{ minLength: 1 }`. Undefined values are not printed. */
export type Constraints = Readonly<Record<string, unknown>>;

export type LiteralValue = string | number | bigint | boolean | null;

export interface ScalarNode {
  readonly kind: 'scalar';
  /** The function to call, such as `t.int` or `format`. */
  readonly builder: string;
  /** An argument that precedes the constraints. */
  readonly argument?: string;
  readonly constraints: Constraints;
  readonly jsonType: JsonType;
  readonly valueType:
    'string' | 'number' | 'number | bigint' | 'boolean' | 'Date' | 'Uint8Array' | 'Temporal.Duration' | 'UploadedFile';
}

export interface FieldNode {
  /** The key in JSON. */
  readonly key: string;
  readonly type: TypeNode;
  readonly isRequired: boolean;
  /** The schemas that describe the property, from the base to the most specific, for defaults and documentation. */
  readonly schemas: readonly SchemaNode[];
  readonly unsupported: readonly Problem[];
  /** The JSON value that fills the field if it is absent. It is removed if it could make a dump invalid. */
  default?: unknown;
}

export interface ObjectShape {
  readonly fields: readonly FieldNode[];
  extra: 'ignore' | 'allow' | 'forbid';
  readonly extraValues: TypeNode | undefined;
}

export interface UnionNode {
  readonly kind: 'union';
  readonly members: readonly TypeNode[];
  /** Whether only one member may match, as in `oneOf`. */
  isExclusive: boolean;
  /** An OpenAPI `discriminator`: its key, and the tags that its mapping or the names of schemas give to each member. */
  readonly discriminator?: {
    readonly key: string;
    readonly tags: readonly (readonly string[])[];
    readonly hasMapping: boolean;
  };
  /** Set if a key selects the member. Without `tags`, each member has that key as a literal field. */
  selector?: { readonly key: string; readonly tags?: readonly (readonly string[])[] };
}

/** An argument of `withKeywords`: a type, plain JSON, or a list or an object of further arguments. */
export type Argument =
  | { readonly type: TypeNode }
  | { readonly json: unknown }
  | { readonly list: readonly Argument[] }
  | { readonly entries: KeywordSet };

export type KeywordSet = readonly (readonly [name: string, value: Argument])[];

export type TypeNode =
  | ScalarNode
  | UnionNode
  | { readonly kind: 'unknown' | 'never' }
  /** `names` are those that the document gives to the values. */
  | { readonly kind: 'literal'; readonly values: readonly LiteralValue[]; readonly names?: readonly string[] }
  | { readonly kind: 'nullable' | 'json'; readonly inner: TypeNode }
  | { readonly kind: 'array'; readonly items: TypeNode; readonly constraints: Constraints }
  | {
      readonly kind: 'tuple';
      readonly items: readonly TypeNode[];
      readonly requiredCount: number;
      readonly rest: TypeNode | undefined;
      readonly constraints: Constraints;
    }
  | { readonly kind: 'record'; readonly keys: TypeNode; readonly values: TypeNode; readonly constraints: Constraints }
  /** A `t.object`. It only appears inside keywords, where no class is needed because the value is discarded. */
  | ({ readonly kind: 'object' } & ObjectShape)
  | { readonly kind: 'keywords'; readonly inner: TypeNode; readonly keywords: readonly KeywordSet[] }
  | { readonly kind: 'reference'; readonly target: Declaration };

interface BaseDeclaration {
  /** The wanted name. The printer turns it into a unique identifier. */
  readonly name: string;
  readonly schemas: readonly SchemaNode[];
  readonly unsupported: Problem[];
  /** Whether the declaration gets its name only after all the others. */
  readonly isSecondary: boolean;
}

/** A constant and a type of the same name. */
export interface AliasDeclaration extends BaseDeclaration {
  readonly kind: 'alias';
  readonly isGivenName: boolean;
  type: TypeNode;
}

export interface ClassDeclaration extends BaseDeclaration {
  readonly kind: 'class';
  /** The definition that this class was made for, if it is not an inline schema. */
  readonly owner: AliasDeclaration | undefined;
  /** Includes the fields of all base schemas. */
  shape: ObjectShape;
  keywords: readonly KeywordSet[];
  /** The definitions that `allOf` or `$ref` combines into this one. The printer picks at most one to extend. */
  bases: readonly AliasDeclaration[];
  /** The schemas that a discriminator of this class or of a base selects in its place, by tag. */
  subtypes?: { readonly key: string; readonly byTag: readonly (readonly [tag: string, type: TypeNode])[] };
}

export type Declaration = AliasDeclaration | ClassDeclaration;

export const UNKNOWN: TypeNode = { kind: 'unknown' };
export const NEVER: TypeNode = { kind: 'never' };
export const NULL: TypeNode = { kind: 'literal', values: [null] };

export function nullable(inner: TypeNode): TypeNode {
  if (inner.kind === 'never') return NULL;
  return inner.kind === 'unknown' || inner.kind === 'nullable' || inner === NULL ? inner : { kind: 'nullable', inner };
}

export function withKeywords(inner: TypeNode, sets: readonly KeywordSet[]): TypeNode {
  const keywords = sets.filter((set) => set.length > 0);
  if (keywords.length === 0 || inner.kind === 'never') return inner;
  return inner.kind === 'keywords'
    ? { ...inner, keywords: [...inner.keywords, ...keywords] }
    : { kind: 'keywords', inner, keywords };
}

/** Builds a union, and simplifies it where that does not change which values it accepts. */
export function union(given: readonly TypeNode[], isExclusive: boolean): TypeNode {
  const members = given
    .flatMap((member) =>
      member.kind === 'union' && !member.isExclusive && !member.discriminator && !isExclusive
        ? member.members
        : [member],
    )
    .filter((member) => member.kind !== 'never');
  if (members.length <= 1) return members[0] ?? NEVER;
  if (!isExclusive && members.some((member) => member.kind === 'unknown')) return UNKNOWN;
  if (!members.every((member) => member.kind === 'literal')) return { kind: 'union', members, isExclusive };
  const values = members.flatMap((member) => member.values);
  const accepted = isExclusive
    ? values.filter((value) => values.indexOf(value) === values.lastIndexOf(value))
    : [...new Set(values)];
  return accepted.length === 0 ? NEVER : { kind: 'literal', values: accepted };
}
