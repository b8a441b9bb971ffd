// Parses durations in ISO 8601 form (`P1DT2H`) and in clock form (`1 day, 02:00:00`).
import { DAY, HOUR, MINUTE, SECOND, toNanoseconds } from './nanoseconds';

/** A parsed duration. Years and months vary in length, so they are kept separate. Only `negative` carries the sign. */
export interface ParsedDuration {
  readonly negative: boolean;
  readonly years: number;
  readonly months: number;
  readonly nanoseconds: bigint;
}

const NUMBER = String.raw`(\d+(?:[.,]\d+)?)`;
const parts = (letters: string): string => [...letters].map((letter) => `(?:${NUMBER}${letter})?`).join('');

const ISO = new RegExp(`^P(?=T?\\d)${parts('YMWD')}(?:T${parts('HMS')})?$`);
const ISO_LENGTHS = [7n * DAY, DAY, HOUR, MINUTE, SECOND];

const CLOCK = /^(?=\d)(?:(\d+) ?(d|days?),? ?)?(?:(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?)?$/i;
const CLOCK_LENGTHS = [DAY, HOUR, MINUTE, SECOND];

/** Limits the work on hostile input. Every duration in the supported range fits in fewer characters. */
const MAX_TEXT_LENGTH = 200;

/** Sums each count times its length in nanoseconds, or returns the reason why a count is invalid. */
function total(counts: readonly (string | undefined)[], lengths: readonly bigint[]): bigint | string {
  let sum = 0n;
  for (const [index, length] of lengths.entries()) {
    const nanoseconds = toNanoseconds(counts[index] ?? '0', length);
    if (typeof nanoseconds === 'string') return nanoseconds;
    sum += nanoseconds;
  }
  return sum;
}

function parseIsoForm(
  [text, years = '0', months = '0', ...counts]: RegExpExecArray,
  negative: boolean,
): ParsedDuration | string {
  if (/[.,]/.test(years + months)) return 'years and months must be whole';
  if (/[.,]\d+[A-Z].*\d/.test(text)) return 'only the last part may have a fraction';
  const nanoseconds = total(counts, ISO_LENGTHS);
  if (typeof nanoseconds === 'string') return nanoseconds;
  return { negative, years: Number(years), months: Number(months), nanoseconds };
}

function parseClockForm(
  [, days, word = '', hours, ...counts]: RegExpExecArray,
  negative: boolean,
): ParsedDuration | string {
  if (days !== undefined && Number(hours) > 23) return 'the hours that follow days must be fewer than 24';
  // Python prints minus one hour as "-1 day, 23:00:00", and Pydantic reads that as minus 47 hours.
  if (negative && word.length > 1 && hours !== undefined)
    return 'the sign could belong to the days or to the whole; write it like -P1DT23H';
  const nanoseconds = total([days, hours, ...counts], CLOCK_LENGTHS);
  return typeof nanoseconds === 'string' ? nanoseconds : { negative, years: 0, months: 0, nanoseconds };
}

/** Parses `P1DT2H30M`, `02:30:00` or `1d,02:30:00`, or returns the reason why the text is invalid. */
export function parseDuration(text: string): ParsedDuration | string {
  if (text.length > MAX_TEXT_LENGTH) return 'the text is too long';
  const negative = text.startsWith('-');
  const unsigned = text.replace(/^[+-]/, '');
  const iso = ISO.exec(unsigned);
  if (iso !== null) return parseIsoForm(iso, negative);
  const clock = CLOCK.exec(unsigned);
  return clock === null ? 'write it like P1DT2H30M or 02:30:00' : parseClockForm(clock, negative);
}
