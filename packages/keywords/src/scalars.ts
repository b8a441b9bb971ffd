import { CustomError, KnownError, t, type Type, UsageError } from 'modelith';
import { type FormatName, FORMATS } from './formats';

/** Options of `format()`. */
export interface FormatOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string | RegExp;
}

function assertFormat(name: FormatName, text: string): string {
  if (FORMATS[name](text)) return text;
  throw new CustomError('string_format', 'Expected a string in the format {format}', { format: name });
}

/**
 * A string in one of JSON Schema's formats. Unlike `t.url()` or `t.uuid()`, it is never normalized.
 * @example format('uri-reference', { maxLength: 200 })
 */
export function format(name: FormatName, options?: FormatOptions): Type<string> {
  if (!Object.hasOwn(FORMATS, name))
    throw new UsageError(
      'invalid-option',
      `format() takes one of ${Object.keys(FORMATS).join(', ')}, but got "${name}".`,
    );
  return t
    .string(options)
    .after((text) => assertFormat(name, text))
    .meta({ jsonSchemaExtra: { format: name } });
}

function parseDateTime(input: unknown): Date {
  if (input instanceof Date && !Number.isNaN(input.getTime())) return input;
  if (typeof input !== 'string') throw new KnownError('datetime_type');
  const text = assertFormat('date-time', input).toUpperCase();
  const [, fraction = '', offset] = /^(?:\.(\d+))?(.*)$/.exec(text.slice(19))!;
  const minute = Date.parse(`${text.slice(0, 10)}T${text.slice(11, 16)}${offset}`);
  // Adding the seconds separately turns a leap second, which `Date` cannot represent, into the next second.
  return new Date(minute + Number(text.slice(17, 19)) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3)));
}

/** A `Date` from exactly the strings of the format `date-time`. Unlike `t.datetime()`, it requires an offset. */
export const dateTime = (): Type<Date> => t.datetime().plain(parseDateTime, { jsonSchemaInputType: t.datetime() });

function reject(): never {
  throw new CustomError('value_forbidden', 'No value is allowed here');
}

/** Rejects every value, like the schema `false`. */
export const never = (): Type<never> =>
  t.custom<never>(() => ({
    type: 'function-plain',
    name: 'never',
    function: reject,
    metadata: { jsonSchema: { not: {} } },
  }));

/**
 * Like `t.enum`, but the type also has the members as properties.
 * @example const Priority = namedEnum({ Low: 1, High: 2 }); // Priority.High is 2
 */
export function namedEnum<const Members extends Readonly<Record<string, string | number>>>(
  members: Members,
  options?: { readonly name?: string; readonly strict?: boolean },
): Type<Members[keyof Members]> & Members {
  const type = t.enum(Object.values(members) as Members[keyof Members][], options);
  const hidden = Object.keys(members).find((name) => name in type);
  if (hidden !== undefined)
    throw new UsageError('invalid-option', `The member "${hidden}" of namedEnum() would hide a method of the type.`);
  return Object.assign(type, members);
}
