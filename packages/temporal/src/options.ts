import type { Temporal } from 'temporal-polyfill';

/** The constraints of a time of day or a duration. A bound is a value of the type, or its ISO 8601 text. */
export interface TemporalOptions<Bound> {
  readonly gt?: Bound | string;
  readonly ge?: Bound | string;
  readonly lt?: Bound | string;
  readonly le?: Bound | string;
  /** Accept only Temporal values of this type. JSON input must use the form that a dump writes. */
  readonly strict?: boolean;
}

/** The constraints of a date, with or without a time. `past` and `future` treat a value with no offset as UTC. */
export interface MomentOptions<Bound> extends TemporalOptions<Bound> {
  readonly past?: boolean;
  readonly future?: boolean;
}

/** The options of `duration()`. */
export interface DurationOptions extends TemporalOptions<Temporal.Duration> {
  /** Set to `false` to keep the units as written. By default `PT90M` becomes `PT1H30M`, and `PT24H` becomes `P1D`. */
  readonly balance?: boolean;
}
