import type { BaseSchema, Coercing } from './base';
import type { CoreSchema } from './core-schema';

/** Limits on the number of members. */
export interface Sized {
  readonly minLength?: number;
  readonly maxLength?: number;
  /** Stop at the first invalid member. */
  readonly failFast?: boolean;
}

export interface ArraySchema extends Coercing, Sized {
  readonly type: 'array';
  /** The default is any. */
  readonly items?: CoreSchema;
  /** Reject an item that equals an earlier one by value. */
  readonly uniqueItems?: boolean;
  /** In a form, a query or a variable, the items are also read from one text that this divides, as in `?ids=1,2`. */
  readonly separator?: string;
}

/** An array with a schema per position. Optional items may be absent. */
export interface TupleSchema extends Coercing, Sized {
  readonly type: 'tuple';
  readonly items: readonly CoreSchema[];
  /** The schema of any further items. */
  readonly rest?: CoreSchema;
  /** The items are a call's arguments, which have error codes of their own. */
  readonly ofArguments?: boolean;
}

/** A `Set`. Items are deduplicated by value before the length limits apply. */
export interface SetSchema extends Coercing, Sized {
  readonly type: 'set';
  readonly items?: CoreSchema;
}

/** A plain object with arbitrary keys. Keys are always strings, so `keys` parses them even in strict mode. */
export interface RecordSchema extends Coercing, Sized {
  readonly type: 'record';
  readonly keys?: CoreSchema;
  readonly values?: CoreSchema;
}

/** A `Map`. Its JSON form is an object. */
export interface MapSchema extends Coercing, Sized {
  readonly type: 'map';
  readonly keys?: CoreSchema;
  readonly values?: CoreSchema;
}

/** An iterable whose items are validated lazily, during iteration. It can be iterated again if its source can. */
export interface IterableSchema extends BaseSchema, Omit<Sized, 'failFast'> {
  readonly type: 'iterable';
  readonly items?: CoreSchema;
}
