// Builds the `messages` of a locale from the phrases of one language. A locale never copies the English text in `ctx`:
// it translates the code in `ctx.detail` instead, and leaves out a detail that has no code.
import type { ErrorContext, Messages } from 'modelith';

/** Error codes that use the phrase of another code, because the difference does not matter to the reader. */
const SAME_MESSAGE = {
  bool_parsing: 'bool_type',
  complex_str_parsing: 'complex_type',
  date_from_datetime_parsing: 'date_type',
  date_parsing: 'date_type',
  datetime_from_date_parsing: 'datetime_type',
  datetime_object_invalid: 'datetime_type',
  datetime_parsing: 'datetime_type',
  decimal_parsing: 'float_parsing',
  decimal_type: 'float_type',
  frozen_instance: 'frozen_field',
  int_from_float: 'int_type',
  int_parsing: 'int_type',
  iterable_type: 'list_type',
  json_type: 'json_invalid',
  literal_error: 'enum',
  missing_argument: 'missing',
  model_attributes_type: 'dict_type',
  model_type: 'dict_type',
  set_type: 'list_type',
  time_delta_parsing: 'time_delta_type',
  time_parsing: 'time_type',
  tuple_type: 'list_type',
  url_parsing: 'url_type',
  url_too_long: 'string_too_long',
  uuid_parsing: 'uuid_type',
};

/** The hints that a language provides, each with the codes in `ctx.detail` that it explains. */
const HINTS = {
  dateFormat: ['date_format', 'date_ambiguous', 'date_digits'],
  noSuchDay: ['no_such_day'],
  timeFormat: ['time_format', 'time_fraction', 'time_range'],
  datetimeFormat: ['time_separator', 'time_missing'],
  noTime: ['time_not_allowed'],
  offsetFormat: ['offset_format', 'offset_expected'],
  timeZone: ['time_zone'],
  durationFormat: ['duration_format'],
  outOfRange: ['out_of_range'],
  tooPrecise: ['too_precise'],
  urlScheme: ['url_no_scheme'],
  urlHost: ['url_host'],
};

/** The built-in types that fail with `value_error`, by `ctx.detail`, each with the key of its phrase. */
const VALUE_ERRORS = new Map<unknown, string>([
  ['email', 'email'],
  ['ipv4', 'ip_v4_address'],
  ['ipv6', 'ip_v6_address'],
]);

/** The text of one language. */
export interface Language {
  /** The BCP 47 tag, for plural rules and units. */
  readonly tag: string;
  /** What stands before the last of several choices, spaces included. */
  readonly or: string;
  /** Joins `{message}` and `{hint}`. */
  readonly withHint: string;
  /** The hint for invalid JSON, with `{line}` and `{column}`. */
  readonly position: string;
  readonly hints: Readonly<Record<keyof typeof HINTS, string>>;
  /**
   * Templates by error code, and one for `email`. `{key}` is a value of `ctx`, and `{key|one|other}` is the word for
   * that number.
   */
  readonly phrases: Readonly<Record<string, string>>;
}

/** Matches the " or " of a list such as `'a', 'b' or 3`, but not one inside a quoted choice. */
const LAST_SEPARATOR = /(?<='|(?:^|, )[\w.+-]+) or (?='|[\w.+-]+$)/;

/** Uses the largest unit that gives a whole number, so that the limit is never rounded. */
function formatSize(bytes: number, tag: string): string {
  const power = [3, 2, 1].find((exponent) => bytes > 0 && bytes % 1000 ** exponent === 0) ?? 0;
  const unit = ['byte', 'kilobyte', 'megabyte', 'gigabyte'][power];
  const format = new Intl.NumberFormat(tag, { style: 'unit', unit, unitDisplay: power === 0 ? 'long' : 'short' });
  return format.format(bytes / 1000 ** power);
}

/** Creates a message function for each error code. */
export function createLocale({ tag, or, withHint, position, hints, phrases }: Language): Messages {
  let plurals: Intl.PluralRules | undefined;

  // A single pass, so that braces in a value are never read as a placeholder.
  const fill = (template: string, ctx: ErrorContext): string =>
    template.replace(/\{(\w+)(?:\|(.*?)\|(.*?))?\}/g, (_, key: string, one?: string, other?: string) => {
      const value = ctx[key];
      if (one !== undefined)
        return (plurals ??= new Intl.PluralRules(tag)).select(Number(value)) === 'one' ? one : other!;
      if (key === 'min_size' || key === 'max_size') return formatSize(Number(value), tag);
      return key === 'expected' || key === 'expected_schemes'
        ? String(value).replace(LAST_SEPARATOR, or)
        : String(value);
    });

  function hintFor(ctx: ErrorContext): string | undefined {
    if (ctx.line !== undefined) return fill(position, ctx);
    const names = Object.keys(HINTS) as (keyof typeof HINTS)[];
    const name = names.find((candidate) => HINTS[candidate].includes(ctx.detail as string));
    return name && hints[name];
  }

  function format(code: string, ctx: ErrorContext = {}): string {
    const message = fill(phrases[code]!, ctx);
    const hint = hintFor(ctx);
    return hint === undefined ? message : fill(withHint, { message, hint });
  }

  const messages: Record<string, (ctx: ErrorContext) => string> = {
    // The text of these two comes from the application's own validators, and is passed on unchanged.
    assertion_error: ({ error }) => String(error),
    value_error: ({ error, detail }) => (VALUE_ERRORS.has(detail) ? format(VALUE_ERRORS.get(detail)!) : String(error)),
  };
  for (const code of Object.keys(phrases)) if (code !== 'email') messages[code] = (ctx) => format(code, ctx);
  for (const [code, other] of Object.entries(SAME_MESSAGE)) messages[code] = messages[other]!;
  return messages;
}
