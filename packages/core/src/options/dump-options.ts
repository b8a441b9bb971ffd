import { anyRule, arrayRule, booleanRule, countRule, functionRule, objectRule, oneOf, type OptionRules } from './rules';
import { limitRules } from './settings';

/**
 * The value of `include` or `exclude`: a list of names or indexes, or an object that selects whole members with `true`
 * and parts of them with a nested selection. The key `__all__` matches every member, and a negative index counts from
 * the end.
 */
export type Selection =
  | readonly (string | number)[]
  | ReadonlySet<string | number>
  | { readonly [key: string | number]: boolean | Selection | undefined };

/** Options shared by all dump methods. */
export interface SerializeOptions {
  /** Only these fields, keys or indexes. */
  readonly include?: Selection;
  readonly exclude?: Selection;
  /** Also dump the fields that belong to one of these groups. Fields without `groups` are always dumped. */
  readonly groups?: readonly string[];
  /** Write serialization aliases instead of field names. The default is each model's `serializeByAlias`. */
  readonly byAlias?: boolean;
  readonly excludeUnset?: boolean;
  readonly excludeDefaults?: boolean;
  /** Leave out fields that hold `null`. */
  readonly excludeNone?: boolean;
  readonly excludeComputedFields?: boolean;
  /** Write a dump that the type reads back as an equal value, or throw a `SerializationError` if there is none. */
  readonly roundTrip?: boolean;
  /** Set this to `false` to skip validating a `roundTrip` dump and comparing the result with the value. */
  readonly checkRoundTrip?: boolean;
  /** Write the values of secrets instead of masking them. Use it only to store a model. */
  readonly revealSecrets?: boolean;
  /** Dump each model with the fields of its runtime class instead of the declared class. */
  readonly serializeAsAny?: boolean;
  /** Passed to serializers as `info.context`. */
  readonly context?: unknown;
  /** Converts a value of an unknown class. */
  readonly fallback?: (value: unknown) => unknown;
  /**
   * How to report a value that does not match its declared type. The default, `'warn'`, logs once and dumps the value
   * by its runtime type.
   */
  readonly warnings?: 'none' | 'warn' | 'error';
  readonly maxDepth?: number;
}

/** Options of a dump to objects. */
export interface DumpOptions extends SerializeOptions {
  /** `'json'` returns only JSON-compatible values. The default, `'object'`, keeps dates, sets, maps and bytes. */
  readonly mode?: 'object' | 'json';
}

/** Options of a dump to JSON text. */
export interface DumpJsonOptions extends SerializeOptions {
  /** Spaces per level. */
  readonly indent?: number;
}

const serializeRules: OptionRules<SerializeOptions> = {
  include: objectRule,
  exclude: objectRule,
  groups: arrayRule,
  byAlias: booleanRule,
  excludeUnset: booleanRule,
  excludeDefaults: booleanRule,
  excludeNone: booleanRule,
  excludeComputedFields: booleanRule,
  roundTrip: booleanRule,
  checkRoundTrip: booleanRule,
  revealSecrets: booleanRule,
  serializeAsAny: booleanRule,
  context: anyRule,
  fallback: functionRule,
  warnings: oneOf('none', 'warn', 'error'),
  maxDepth: limitRules.maxDepth,
};

export const dumpRules: OptionRules<DumpOptions> = { ...serializeRules, mode: oneOf('object', 'json') };
export const dumpJsonRules: OptionRules<DumpJsonOptions> = { ...serializeRules, indent: countRule };
