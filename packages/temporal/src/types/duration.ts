import { KnownError, type Type } from 'modelith';
import { Temporal } from 'temporal-polyfill';
import { parseDuration, type ParsedDuration } from '../parsing/duration';
import type { TemporalDefinition } from '../schema/definition';
import { DAY, HOUR, isNumericText, lengthOfUnit, MINUTE, SECOND, toNanoseconds } from '../parsing/nanoseconds';
import type { TemporalOptions } from '../options';
import { temporalType } from '../schema/temporal-type';

/** The range of Python's `timedelta`, so that Pydantic can read whatever we accept. */
const MAX_DAYS = 999_999_999;

// These approximations are used only to compare a duration with a limit. Values keep their years and months.
const YEAR_IN_DAYS = 365;
const MONTH_IN_DAYS = 30;

/** The fields of a `Temporal.Duration` that have a fixed length, each with that length in nanoseconds. */
const LENGTHS = [
  ['days', DAY],
  ['hours', HOUR],
  ['minutes', MINUTE],
  ['seconds', SECOND],
  ['milliseconds', 1_000_000n],
  ['microseconds', 1000n],
  ['nanoseconds', 1n],
] as const;

const parsingError = (error: string): Error => new KnownError('time_delta_parsing', { error });

/** Creates a balanced duration: 90 minutes become 1 hour 30 minutes, and 24 hours a day. Equal lengths then match. */
function balanced(parsed: ParsedDuration | string): Temporal.Duration {
  if (typeof parsed === 'string') throw parsingError(parsed);
  const { negative, years, months } = parsed;
  let rest = parsed.nanoseconds;
  if (years * YEAR_IN_DAYS + months * MONTH_IN_DAYS + Number(rest / DAY) > MAX_DAYS)
    throw parsingError(`it must not exceed ${MAX_DAYS} days`);
  const counts = LENGTHS.map(([, length]) => {
    const count = Number(rest / length);
    rest %= length;
    return count;
  });
  const value = new Temporal.Duration(years, months, 0, ...counts);
  return negative ? value.negated() : value;
}

const durationDefinition: TemporalDefinition<Temporal.Duration> = {
  name: 'duration',
  tag: 'Temporal.Duration',
  convertibleTags: [],
  format: 'duration',
  typeError: 'time_delta_type',
  fromText: (text, context) =>
    context.unit !== undefined && isNumericText(text)
      ? durationDefinition.fromNumber(text, context)
      : balanced(parseDuration(text)),
  fromNumber(digits, { unit = 'seconds' }) {
    const signed = toNanoseconds(digits, lengthOfUnit(unit));
    if (typeof signed === 'string') throw parsingError(signed);
    return balanced({ negative: signed < 0n, years: 0, months: 0, nanoseconds: signed < 0n ? -signed : signed });
  },
  nanoseconds: (value) =>
    LENGTHS.reduce(
      (sum, [field, length]) => sum + BigInt(value[field]) * length,
      BigInt(value.years * YEAR_IN_DAYS + value.months * MONTH_IN_DAYS + value.weeks * 7) * DAY,
    ),
  whyNotNumeric: ({ years, months }) => (years === 0 && months === 0 ? undefined : 'years and months vary in length'),
  defaultUnit: ({ serJsonTimedelta }) => (serJsonTimedelta === 'float' ? 'seconds' : undefined),
};

/**
 * A `Temporal.Duration`, from `P1DT2H30M` or `02:30:00`. Lax mode also accepts a number of seconds. The value is balanced
 * up to days, so `PT90M` becomes `PT1H30M`; years and months stay as they are.
 */
export const duration = (options?: TemporalOptions<Temporal.Duration>): Type<Temporal.Duration> =>
  temporalType(durationDefinition, options);
