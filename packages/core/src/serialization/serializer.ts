import { writeJson } from '../json/writer';
import type { LiteralValue } from '../schema/scalars';
import type { Filter } from './filter';
import type { SerializationState } from './state';

export type Dump = (value: unknown, state: SerializationState, filter?: Filter) => unknown;
export type Write = (value: unknown, state: SerializationState, filter?: Filter) => string;

// How well a value matches a serializer's type. A union dumps with its best-matching member.
export const NO_FIT = 0;
/** The value may be a validator function's result, but a dump by the declared type could leave parts of it out. */
export const BARELY_FITS = 1;
export const MAY_FIT = 2;
export const FITS = 3;
export const FITS_EXACTLY = 4;

/** Returns how well a value matches, inspecting at most `levels` nested containers. */
export type Fit = (value: unknown, levels: number) => number;

/** The scalars whose JSON text is known from their type alone. `'date'` is a `Date` that is written as ISO 8601 text. */
export type ScalarType = 'string' | 'boolean' | 'number' | 'integer' | 'bigint' | 'null' | 'date';

/**
 * What a serializer is made of. The compiler generates code from this description, and a serializer without one is
 * always interpreted.
 */
export type SerializerParts =
  | { readonly form: 'scalar'; readonly type: ScalarType }
  | { readonly form: 'choice'; readonly values: readonly LiteralValue[] }
  /** Returns `empty` as it is, and passes any other value to `inner`. */
  | { readonly form: 'or-empty'; readonly empty: null | undefined; readonly inner: Serializer }
  /** Passes the values that fit `inner` to it. */
  | { readonly form: 'lenient'; readonly inner: Serializer }
  | { readonly form: 'reference'; readonly target: () => Serializer }
  | { readonly form: 'array'; readonly items: Serializer }
  | { readonly form: 'record'; readonly values: Serializer }
  | { readonly form: 'union'; readonly memberFor: (value: unknown) => Serializer }
  /** Its other members have types from a later layer. `OutputParts` declares them. */
  | { readonly form: 'fields' };

/** The runnable form of a schema for dumps. */
export class Serializer {
  /** Returns plain values. It is `interpret`, unless the compiler has put an equivalent function here. */
  dump: Dump;
  /** Returns JSON text, which the compiler can write without a dump in between. It needs `state.allowsFastPath`. */
  write: Write = (value, state, filter) => writeJson(this.dump(value, state, filter));

  /** The type of scalar that it returns unchanged, if any. `dumpValue` tests for that without a call. */
  readonly keeps: ScalarType | undefined;

  constructor(
    readonly interpret: Dump,
    readonly fit: Fit,
    readonly parts?: SerializerParts,
  ) {
    this.dump = interpret;
    this.keeps = parts?.form === 'scalar' ? parts.type : parts?.form === 'or-empty' ? parts.inner.keeps : undefined;
  }
}

/** Calls `serializer.dump`, except for the most common scalars, where the call would take longer than the work. */
export function dumpValue(serializer: Serializer, value: unknown, state: SerializationState, filter?: Filter): unknown {
  const { keeps } = serializer;
  const isKept =
    typeof value === 'string'
      ? keeps === 'string'
      : typeof value === 'number'
        ? (keeps === 'integer' && Number.isInteger(value)) || (keeps === 'number' && Number.isFinite(value))
        : typeof value === 'boolean' && keeps === 'boolean';
  return isKept ? value : serializer.dump(value, state, filter);
}

/** The fit of a container, which is that of its worst-fitting member. */
export function fitOfAll(members: Iterable<unknown>, serializer: Serializer, levels: number): number {
  let worst = FITS_EXACTLY;
  if (levels === 0) return worst;
  for (const member of members) {
    worst = Math.min(worst, serializer.fit(member, levels - 1));
    if (worst === NO_FIT) break;
  }
  return worst;
}
