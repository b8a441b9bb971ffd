// Conversions for NumPy's datetime64. A "count" is the stored value: a number of the dtype's units since 1970-01-01
// UTC. An "instant" is a number of nanoseconds since then.

import type { DatetimeDtype } from './dtypes';

/** The count that represents NaT ("not a time"), NumPy's missing datetime. */
export const NOT_A_TIME = -(2n ** 63n);

const MILLISECOND = 1_000_000n;
const SECOND = 1_000_000_000n;
const DAY = 86_400n * SECOND;

/** Nanoseconds per unit. Months and years vary in length, so they are converted through the calendar. */
const NANOSECONDS: Partial<Record<DatetimeDtype, bigint>> = {
  'datetime64[ns]': 1n,
  'datetime64[us]': 1000n,
  'datetime64[ms]': MILLISECOND,
  'datetime64[s]': SECOND,
  'datetime64[m]': 60n * SECOND,
  'datetime64[h]': 3600n * SECOND,
  'datetime64[D]': DAY,
  'datetime64[W]': 7n * DAY,
};

const monthsPerUnit = (dtype: DatetimeDtype): number => (dtype === 'datetime64[Y]' ? 12 : 1);
const floorMod = (value: bigint, divisor: bigint): bigint => ((value % divisor) + divisor) % divisor;
const dateAt = (instant: bigint): Date => new Date(Number((instant - floorMod(instant, MILLISECOND)) / MILLISECOND));

/** The instant of a Date, in nanoseconds since 1970. */
export const instantOf = (date: Date): bigint => BigInt(date.getTime()) * MILLISECOND;

/** Converts a count to a Date, rounding down to milliseconds. NaT becomes an invalid Date. */
export function toDate(count: bigint, dtype: DatetimeDtype): Date {
  if (count === NOT_A_TIME) return new Date(NaN);
  const unit = NANOSECONDS[dtype];
  const date =
    unit === undefined ? new Date(Date.UTC(1970, Number(count) * monthsPerUnit(dtype))) : dateAt(count * unit);
  if (Number.isNaN(date.getTime())) throw new RangeError(`The ${dtype} value ${count} lies beyond what a Date holds.`);
  return date;
}

/** Converts an instant to a count. Returns `undefined` if it is not a whole number of units or is out of range. */
export function toCount(instant: bigint, dtype: DatetimeDtype): bigint | undefined {
  const unit = NANOSECONDS[dtype];
  if (unit !== undefined) {
    const count = instant / unit;
    return count * unit === instant && count > NOT_A_TIME && count < -NOT_A_TIME ? count : undefined;
  }
  const date = dateAt(instant);
  const count = ((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()) / monthsPerUnit(dtype);
  return Number.isInteger(count) && instantOf(toDate(BigInt(count), dtype)) === instant ? BigInt(count) : undefined;
}

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(?:Z|([+-])([01]\d|2[0-3]):?([0-5]\d))?)?$/;

/** Parses ISO 8601 text to an instant, or returns `undefined`. Text without an offset is read as UTC. */
export function parseInstant(text: string): bigint | undefined {
  const match = ISO.exec(text);
  if (match === null) return undefined;
  const [, year, month, day, clock = '00:00', second = '00', fraction = '', sign, hours = 0, minutes = 0] = match;
  const date = new Date(`${year}-${month}-${day}T${clock}:${second}Z`);
  // Date rolls an invalid day such as 30 February over into the next month. Reject it instead.
  if (date.getUTCDate() !== Number(day)) return undefined;
  const offset = BigInt((Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60 : 60)) * SECOND;
  return instantOf(date) + BigInt(fraction.padEnd(9, '0')) - offset;
}

/** Formats a count as ISO 8601 text in UTC, at full precision and without an offset. */
export function formatCount(count: bigint, dtype: DatetimeDtype): string {
  const seconds = toDate(count, dtype).toISOString().slice(0, -'.000Z'.length);
  const nanoseconds = floorMod(count * (NANOSECONDS[dtype] ?? 0n), SECOND);
  const fraction = String(nanoseconds)
    .padStart(9, '0')
    .replace(/(000)+$/, '');
  return fraction === '' ? seconds : `${seconds}.${fraction}`;
}
