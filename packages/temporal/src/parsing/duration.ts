// Parses durations in ISO 8601 form (`P1DT2H`), and as Python (`1 day, 2:00:00`), PostgreSQL (`1 year 2 mons`) and Go
// (`1h30m0s`) print them.
import { DAY, HOUR, MINUTE, SECOND, toNanoseconds } from './nanoseconds';

/** The units that have a fixed length, largest first, each with that length in nanoseconds. */
export const UNIT_LENGTHS = {
  weeks: 7n * DAY,
  days: DAY,
  hours: HOUR,
  minutes: MINUTE,
  seconds: SECOND,
  milliseconds: 1_000_000n,
  microseconds: 1000n,
  nanoseconds: 1n,
} as const;

export type FixedUnit = keyof typeof UNIT_LENGTHS;

export const FIXED_UNITS = Object.keys(UNIT_LENGTHS) as FixedUnit[];

/** A duration in the units in which it was written. No amount is negative: `negative` is the sign of the whole. */
export interface ParsedDuration {
  readonly negative: boolean;
  readonly years: number;
  readonly months: number;
  /** The amount written for each unit, in nanoseconds, so that `1.5` hours is exact. */
  readonly amounts: Readonly<Partial<Record<FixedUnit, bigint>>>;
}

/** The number written for each unit, as the named groups of the patterns below capture it. */
type Counts = Partial<Record<FixedUnit | 'years' | 'months', string>>;

/** An optional number followed by a suffix, captured under the name of its unit. */
const part = (unit: keyof Counts, suffix: string, number = String.raw`\d+(?:[.,]\d+)?`): string =>
  `(?:(?<${unit}>${number})${suffix})?`;

const ISO_DATE = part('years', 'Y') + part('months', 'M') + part('weeks', 'W') + part('days', 'D');
const ISO_TIME = part('hours', 'H') + part('minutes', 'M') + part('seconds', 'S');
const ISO = new RegExp(String.raw`^[+-]?P(?=T?\d)${ISO_DATE}(?:T${ISO_TIME})?$`, 'i');

const CLOCK = String.raw`(?<hours>\d+):(?<minutes>[0-5]\d)(?::(?<seconds>[0-5]\d(?:[.,]\d+)?))?`;
const PYTHON = new RegExp(String.raw`^[+-]?(?=\d)(?:(?<days>\d+) ?(?<word>d|days?),? ?)?(?:${CLOCK})?$`, 'i');

/** Each part has a sign of its own. The clock always has seconds, and its hours can exceed a day. */
const POSTGRES = new RegExp(
  String.raw`^(?=.* (?:year|mon|day))` +
    part('years', ' years?(?: |$)', String.raw`[+-]?\d+`) +
    part('months', ' mons?(?: |$)', String.raw`[+-]?\d+`) +
    part('days', ' days?(?: |$)', String.raw`[+-]?\d+`) +
    String.raw`(?:[+-]?(?=\d+:\d\d:)${CLOCK})?$`,
);

const GO_SUFFIXES = { hours: 'h', minutes: 'm', seconds: 's', milliseconds: 'ms', microseconds: '[uµμ]s' };
const GO_PARTS = Object.entries({ ...GO_SUFFIXES, nanoseconds: 'ns' }).map(([unit, suffix]) =>
  part(unit as FixedUnit, suffix, String.raw`\d+(?:\.\d+)?`),
);
const GO = new RegExp(String.raw`^[+-]?(?=\d)${GO_PARTS.join('')}$`);

/** Limits the work on hostile input. Every duration in the supported range fits in fewer characters. */
const MAX_TEXT_LENGTH = 200;

function fromCounts(counts: Counts, text: string): ParsedDuration | string {
  const { years = '0', months = '0' } = counts;
  if (/[.,]/.test(years + months)) return 'years and months must be whole';
  const amounts: Partial<Record<FixedUnit, bigint>> = {};
  for (const unit of FIXED_UNITS) {
    const nanoseconds = toNanoseconds(counts[unit]?.replace(/^[+-]/, '') ?? '0', UNIT_LENGTHS[unit]);
    if (typeof nanoseconds === 'string') return nanoseconds;
    amounts[unit] = nanoseconds;
  }
  return { negative: text.startsWith('-'), years: Math.abs(Number(years)), months: Math.abs(Number(months)), amounts };
}

const AMBIGUOUS_SIGN = 'the sign could belong to the days or to the whole; write it like -P1DT23H';

/** Parses a duration in any supported form, or returns the reason why the text is invalid. */
export function parseDuration(text: string): ParsedDuration | string {
  if (text.length > MAX_TEXT_LENGTH) return 'the text is too long';

  const iso = ISO.exec(text)?.groups;
  if (iso !== undefined)
    return /[.,]\d+[A-Z].*\d/i.test(text) ? 'only the last part may have a fraction' : fromCounts(iso, text);

  const postgres = POSTGRES.exec(text)?.groups;
  if (postgres !== undefined) {
    const signs = new Set(Array.from(text.matchAll(/(?:^| )([+-]?)\d/g), ([, sign]) => sign === '-'));
    // A Temporal.Duration has one sign, and subtracting hours from days would assume that every day has 24.
    return signs.size > 1 ? 'all parts must have the same sign; write it like -P1DT23H' : fromCounts(postgres, text);
  }

  const python = PYTHON.exec(text)?.groups;
  if (python !== undefined) {
    const { days, word = '', hours } = python;
    if (days !== undefined && Number(hours) > 23) return 'the hours that follow days must be fewer than 24';
    // Python prints minus one hour as "-1 day, 23:00:00", and Pydantic reads that as minus 47 hours.
    return text.startsWith('-') && word.length > 1 && hours !== undefined ? AMBIGUOUS_SIGN : fromCounts(python, text);
  }

  const go = GO.exec(text)?.groups;
  return go === undefined ? 'write it like P1DT2H30M, 02:30:00 or 2h30m' : fromCounts(go, text);
}
