// Parses ISO 8601 text and Unix timestamps, for `date()`, `naiveDatetime()` and `awareDatetime()`.
import { parseIsoDatetime } from 'modelith/core';
import { Temporal } from 'temporal-polyfill';
import {
  isNumericText,
  exceedsNanosecondPrecision,
  lengthOfUnit,
  SECOND,
  toNanoseconds,
  TOO_PRECISE,
  type Unit,
} from './nanoseconds';
import { toTimeArguments } from './time';

/** A parsed date or datetime. Each type decides whether it accepts the offset, zone and form that were found. */
export interface ParsedDatetime {
  /** The wall-clock date and time. A date alone is at midnight, and a timestamp is in UTC. */
  readonly local: Temporal.PlainDateTime;
  /** Minutes east of UTC, if the text gives them. */
  readonly offset: number | undefined;
  /** Set where the text names a time zone in brackets. */
  readonly zoned?: Temporal.ZonedDateTime;
  readonly form: 'date' | 'datetime' | 'timestamp';
}

/** As in `t.datetime()`, a larger timestamp is read as milliseconds. */
const MAX_TIMESTAMP_IN_SECONDS = 2e10;
const START_OF_YEAR_1 = -62_135_596_800n * SECOND;
const START_OF_YEAR_10000 = 253_402_300_800n * SECOND;

/** Parses a Unix timestamp, or returns the reason why it is invalid. Without a unit, its size decides the unit. */
export function parseTimestamp(digits: string, unit: Unit | undefined): ParsedDatetime | string {
  const likelyUnit = Math.abs(Number(digits)) > MAX_TIMESTAMP_IN_SECONDS ? 'milliseconds' : 'seconds';
  const nanoseconds = toNanoseconds(digits, lengthOfUnit(unit ?? likelyUnit));
  if (typeof nanoseconds === 'string') return nanoseconds;
  if (nanoseconds < START_OF_YEAR_1 || nanoseconds >= START_OF_YEAR_10000)
    return 'a timestamp must fall between the years 1 and 9999';
  return { local: new Temporal.ZonedDateTime(nanoseconds, 'UTC').toPlainDateTime(), offset: 0, form: 'timestamp' };
}

function parseZoned(text: string): Temporal.ZonedDateTime | undefined {
  try {
    return Temporal.ZonedDateTime.from(text, { offset: 'reject', disambiguation: 'reject' });
  } catch (error) {
    // `instanceof` would fail under Jest, where native Temporal throws errors from another realm.
    if ((error as Error).name === 'RangeError') return undefined;
    throw error;
  }
}

/** Parses ISO 8601 text or a timestamp in a string, or returns the reason why it is invalid. */
export function parseDatetime(text: string, unit: Unit | undefined): ParsedDatetime | string {
  if (isNumericText(text)) return parseTimestamp(text, unit);
  const zone = text.endsWith(']') ? /\[[\w/+:-]{1,64}\]$/.exec(text)?.[0] : undefined;
  const parts = parseIsoDatetime(zone === undefined ? text : text.slice(0, -zone.length));
  if (typeof parts === 'string') return parts;
  if (exceedsNanosecondPrecision(text)) return TOO_PRECISE;
  const form = parts.hasTime ? 'datetime' : 'date';
  if (zone === undefined) {
    const local = new Temporal.PlainDateTime(parts.year, parts.month, parts.day, ...toTimeArguments(parts));
    return { local, offset: parts.offset, form };
  }
  const zoned = parseZoned(text);
  if (zoned === undefined) return 'the time zone must be known, agree with the offset, and have that time just once';
  return { local: zoned.toPlainDateTime(), offset: parts.offset, zoned, form };
}

/** The current time, in nanoseconds since the Unix epoch. */
export const now = (): bigint => BigInt(Date.now()) * lengthOfUnit('milliseconds');
