import { type Type } from 'modelith';
import { Temporal } from 'temporal-polyfill';
import type { DurationOptions } from '../options';
import { FIXED_UNITS, type FixedUnit, parseDuration, type ParsedDuration, UNIT_LENGTHS } from '../parsing/duration';
import { DAY, isNumericText, lengthOfUnit, toNanoseconds, type Unit } from '../parsing/nanoseconds';
import type { TemporalDefinition } from '../schema/definition';
import { temporalType } from '../schema/temporal-type';
import { parsingError } from '../parsing/problems';

/** The range of Python's `timedelta`, so that Pydantic can read whatever we accept. */
const MAX_DAYS = 999_999_999;

// These approximations are used only to compare a duration with a limit. Values keep their years and months.
const YEAR_IN_DAYS = 365;
const MONTH_IN_DAYS = 30;

/**
 * Creates the value. With `balance`, the whole length is spread over days and smaller units, so that 90 minutes become
 * 1 hour 30 minutes. Without it each unit keeps its count, and only a fraction moves down to the smaller units.
 */
function toDuration(parsed: ParsedDuration | string, balance: boolean): Temporal.Duration {
  if (typeof parsed === 'string') throw parsingError('time_delta_parsing', parsed, 'duration_format');
  const { negative, years, months } = parsed;
  const total = Object.values(parsed.amounts).reduce((sum, amount) => sum + amount, 0n);
  if (years * YEAR_IN_DAYS + months * MONTH_IN_DAYS + Number(total / DAY) > MAX_DAYS)
    throw parsingError('time_delta_parsing', `it must not exceed ${MAX_DAYS} days`, 'out_of_range');
  const amounts = balance ? { days: total } : parsed.amounts;
  let rest = 0n;
  const counts = FIXED_UNITS.map((unit) => {
    rest += amounts[unit] ?? 0n;
    const count = Number(rest / UNIT_LENGTHS[unit]);
    if (!Number.isSafeInteger(count))
      throw parsingError('time_delta_parsing', `there are too many ${unit}; use a larger unit`, 'out_of_range');
    rest %= UNIT_LENGTHS[unit];
    return count;
  });
  const value = new Temporal.Duration(years, months, ...counts);
  return negative ? value.negated() : value;
}

function parseNumber(digits: string, unit: Unit): ParsedDuration | string {
  const signed = toNanoseconds(digits, lengthOfUnit(unit));
  if (typeof signed === 'string') return signed;
  return { negative: signed < 0n, years: 0, months: 0, amounts: { seconds: signed < 0n ? -signed : signed } };
}

const LARGER_THAN_SECONDS: readonly FixedUnit[] = ['weeks', 'days', 'hours', 'minutes'];

const durationDefinition = (balance: boolean): TemporalDefinition<Temporal.Duration> => ({
  name: 'duration',
  tag: 'Temporal.Duration',
  convertibleTags: [],
  format: 'duration',
  typeError: 'time_delta_type',
  booleanOptions: ['balance'],
  fromText: (text, { unit }) =>
    toDuration(unit !== undefined && isNumericText(text) ? parseNumber(text, unit) : parseDuration(text), balance),
  fromNumber: (digits, { unit = 'seconds' }) => toDuration(parseNumber(digits, unit), balance),
  nanoseconds: (value) =>
    FIXED_UNITS.reduce(
      (sum, unit) => sum + BigInt(value[unit]) * UNIT_LENGTHS[unit],
      BigInt(value.years * YEAR_IN_DAYS + value.months * MONTH_IN_DAYS) * DAY,
    ),
  whyNotNumeric(value, roundTrip) {
    if (value.years !== 0 || value.months !== 0) return 'years and months vary in length';
    const losesUnits = roundTrip && !balance && LARGER_THAN_SECONDS.some((unit) => value[unit] !== 0);
    return losesUnits ? 'it would be read back in other units' : undefined;
  },
  defaultUnit: ({ serJsonTimedelta }) => (serJsonTimedelta === 'float' ? 'seconds' : undefined),
});

/**
 * A `Temporal.Duration`, from text such as `P1DT2H30M`, `02:30:00` or `2h30m`. Lax mode also accepts a number of
 * seconds. By default the value is balanced up to days, so `PT90M` becomes `PT1H30M` and `PT24H` becomes `P1D`.
 * @example duration({ balance: false }) // PT24H stays 24 hours, which differs from a day when the clocks change
 */
export const duration = (options?: DurationOptions): Type<Temporal.Duration> =>
  temporalType(durationDefinition(options?.balance !== false), options);
