import type { ErrorContext } from './catalogue';

/** The English explanations that parsers put in `ctx.error`, each under the code by which a locale translates it. */
export const DETAILS = {
  date_format: 'write the date as YYYY-MM-DD',
  date_ambiguous: 'a day-first or month-first date is ambiguous; write it as YYYY-MM-DD',
  date_digits:
    'these digits could be a year, a date or a timestamp; write a date as YYYY-MM-DD, or a timestamp as a number',
  no_such_day: 'the calendar has no such day',
  time_separator: 'put a T between the date and the time',
  time_missing: 'the time is missing',
  time_not_allowed: 'no time may follow it',
  time_format: 'write the time as HH:MM or HH:MM:SS',
  time_fraction: 'digits must follow the point',
  time_range: 'the time must lie between 00:00:00 and 23:59:59',
  offset_format: 'write the offset as Z or like +01:00',
  offset_expected: 'only an offset such as Z or +01:00 may follow the time',
  out_of_range: 'a timestamp must lie in the years 1 to 9999',
  url_no_scheme: 'it must start with a scheme, such as https://',
};

/**
 * Adds the code of `ctx.error` as `ctx.detail`. It is looked up by its text because the public parsers, such as
 * `parseIsoDatetime`, return only that, and custom types pass it on in a `KnownError`.
 */
export function withDetail(ctx: ErrorContext): ErrorContext {
  const known = ctx.error === undefined ? undefined : Object.entries(DETAILS).find(([, text]) => text === ctx.error);
  return known === undefined ? ctx : { ...ctx, detail: known[0] };
}
