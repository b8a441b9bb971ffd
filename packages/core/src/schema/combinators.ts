import type { Class } from '../base/objects';
import type { ErrorContext } from '../errors/catalogue';
import type { BaseSchema, Coercing, CoreConfig } from './base';
import type { CoreSchema } from './core-schema';

export interface NullableSchema extends BaseSchema {
  readonly type: 'nullable';
  readonly schema: CoreSchema;
}

/** A value that may be absent. As a field or a tuple's item it is not required, and is left out of dumps. */
export interface OptionalSchema extends BaseSchema {
  readonly type: 'optional';
  readonly schema: CoreSchema;
  /** Passes `undefined` to the inner schema, also for a missing field that has no default. It may then be rejected. */
  readonly validatesAbsent?: boolean | undefined;
  /** In a form, a blank input that the inner schema rejects is `null` instead of absent. */
  readonly blankIsNull?: boolean | undefined;
}

export interface UnionSchema extends BaseSchema {
  readonly type: 'union';
  readonly choices: readonly CoreSchema[];
  /**
   * `'smart'`, the default, picks the member that matches the most fields, then the one that needs the least coercion,
   * then the first. `'leftToRight'` picks the first member that accepts the input.
   */
  readonly mode?: 'smart' | 'leftToRight';
}

/** A union that reads a tag to pick its member, and tries no other. */
export interface TaggedUnionSchema extends BaseSchema {
  readonly type: 'tagged-union';
  readonly choices: readonly CoreSchema[];
  /**
   * The name of a literal field that all members have, or a function that returns a member's `tag`. The function
   * receives raw input during validation, and validated values during dumps.
   */
  readonly discriminator: string | ((input: never) => unknown);
}

/** JSON text that holds a value of `schema`. It dumps as that value, and as text again under `roundTrip`. */
export interface JsonTextSchema extends BaseSchema {
  readonly type: 'json';
  readonly schema: CoreSchema;
}

/** A value of `schema`, held in a `Secret`. */
export interface SecretSchema extends BaseSchema {
  readonly type: 'secret';
  readonly schema: CoreSchema;
}

/** A schema that is resolved on first use. All references to model classes are lazy schemas. */
export interface LazySchema extends BaseSchema {
  readonly type: 'lazy';
  /** Must return the same object each time. */
  readonly resolve: () => CoreSchema;
  readonly name?: string;
  /** The model class that the schema describes. */
  readonly class?: Class;
  /** If set, the schema does not depend on its parent's configuration, so it is built once and shared. */
  readonly config?: CoreConfig;
}

/** A schema with named definitions that `definition-ref` schemas refer to. This expresses recursion as plain data. */
export interface DefinitionsSchema extends BaseSchema {
  readonly type: 'definitions';
  readonly schema: CoreSchema;
  readonly definitions: Readonly<Record<string, CoreSchema>>;
}

export interface DefinitionRefSchema extends BaseSchema {
  readonly type: 'definition-ref';
  readonly name: string;
}

/** Passes the result of each step to the next. It is dumped like its last step. */
export interface ChainSchema extends BaseSchema {
  readonly type: 'chain';
  readonly steps: readonly CoreSchema[];
  /** The last step reads a field value, which the others decode from a wire form. `fromValues` skips those. */
  readonly decodes?: boolean;
}

/** One schema for lax mode and one for strict. It dumps as the strict one. */
export interface LaxOrStrictSchema extends Coercing {
  readonly type: 'lax-or-strict';
  readonly laxSchema: CoreSchema;
  readonly strictSchema: CoreSchema;
}

/** One schema for input from JSON or strings and one for objects. It dumps as the one for objects. */
export interface JsonOrObjectSchema extends BaseSchema {
  readonly type: 'json-or-object';
  readonly jsonSchema: CoreSchema;
  readonly objectSchema: CoreSchema;
}

/** Replaces all errors of a schema by one. A code that is not in the catalogue needs a `message`. */
export interface CustomErrorSchema extends BaseSchema {
  readonly type: 'custom-error';
  readonly schema: CoreSchema;
  readonly errorType: string;
  readonly message?: string;
  readonly ctx?: ErrorContext;
}
