import type { Class } from '../base/objects';
import type { BaseSchema, Coercing } from './base';

/** Limits on an ordered value. */
export interface Bounds<Value> {
  readonly gt?: Value;
  readonly ge?: Value;
  readonly lt?: Value;
  readonly le?: Value;
}

/** Limits on a number. */
export interface NumberBounds<Value> extends Bounds<Value> {
  readonly multipleOf?: Value;
}

/** Any value, returned as it is. Only its depth is checked. */
export interface AnySchema extends BaseSchema {
  readonly type: 'any';
}

export const ANY: AnySchema = { type: 'any' };

export interface NullSchema extends BaseSchema {
  readonly type: 'null';
}

export interface BooleanSchema extends Coercing {
  readonly type: 'boolean';
}

/** An integer that a number holds exactly. */
export interface IntSchema extends Coercing, NumberBounds<number> {
  readonly type: 'int';
}

/** An integer of any size. */
export interface BigintSchema extends Coercing, NumberBounds<bigint | number> {
  readonly type: 'bigint';
  /** `'string'` writes it as a string in JSON and JSON Schema, for readers that would round a number. */
  readonly json?: 'string';
}

export interface NumberSchema extends Coercing, NumberBounds<number> {
  readonly type: 'number';
  /** Accept NaN and the infinities. */
  readonly allowInfNan?: boolean;
}

export interface StringSchema extends Coercing {
  readonly type: 'string';
  /** In code points. */
  readonly minLength?: number;
  readonly maxLength?: number;
  /** Must match somewhere in the text, unless it is anchored. */
  readonly pattern?: RegExp | string;
  /** Further patterns that must all match, such as that of a field whose type already has one. */
  readonly extraPatterns?: readonly (RegExp | string)[];
  readonly stripWhitespace?: boolean;
  readonly toLower?: boolean;
  readonly toUpper?: boolean;
  readonly coerceNumbersToStr?: boolean;
}

/** What a literal type may be made of. */
export type LiteralValue = string | number | bigint | boolean | null;

export interface LiteralSchema extends BaseSchema {
  readonly type: 'literal';
  readonly values: readonly LiteralValue[];
}

/** Like a literal, but numeric values also accept numeric strings. A named enum becomes a JSON Schema definition. */
export interface EnumSchema extends Coercing {
  readonly type: 'enum';
  readonly values: readonly (string | number)[];
  readonly name?: string;
  /** Describes members in JSON Schema, by value. */
  readonly descriptions?: Readonly<Record<string, string | undefined>>;
}

interface Moment extends Coercing, Bounds<Date | string> {
  readonly past?: boolean;
  readonly future?: boolean;
}

/** An instant, held in a `Date`. Text with no offset is read as UTC. */
export interface DatetimeSchema extends Moment {
  readonly type: 'datetime';
}

/** A day, held as `YYYY-MM-DD`. Today is the day in UTC. */
export interface IsoDateSchema extends Moment {
  readonly type: 'iso-date';
}

/** A `Uint8Array`. Text is read in the encoding that `valJsonBytes` names. */
export interface BytesSchema extends Coercing {
  readonly type: 'bytes';
  /** The text form, for input and dumps alike. It overrides `valJsonBytes` and `serJsonBytes`. */
  readonly encoding?: 'utf8' | 'base64' | 'base64url' | 'hex';
  readonly minLength?: number;
  readonly maxLength?: number;
}

export interface ComplexSchema extends Coercing {
  readonly type: 'complex';
}

export interface EmailSchema extends Coercing {
  readonly type: 'email';
  readonly maxLength?: number;
}

/** A UUID, held in lower case with hyphens. */
export interface UuidSchema extends Coercing {
  readonly type: 'uuid';
  readonly version?: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
}

/** A URL, held as canonical text. */
export interface UrlSchema extends Coercing {
  readonly type: 'url' | 'multi-host-url';
  readonly schemes?: readonly string[];
  readonly maxLength?: number;
  readonly hostRequired?: boolean;
  /** Keep `https://example.com` as it is, with no slash added. */
  readonly preserveEmptyPath?: boolean;
}

export interface IpSchema extends Coercing {
  readonly type: 'ip';
  readonly version: 4 | 6;
}

export interface IsInstanceSchema extends BaseSchema {
  readonly type: 'is-instance';
  readonly class: Class<unknown>;
}

export interface IsSubclassSchema extends BaseSchema {
  readonly type: 'is-subclass';
  readonly class: Class<unknown>;
}

export interface CallableSchema extends BaseSchema {
  readonly type: 'callable';
}

/** The schemas that contain no other schema and call no user code. */
export type ScalarSchema =
  | AnySchema
  | NullSchema
  | BooleanSchema
  | IntSchema
  | BigintSchema
  | NumberSchema
  | StringSchema
  | LiteralSchema
  | EnumSchema
  | DatetimeSchema
  | IsoDateSchema
  | BytesSchema
  | ComplexSchema
  | EmailSchema
  | UuidSchema
  | UrlSchema
  | IpSchema
  | IsInstanceSchema
  | IsSubclassSchema
  | CallableSchema;
