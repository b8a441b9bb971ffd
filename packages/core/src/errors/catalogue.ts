import { preview } from './preview';

// The default message of each error code. Codes and placeholder names match Pydantic's, so that clients written for a
// FastAPI service can read our errors.
const templates = {
  assertion_error: '{error}',
  bool_parsing: 'Expected a boolean, such as true, false, yes, no, 1 or 0',
  bool_type: 'Expected a boolean',
  bytes_invalid_encoding: 'Expected {encoding} text: {encoding_error}',
  bytes_too_long: 'Expected at most {max_length} byte(s)',
  bytes_too_short: 'Expected at least {min_length} byte(s)',
  bytes_type: 'Expected bytes',
  callable_type: 'Expected a function',
  complex_str_parsing: 'Expected a complex number, written like 1+2j',
  complex_type: 'Expected a complex number',
  date_from_datetime_inexact: 'Expected a date with no time of day',
  date_from_datetime_parsing: 'Expected a date: {error}',
  date_future: 'Expected a date after today',
  date_parsing: 'Expected a date: {error}',
  date_past: 'Expected a date before today',
  date_type: 'Expected a date',
  datetime_from_date_parsing: 'Expected a date and time: {error}',
  datetime_future: 'Expected a time in the future',
  datetime_object_invalid: 'Expected a date and time: {error}',
  datetime_parsing: 'Expected a date and time: {error}',
  datetime_past: 'Expected a time in the past',
  datetime_type: 'Expected a date and time',
  decimal_max_digits: 'Expected at most {max_digits} digit(s) in all',
  decimal_max_places: 'Expected at most {decimal_places} digit(s) after the point',
  decimal_parsing: 'Expected a decimal, written like 1234.50: with a point, not a comma',
  decimal_type: 'Expected a decimal, as a string or a number',
  decimal_whole_digits: 'Expected at most {whole_digits} digit(s) before the point',
  default_factory_not_called: 'No default could be made, since an earlier field is invalid',
  dict_type: 'Expected an object',
  duplicate_key: 'This key means the same as an earlier one',
  enum: 'Expected {expected}',
  extra_forbidden: 'Unknown key',
  file_media_type: 'Expected a file of type {expected}',
  file_too_large: 'Expected a file of at most {max_size} byte(s)',
  file_too_small: 'Expected a file of at least {min_size} byte(s)',
  file_type: 'Expected a file',
  finite_number: 'Expected a finite number',
  float_parsing: 'Expected a number, written like 1234.5',
  float_type: 'Expected a number',
  frozen_field: 'This field cannot be changed',
  frozen_instance: 'This model cannot be changed',
  get_attribute_error: 'Reading this property failed: {error}',
  greater_than: 'Expected more than {gt}',
  greater_than_equal: 'Expected {ge} or more',
  int_from_float: 'Expected an integer, with no fraction',
  int_parsing: 'Expected an integer, written like 1234',
  int_parsing_size: 'This integer is too large to be held exactly',
  int_type: 'Expected an integer',
  invalid_key: 'Expected a key that is a string or a number',
  ip_v4_address: 'Expected an IPv4 address, such as 192.0.2.1',
  ip_v6_address: 'Expected an IPv6 address, such as 2001:db8::1',
  is_instance_of: 'Expected an instance of {class}',
  is_subclass_of: 'Expected {class} or a subclass of it',
  iterable_type: 'Expected an iterable',
  json_invalid: 'Not readable as JSON: {error}',
  json_type: 'Expected JSON, as a string or bytes',
  less_than: 'Expected less than {lt}',
  less_than_equal: 'Expected {le} or less',
  list_type: 'Expected an array',
  literal_error: 'Expected {expected}',
  missing: 'A value is required',
  missing_argument: 'This argument is required',
  model_attributes_type: 'Expected an object to read fields from',
  model_type: 'Expected a plain object or an instance of {class_name}',
  multiple_of: 'Expected a multiple of {multiple_of}',
  no_such_attribute: 'There is no field named {attribute}',
  none_required: 'Expected null',
  recursion_loop: 'Nested too deeply, or contains itself',
  set_type: 'Expected a set',
  string_format: 'Expected text in the format {format}',
  string_pattern_mismatch: 'Expected text that matches /{pattern}/',
  string_too_long: 'Expected at most {max_length} character(s)',
  string_too_short: 'Expected at least {min_length} character(s)',
  string_type: 'Expected a string',
  string_unicode: 'Expected bytes that are UTF-8 text',
  time_delta_parsing: 'Expected a duration: {error}',
  time_delta_type: 'Expected a duration',
  time_parsing: 'Expected a time of day: {error}',
  time_type: 'Expected a time of day',
  timezone_aware: 'Expected a time with an offset, such as Z or +01:00',
  timezone_naive: 'Expected a time with no offset',
  too_long: 'Expected at most {max_length} item(s)',
  too_short: 'Expected at least {min_length} item(s)',
  tuple_type: 'Expected an array',
  unexpected_positional_argument: 'One argument too many',
  union_tag_invalid: 'Expected {discriminator} to be one of {expected_tags}',
  union_tag_not_found: 'Expected {discriminator} to tell which kind this is',
  unique_items: 'This item repeats an earlier one',
  url_parsing: 'Expected a URL: {error}',
  url_scheme: 'Expected a URL with the scheme {expected_schemes}',
  url_too_long: 'Expected a URL of at most {max_length} characters',
  url_type: 'Expected a URL',
  uuid_parsing: 'Expected a UUID: {error}',
  uuid_type: 'Expected a UUID',
  uuid_version: 'Expected a UUID of version {expected_version}',
  value_error: '{error}',
} as const;

/** A built-in error code, such as `int_parsing`. */
export type ErrorType = keyof typeof templates;

/** The values for a message's placeholders, such as `{ min_length: 3 }`. */
export type ErrorContext = Readonly<Record<string, unknown>>;

/** The second argument of a message function. */
export interface MessageInfo {
  /** The error's code. */
  readonly type: string;
  /** The error's location. */
  readonly loc: readonly (string | number)[];
  /** The rejected value, masked or absent as it is in the error. */
  readonly input?: unknown;
}

/**
 * A message function that needs only the context. Any further parameters are optional and its own. The generic overload
 * stops the compiler from using this type for the parameters of an inline function, which must come from `Message`.
 */
type ContextMessage = {
  (ctx: ErrorContext): string;
  <Context extends ErrorContext>(ctx: Context): string;
};

/**
 * A template such as `'At least {min_length}'`, or a function `(ctx, info)` that returns the message. `info` is written
 * as a rest parameter so that your own code may call such a function without it.
 */
export type Message = string | ((ctx: ErrorContext, ...info: MessageInfo[]) => string) | ContextMessage;

/** Custom messages by error code. */
export type Messages = { readonly [Type in ErrorType | (string & {})]?: Message };

type Placeholders<Template> = Template extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never;

/** The `ctx` parameter for an error code, as a rest tuple. It is required if the code's message has placeholders. */
export type ContextArguments<Type extends ErrorType> = [Placeholders<(typeof templates)[Type]>] extends [never]
  ? [ctx?: ErrorContext]
  : [ctx: ErrorContext & Record<Placeholders<(typeof templates)[Type]>, unknown>];

export function templateOf(type: string): string | undefined {
  return Object.hasOwn(templates, type) ? templates[type as ErrorType] : undefined;
}

const PLACEHOLDER = /\{(\w+)\}|\(s\)/g;

/**
 * Replaces each `{name}` with its value from `ctx`, and `(s)` with the plural ending for the preceding number. It runs
 * in one pass, so placeholders inside the values are not expanded.
 */
export function fillTemplate(template: string, ctx: ErrorContext | undefined): string {
  if (ctx === undefined) return template;
  let last: unknown;
  return template.replace(PLACEHOLDER, (whole, name: string | undefined) => {
    if (name === undefined) return typeof last !== 'number' ? whole : last === 1 ? '' : 's';
    if (!Object.hasOwn(ctx, name)) return whole;
    last = ctx[name];
    return typeof last === 'string' ? last : preview(last);
  });
}

/** The names of a template's placeholders. */
export const contextKeysOf = (template: string): string[] =>
  [...template.matchAll(PLACEHOLDER)].flatMap((match) => match[1] ?? []);

/** The message of an error that lacks the values for its template. */
export const INVALID_VALUE = 'Invalid value';

/** A built-in error code with its default message. */
export interface ErrorDescription {
  readonly type: ErrorType;
  readonly template: string;
  /** The keys of `ctx` that the template uses. */
  readonly contextKeys: readonly string[];
}

/** Lists every built-in error code with its default message. */
export function listAllErrors(): ErrorDescription[] {
  return Object.entries(templates).map(([type, template]) => ({
    type: type as ErrorType,
    template,
    contextKeys: contextKeysOf(template),
  }));
}
