import { KnownError, type Type } from 'modelith';
import type { Temporal } from 'temporal-polyfill';
import type { MomentOptions } from '../options';
import { type ParsedDatetime, parseDatetime, parseTimestamp, now } from '../parsing/datetime';
import { TIME_PATTERN } from '../parsing/time';
import { isoTextOf, type TemporalDefinition, type ParseContext } from '../schema/definition';
import { temporalType } from '../schema/temporal-type';
import { parsingError, RANGE_PROBLEMS } from '../parsing/problems';

function parseText(text: string, context: ParseContext): ParsedDatetime {
  const parsed = parseDatetime(text, context.unit);
  if (typeof parsed === 'string')
    throw parsingError(context.strict ? 'datetime_parsing' : 'datetime_from_date_parsing', parsed);
  if (parsed.form === 'date') {
    if (context.strict) throw parsingError('datetime_parsing', 'a time must follow the date', 'time_missing');
    context.markCoerced();
  }
  return parsed;
}

function parseNumber(digits: string, { unit }: ParseContext): ParsedDatetime {
  const parsed = parseTimestamp(digits, unit);
  if (typeof parsed === 'string') throw parsingError('datetime_parsing', parsed);
  return parsed;
}

/** The part of the definition that both datetime types share. `convert` creates the value or throws. */
const sharedDefinition = <Value>(convert: (parsed: ParsedDatetime, context: ParseContext) => Value) =>
  ({
    convertibleTags: [
      'Date',
      'Temporal.PlainDate',
      'Temporal.PlainDateTime',
      'Temporal.ZonedDateTime',
      'Temporal.Instant',
    ],
    format: 'date-time',
    typeError: 'datetime_type',
    currentTime: { nanoseconds: now, pastError: 'datetime_past', futureError: 'datetime_future' },
    fromText: (text, context) => convert(parseText(text, context), context),
    fromNumber: (digits, context) => convert(parseNumber(digits, context), context),
  }) satisfies Partial<TemporalDefinition<Value>>;

function toNaive({ local, offset, zoned, form }: ParsedDatetime, { unit }: ParseContext): Temporal.PlainDateTime {
  // A timestamp is an instant in UTC, so it is rejected, unless the model itself dumps naive datetimes as timestamps.
  const isNaive = form === 'timestamp' ? unit !== undefined : offset === undefined && zoned === undefined;
  if (!isNaive) throw new KnownError('timezone_naive');
  return local;
}

/** The time zone identifier for an offset in minutes: `UTC`, or text such as `+05:30`. */
function zoneOfOffset(minutes: number): string {
  const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const size = Math.abs(minutes);
  return minutes === 0 ? 'UTC' : `${minutes < 0 ? '-' : '+'}${twoDigits(size / 60)}:${twoDigits(size % 60)}`;
}

function toAware({ local, offset, zoned }: ParsedDatetime): Temporal.ZonedDateTime {
  // Temporal treats `+00:00` and `UTC` as different zones. Both are dumped as `Z`, so both become `UTC`.
  if (zoned !== undefined) return zoned.timeZoneId === '+00:00' ? zoned.withTimeZone('UTC') : zoned;
  if (offset === undefined) throw new KnownError('timezone_aware');
  if (Number.isInteger(offset)) return local.toZonedDateTime(zoneOfOffset(offset));
  // A time zone's offset is in whole minutes, so an offset with seconds is applied and the result kept in UTC.
  const inUtc = local.toZonedDateTime('UTC').subtract({ seconds: Math.round(offset * 60) });
  if (inUtc.year >= 1 && inUtc.year <= 9999) return inUtc;
  throw parsingError('datetime_parsing', RANGE_PROBLEMS.timestamp);
}

/** Formats a value as RFC 3339 text with an offset. A round-trip dump also has the zone name, in brackets. */
function formatAware(value: Temporal.ZonedDateTime, roundTrip: boolean): string {
  const hasNamedZone = !/^(?:UTC$|[+-])/.test(value.timeZoneId);
  if (roundTrip && hasNamedZone) return isoTextOf(value);
  // Historical offsets can include seconds, which RFC 3339 cannot express. Rounding would change the instant, so such
  // a value is written in UTC.
  const hasWholeMinuteOffset = value.offsetNanoseconds !== 0 && value.offsetNanoseconds % 60e9 === 0;
  if (hasWholeMinuteOffset) return value.toString({ timeZoneName: 'never', calendarName: 'never' });
  // Early on 1 January of the year 1, the UTC date can be in the year 0, which the parser rejects.
  return hasNamedZone && value.withTimeZone('UTC').year < 1 ? isoTextOf(value) : value.toInstant().toString();
}

const naiveDefinition: TemporalDefinition<Temporal.PlainDateTime> = {
  ...sharedDefinition(toNaive),
  name: 'naiveDatetime',
  tag: 'Temporal.PlainDateTime',
  pattern: String.raw`^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T${TIME_PATTERN}$`,
  nanoseconds: (value) => value.toZonedDateTime('UTC').epochNanoseconds,
};

const awareDefinition: TemporalDefinition<Temporal.ZonedDateTime> = {
  ...sharedDefinition(toAware),
  name: 'awareDatetime',
  tag: 'Temporal.ZonedDateTime',
  nanoseconds: (value) => value.epochNanoseconds,
  toText: formatAware,
  whyNotNumeric: ({ timeZoneId }, roundTrip) =>
    roundTrip && timeZoneId !== 'UTC' ? 'it would be read back without its time zone' : undefined,
};

/** A `Temporal.PlainDateTime`, from ISO 8601 text with no offset. */
export const naiveDatetime = (options?: MomentOptions<Temporal.PlainDateTime>): Type<Temporal.PlainDateTime> =>
  temporalType(naiveDefinition, options);

/**
 * A `Temporal.ZonedDateTime`, from ISO 8601 text with an offset or a time zone, or from a Unix timestamp. A dump has
 * the offset, and with `roundTrip` also the name of the zone.
 */
export const awareDatetime = (
  options?: MomentOptions<Temporal.ZonedDateTime | Temporal.Instant | Date>,
): Type<Temporal.ZonedDateTime> => temporalType(awareDefinition, options);
