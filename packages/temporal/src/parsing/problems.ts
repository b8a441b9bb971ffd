// The English explanations that go in `ctx.error`, grouped by the code in `ctx.detail` that locales translate.
import { KnownError } from 'modelith';

export const TOO_PRECISE = 'it is finer than a nanosecond; round it first';

/** Problems with a time zone or calendar annotation. */
export const ZONE_PROBLEMS = {
  syntax: 'write a time zone and a calendar like [Europe/Paris][u-ca=iso8601]',
  unknownAnnotation: 'an annotation is marked as critical with !, and is not known',
  severalCalendars: 'a calendar that is marked as critical with ! must be the only one',
  unknownCalendar: 'the calendar is not known',
  mismatch: 'the time zone must be known, agree with the offset, and have that time just once',
};

/** Problems with the size of a number. */
export const RANGE_PROBLEMS = {
  timestamp: 'a timestamp must fall between the years 1 and 9999',
  digits: 'the number has too many digits',
  infinite: 'the number must be finite',
  size: 'the number is too large',
};

function detailOf(error: string): string | undefined {
  if (Object.values(ZONE_PROBLEMS).includes(error)) return 'time_zone';
  if (Object.values(RANGE_PROBLEMS).includes(error)) return 'out_of_range';
  return error === TOO_PRECISE ? 'too_precise' : undefined;
}

type ParsingErrorType =
  `${'date' | 'date_from_datetime' | 'datetime' | 'datetime_from_date' | 'time' | 'time_delta'}_parsing`;

/** Creates a parsing error. `fallback` is the detail code for an explanation that is not listed in this file. */
export function parsingError(type: ParsingErrorType, error: string, fallback?: string): Error {
  const detail = detailOf(error) ?? fallback;
  return new KnownError(type, detail === undefined ? { error } : { error, detail });
}
