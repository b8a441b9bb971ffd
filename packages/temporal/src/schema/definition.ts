import type { ErrorType } from 'modelith';
import type { CoreConfig } from 'modelith/core';
import type { Unit } from '../parsing/nanoseconds';

/** The settings that apply while one input is parsed. */
export interface ParseContext {
  /** Set if the model dumps this type as a number (`serJsonTemporal`). Numeric input is then read in the same unit. */
  readonly unit: Unit | undefined;
  readonly strict: boolean;
  /** Reports that the input needed a conversion, so that a union prefers a member that matches it exactly. */
  markCoerced(): void;
}

/**
 * The parts that differ between the Temporal types. `temporalType` turns a definition into a modelith type.
 * `fromText` and `fromNumber` reject input by throwing a `KnownError`.
 */
export interface TemporalDefinition<Value> {
  /** The name of the public function that creates the type, such as `date`. */
  readonly name: string;
  /** The `Symbol.toStringTag` of its values. Unlike `instanceof`, it works for native Temporal and every polyfill. */
  readonly tag: string;
  /** The tags of other classes that lax mode accepts. Such a value is converted through its ISO 8601 text. */
  readonly convertibleTags: readonly string[];
  /** The `format` in JSON Schema. */
  readonly format: string;
  /** Replaces `format` where formats are enforced, for the types that reject the offset that their format requires. */
  readonly pattern?: string;
  /** The names of boolean options that only this type has. */
  readonly booleanOptions?: readonly string[];
  readonly typeError: 'date_type' | 'datetime_type' | 'time_type' | 'time_delta_type';
  /** Supports the options `past` and `future`. Times of day and durations do not have it. */
  readonly currentTime?: {
    readonly nanoseconds: () => bigint;
    readonly pastError: ErrorType & `${string}_past`;
    readonly futureError: ErrorType & `${string}_future`;
  };
  fromText(text: string, context: ParseContext): Value;
  /** The number is passed as its source text, because a double could lose digits. */
  fromNumber(digits: string, context: ParseContext): Value;
  /** The value as a count, for comparisons and numeric dumps: since the epoch, since midnight, or a duration's length. */
  nanoseconds(value: Value): bigint;
  /** Formats a value for a JSON dump. Defaults to the value's own ISO 8601 text. */
  toText?(value: Value, roundTrip: boolean): string;
  /** Returns a reason if the value cannot be dumped as a number, or with `roundTrip` would read back changed. */
  whyNotNumeric?(value: Value, roundTrip: boolean): string | undefined;
  /** The unit of numeric dumps when `serJsonTemporal` is not set. */
  defaultUnit?(config: CoreConfig): Unit | undefined;
}

/** The ISO 8601 text of a `Date` or any Temporal value. Other calendars are converted to the ISO calendar. */
export function isoTextOf(value: unknown): string {
  // The cast is safe because callers have checked the value with `tagOf`.
  const known = value as { withCalendar?(calendar: string): typeof known; toJSON(): string | null };
  return (known.withCalendar?.('iso8601') ?? known).toJSON() ?? 'Invalid Date';
}
