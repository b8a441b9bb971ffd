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
}

export interface UnionSchema extends BaseSchema {
  readonly type: 'union';
  readonly choices: readonly CoreSchema[];
  /**
   * `'smart'`, the default, takes the member that finds the most fields, then the one that converts least, then
   * the first. `'leftToRight'` takes the first that accepts the input.
   */
  readonly mode?: 'smart' | 'leftToRight';
}

/** A union that reads a tag to pick its member, and tries no other. */
export interface TaggedUnionSchema extends BaseSchema {
  readonly type: 'tagged-union';
  readonly choices: readonly CoreSchema[];
  /**
   * The name of a literal field of all members, or a function that gives the `tag` of a member. The function is
   * handed raw input in validation, and validated values in dumps.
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

/** A schema that is only made when it is needed. Every model class is referred to by one. */
export interface LazySchema extends BaseSchema {
  readonly type: 'lazy';
  /** Must give the same object each time. */
  readonly resolve: () => CoreSchema;
  readonly name?: string;
  /** The model class that the schema describes. */
  readonly class?: Class;
  /** With a configuration of its own, the schema means the same everywhere and is built once for all its users. */
  readonly config?: CoreConfig;
}

/** A schema together with named schemas that it, and they, may refer to. This is recursion in plain data. */
export interface DefinitionsSchema extends BaseSchema {
  readonly type: 'definitions';
  readonly schema: CoreSchema;
  readonly definitions: Readonly<Record<string, CoreSchema>>;
}

export interface DefinitionRefSchema extends BaseSchema {
  readonly type: 'definition-ref';
  readonly name: string;
}

/** Hands the result of each step to the next. It dumps as its last step. */
export interface ChainSchema extends BaseSchema {
  readonly type: 'chain';
  readonly steps: readonly CoreSchema[];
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
