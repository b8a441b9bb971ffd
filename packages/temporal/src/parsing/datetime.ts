// Parses ISO 8601 text and Unix timestamps, for `date()`, `naiveDatetime()` and `awareDatetime()`.
import { inferTimestampUnit, parseIsoDatetime } from 'modelith/core';
import { Temporal } from 'temporal-polyfill';
import { splitAnnotations } from './annotations';
import { expandDatetime } from './expand-iso';
import {
  isNumericText,
  exceedsNanosecondPrecision,
  lengthOfUnit,
  SECOND,
  toNanoseconds,
  type Unit,
} from './nanoseconds';
import { toTimeArguments } from './time';
import { RANGE_PROBLEMS, TOO_PRECISE, ZONE_PROBLEMS } from './problems';

/** A parsed date or datetime. Each type decides whether it accepts the offset, zone and form that were found. */
export interface ParsedDatetime {
  /** The wall-clock date and time. A date alone is at midnight, and a timestamp is in UTC. */
  readonly local: Temporal.PlainDateTime;
  /** Minutes east of UTC, if the text has an offset. An offset with seconds gives a fraction. */
  readonly offset: number | undefined;
  /** Set where the text names a time zone in brackets. */
  readonly zoned?: Temporal.ZonedDateTime;
  readonly form: 'date' | 'datetime' | 'timestamp';
}

const START_OF_YEAR_1 = -62_135_596_800n * SECOND;
const START_OF_YEAR_10000 = 253_402_300_800n * SECOND;

/** Parses a Unix timestamp, or returns the reason why it is invalid. Without a unit, its size decides the unit. */
export function parseTimestamp(digits: string, unit: Unit | undefined): ParsedDatetime | string {
  const nanoseconds = toNanoseconds(digits, lengthOfUnit(unit ?? inferTimestampUnit(Number(digits))!));
  if (typeof nanoseconds === 'string') return nanoseconds;
  if (nanoseconds < START_OF_YEAR_1 || nanoseconds >= START_OF_YEAR_10000) return RANGE_PROBLEMS.timestamp;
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
  // Digits that could also be a date, such as `20240101`, fall through and get the ISO parser's explanation.
  if (isNumericText(text) && (unit ?? inferTimestampUnit(text)) !== undefined) return parseTimestamp(text, unit);
  const annotated = splitAnnotations(text);
  if (typeof annotated === 'string') return annotated;
  const { iso, timeZone } = annotated;
  const parts = parseIsoDatetime(expandDatetime(iso, iso !== text));
  if (typeof parts === 'string') return parts;
  if (exceedsNanosecondPrecision(text)) return TOO_PRECISE;
  const form = parts.hasTime ? 'datetime' : 'date';
  if (timeZone === undefined) {
    const local = new Temporal.PlainDateTime(parts.year, parts.month, parts.day, ...toTimeArguments(parts));
    return { local, offset: parts.offset, form };
  }
  const zoned = parseZoned(`${iso}[${timeZone}]`);
  if (zoned === undefined) return ZONE_PROBLEMS.mismatch;
  return { local: zoned.toPlainDateTime(), offset: parts.offset, zoned, form };
}

/** The current time, in nanoseconds since the Unix epoch. */
export const now = (): bigint => BigInt(Date.now()) * lengthOfUnit('milliseconds');
