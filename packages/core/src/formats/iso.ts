import { DETAILS } from '../errors/details';
import { DAY, daysInMonth, daysSince1970, EARLIEST, LATEST } from './calendar';

/** A time of day as it was written. */
export interface TimeParts {
  hour: number;
  minute: number;
  second: number;
  /** The fraction of the second. Digits past the ninth are cut off. */
  nanosecond: number;
  /** Minutes east of UTC, or `undefined` if the text has no offset. An offset with seconds gives a fraction. */
  offset: number | undefined;
}

/** A date and time as it was written. A date alone stands for its midnight. */
export interface DatetimeParts extends TimeParts {
  year: number;
  month: number;
  day: number;
  hasTime: boolean;
}

/** Digits that read as a year, as `YYYYMMDD` with or without `HHMMSS`, or as a day-first or month-first date. */
const COMPACT_DATE =
  /^(?:(?!0000)\d{4}(?:(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-3])(?:[0-5]\d){2})?)?|(?:[0-3]\d[01]\d|[01]\d[23]\d)(?:19|20)\d\d)$/;

/** The value of one digit, or a number so far below zero that any sum with it is negative. */
function digit(text: string, index: number): number {
  const value = index < text.length ? text.charCodeAt(index) - 0x30 : -1;
  return value >= 0 && value <= 9 ? value : -100_000;
}

const twoDigits = (text: string, index: number): number => digit(text, index) * 10 + digit(text, index + 1);

/**
 * What may follow a time, as a whole. Beyond ISO 8601 it covers a space before the offset,
 * the seconds in PostgreSQL's historical offsets, and a zone written as `UTC` or `GMT`.
 */
const OFFSET = /^ ?(?:[Zz]|UTC|GMT|([+−-])([01]\d|2[0-3])(?::?([0-5]\d)|:([0-5]\d):([0-5]\d))?)$/;

/** Go prints the zone's abbreviation after the offset, and sometimes a monotonic clock: ` +0100 CET m=+0.5`. */
const GO_OFFSET = /^( [+-]\d{4}) (?:[A-Z][A-Za-z]{2,4}|[+-]\d\d(?:\d\d)?)(?: m=[+-]\d+\.\d+)?$/;

/** Fills in the offset that starts at `start` and runs to the end. Returns what is wrong with it, if anything. */
function readOffset(text: string, start: number, parts: TimeParts): string | undefined {
  if (start === text.length) return undefined;
  // `Z` and `+01:00` are by far the most common forms, and are read without a regular expression.
  const first = text[start];
  if (first === 'Z' && text.length === start + 1) {
    parts.offset = 0;
    return undefined;
  }
  if ((first === '+' || first === '-') && text.length === start + 6 && text[start + 3] === ':') {
    const hours = twoDigits(text, start + 1);
    const minutes = twoDigits(text, start + 4);
    if (hours >= 0 && hours < 24 && minutes >= 0 && minutes < 60) {
      parts.offset = first === '+' ? hours * 60 + minutes : 0 - hours * 60 - minutes;
      return undefined;
    }
  }
  const match = OFFSET.exec(text.slice(start).replace(GO_OFFSET, '$1'));
  if (match === null) {
    return /[+−-]/.test(first!) ? DETAILS.offset_format : DETAILS.offset_expected;
  }
  const [, sign = '+', hours = 0, wholeMinutes = 0, minutes = wholeMinutes, seconds = 0] = match;
  const size = Number(hours) * 60 + Number(minutes) + Number(seconds) / 60;
  parts.offset = sign === '+' ? size : 0 - size;
  return undefined;
}

/** Fills in the time that starts at `start` and runs to the end. Returns what is wrong with it, if anything. */
function readTime(text: string, start: number, parts: TimeParts): string | undefined {
  parts.hour = twoDigits(text, start);
  parts.minute = twoDigits(text, start + 3);
  if (parts.hour < 0 || parts.minute < 0 || text[start + 2] !== ':') return DETAILS.time_format;
  let index = start + 5;
  if (index < text.length && text[index] === ':') {
    parts.second = twoDigits(text, index + 1);
    if (parts.second < 0) return DETAILS.time_format;
    index += 3;
    if (index < text.length && (text[index] === '.' || text[index] === ',')) {
      if (digit(text, ++index) < 0) return DETAILS.time_fraction;
      for (let weight = 100_000_000; digit(text, index) >= 0; index++, weight = (weight / 10) | 0) {
        parts.nanosecond += digit(text, index) * weight;
      }
    }
  }
  if (parts.hour > 23 || parts.minute > 59 || parts.second > 59) return DETAILS.time_range;
  return readOffset(text, index, parts);
}

/** Reads an ISO 8601 time of day. Gives its parts, or a string that says what is wrong. */
export function parseIsoTime(text: string): TimeParts | string {
  const parts: TimeParts = { hour: 0, minute: 0, second: 0, nanosecond: 0, offset: undefined };
  return readTime(text, 0, parts) ?? parts;
}

/** Reads an ISO 8601 date, with or without a time. Gives its parts, or a string that says what is wrong. */
export function parseIsoDatetime(text: string): DatetimeParts | string {
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  if (year < 0 || month < 0 || day < 0 || text[4] !== '-' || text[7] !== '-') {
    if (COMPACT_DATE.test(text)) return DETAILS.date_digits;
    return /^\s*\d\d?[-./]\d\d?[-./]\d\d/.test(text) ? DETAILS.date_ambiguous : DETAILS.date_format;
  }
  if (year === 0 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return DETAILS.no_such_day;
  const hasTime = text.length > 10;
  const parts: DatetimeParts = {
    year,
    month,
    day,
    hasTime,
    hour: 0,
    minute: 0,
    second: 0,
    nanosecond: 0,
    offset: undefined,
  };
  if (!hasTime) return parts;
  const separator = text[10];
  if (separator !== 'T' && separator !== ' ' && separator !== 't' && separator !== '_') return DETAILS.time_separator;
  return readTime(text, 11, parts) ?? parts;
}

/** Milliseconds since 1970. No offset means UTC. */
export function instantOf(parts: DatetimeParts): number {
  const minutes = parts.hour * 60 + parts.minute - (parts.offset ?? 0);
  const clock = (Math.round(minutes * 60) + parts.second) * 1000 + ((parts.nanosecond / 1_000_000) | 0);
  return daysSince1970(parts.year, parts.month, parts.day) * DAY + clock;
}

/** Timestamps beyond this, the year 2603 in seconds, are read as milliseconds. */
const LAST_IN_SECONDS = 2e10;

/**
 * The unit in which the date types read a Unix timestamp: seconds, or milliseconds beyond ±2e10. Returns `undefined`
 * for text that could also be a year or a compact date, such as `'2024'` or `'20240101'`.
 * @example inferTimestampUnit('1700000000000'); // 'milliseconds'
 */
export function inferTimestampUnit(timestamp: number | string): 'seconds' | 'milliseconds' | undefined {
  if (typeof timestamp === 'string' && COMPACT_DATE.test(timestamp)) return undefined;
  return Math.abs(Number(timestamp)) > LAST_IN_SECONDS ? 'milliseconds' : 'seconds';
}

/**
 * The Unix timestamp in a number or a string, or `undefined` if the input is not one. Text that could also be a date
 * counts only if the unit is configured: such a model writes timestamps as text itself, in the keys of a map.
 */
export function timestampOf(input: unknown, unit: 'seconds' | 'milliseconds' | undefined): number | undefined {
  if (typeof input === 'number' || typeof input === 'bigint') return Number(input);
  const isNumeric = typeof input === 'string' && /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/.test(input);
  return isNumeric && (unit ?? inferTimestampUnit(input)) !== undefined ? Number(input) : undefined;
}

/** Converts a Unix timestamp to milliseconds, or returns what is wrong. A missing unit is inferred from its size. */
export function instantOfTimestamp(timestamp: number, unit?: 'seconds' | 'milliseconds'): number | string {
  const inMilliseconds = (unit ?? inferTimestampUnit(timestamp)) === 'milliseconds';
  // Rounding to microseconds first keeps 0.123 seconds from becoming 122.99… milliseconds.
  const whole = Math.floor(timestamp);
  const time = inMilliseconds ? whole : whole * 1000 + Math.floor(Math.round((timestamp - whole) * 1e6) / 1000);
  return time >= EARLIEST && time <= LATEST ? time : DETAILS.out_of_range;
}
