import { JSON_TYPES, type JsonType, type Problem, type SchemaNode } from '../source/schema-node';
import type { ObjectShape, TypeNode } from './type-node';

export interface ConvertOptions {
  /** Accept exactly what the schema accepts, instead of converting input as Pydantic does. */
  readonly strict: boolean;
  /** Let every unbounded integer be a `number` or a `bigint`. */
  readonly bigint: boolean;
  /** When `format` is a rule. With `auto`, that depends on the dialect and on whether the schema has a `type`. */
  readonly formats: 'auto' | 'always' | 'never';
  /** With `text`, a date-time stays a string. */
  readonly dates?: 'date' | 'text';
  /** With `omit`, a field with a default is optional, and is not filled in. */
  readonly defaults?: 'fill' | 'omit';
  /** What every class does with the keys that its schema does not describe. */
  readonly extra?: ObjectShape['extra'];
}

/** Where a type is used. */
export interface Usage {
  /** The name for a class that is declared here. */
  readonly name: string;
  /** The types that the value can have here. Others are rejected before this type sees them. */
  readonly within: readonly JsonType[];
  /** Whether the type is inside a keyword such as `not`, where only its verdict counts. */
  readonly isInKeyword: boolean;
  /** Set for the members of a union whose schema has further `anyOf` or `oneOf` keywords. */
  readonly hasUnionAbove?: boolean;
}

/** What the converters of single JSON types need from the main converter. */
export interface Context {
  readonly options: ConvertOptions;
  /** Converts the schemas that apply together to one value. */
  convert(schemas: readonly SchemaNode[], usage: Usage): TypeNode;
  noteUnsupported(problem: Problem): void;
  noteIgnored(problem: Problem): void;
  noteUncheckedFormat(name: string, node: SchemaNode): void;
}

/** The usage of a property or an item. */
export const childUsage = (parent: Usage, suffix: string): Usage => ({
  name: `${parent.name} ${suffix}`,
  within: JSON_TYPES,
  isInKeyword: parent.isInKeyword,
});
