import { KnownError, type Type } from 'modelith';
import type { Temporal } from 'temporal-polyfill';
import type { MomentOptions } from '../options';
import { type ParsedDatetime, parseDatetime, parseTimestamp, now } from '../parsing/datetime';
import { DAY } from '../parsing/nanoseconds';
import type { TemporalDefinition } from '../schema/definition';
import { temporalType } from '../schema/temporal-type';
import { parsingError } from '../parsing/problems';

/** Converts a parse result to a date. A time other than midnight is an error, because it would be lost. */
function toPlainDate(parsed: ParsedDatetime | string, strict: boolean): Temporal.PlainDate {
  if (typeof parsed === 'string') throw parsingError(strict ? 'date_parsing' : 'date_from_datetime_parsing', parsed);
  const day = parsed.local.toPlainDate();
  if (parsed.form === 'date' || parsed.local.equals(day)) return day;
  if (strict) throw parsingError('date_parsing', 'the timestamp is not at midnight', 'time_not_allowed');
  throw new KnownError('date_from_datetime_inexact');
}

const dateDefinition: TemporalDefinition<Temporal.PlainDate> = {
  name: 'date',
  tag: 'Temporal.PlainDate',
  convertibleTags: ['Date', 'Temporal.PlainDateTime', 'Temporal.ZonedDateTime', 'Temporal.Instant'],
  format: 'date',
  typeError: 'date_type',
  currentTime: { nanoseconds: () => (now() / DAY) * DAY, pastError: 'date_past', futureError: 'date_future' },
  fromText(text, context) {
    const parsed = parseDatetime(text, context.unit);
    if (typeof parsed === 'object' && parsed.form === 'datetime') {
      if (context.strict) throw parsingError('date_parsing', 'leave out the time', 'time_not_allowed');
      context.markCoerced();
    }
    return toPlainDate(parsed, context.strict);
  },
  fromNumber: (digits, { unit, strict }) => toPlainDate(parseTimestamp(digits, unit), strict),
  nanoseconds: (value) => value.toZonedDateTime('UTC').epochNanoseconds,
};

/**
 * A `Temporal.PlainDate`, from `YYYY-MM-DD`. Lax mode also accepts a datetime or a timestamp that is exactly midnight.
 * @example date({ ge: '2000-01-01', past: true })
 */
export const date = (options?: MomentOptions<Temporal.PlainDate>): Type<Temporal.PlainDate> =>
  temporalType(dateDefinition, options);
