import { KnownError, t, type Type, UsageError } from 'modelith';
import { checkOptions } from 'modelith/core';
import validator from 'validator';
import { anyRule, checkPeerVersion, FORMAT } from '#shared';

/** Constraints of `t.string()` that every format also accepts. They are checked before the format. */
export interface FormatOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp | string;
}

/** A function that returns the type of a format. Its argument is optional unless the format has a required option. */
export type Format<Options = unknown> = (
  ...options: Partial<Options> extends Options
    ? [options?: Options & FormatOptions]
    : [options: Options & FormatOptions]
) => Type<string>;

interface FormatDefinition<Options> {
  /** The names of the format's own options, separated by spaces. */
  readonly options?: string;
  /** Returns the `format` keyword for JSON Schema, if the standard has one for the accepted strings. */
  readonly keyword?: (options: Options) => string | undefined;
  /** Returns the version of validator.js that these options need, if older ones would ignore them. */
  readonly since?: (options: Options) => string | false | undefined;
}

const OLDEST_VALIDATOR = '13.11.0';
const STRING_OPTIONS = ['minLength', 'maxLength', 'pattern'];

/** Defines a format from a test. Valid strings are returned unchanged. */
export function defineFormat<Options = unknown>(
  name: string,
  test: (text: string, options: Options) => boolean,
  { options: ownNames, keyword, since }: FormatDefinition<Options> = {},
): Format<Options> {
  return (given: object = {}) => {
    const own = ownNames?.split(' ') ?? [];
    // validator.js and `t.string()` check the values, so only the names are checked here.
    checkOptions(`${name}()`, given, Object.fromEntries([...own, ...STRING_OPTIONS].map((key) => [key, anyRule])));
    const entries = Object.entries(given).filter(([, value]) => value !== undefined);
    // This is a copy, because validator.js writes its defaults into the object.
    const options = Object.fromEntries(entries.filter(([key]) => own.includes(key))) as Options;
    const oldest = since?.(options) || undefined;
    const neededBy = oldest === undefined ? `${name}()` : `${name}() with these options`;
    checkPeerVersion({ name: 'validator', oldest: oldest ?? OLDEST_VALIDATOR, neededBy }, validator.version);
    try {
      test('a', options);
    } catch (error) {
      // validator.js reports an unknown locale only when it is called, which would otherwise be on the first request.
      throw new UsageError('invalid-option', `${name}() cannot use these options: ${(error as Error).message}`);
    }
    const checked = t.string(Object.fromEntries(entries.filter(([key]) => !own.includes(key)))).after((text) => {
      if (!passes(test, text, options)) throw new KnownError('string_format', { format: name });
      return text;
    });
    // A migrated class reports the errors of a format under class-validator's rule for it.
    const use = { name, options: { ...options } };
    const type = t.custom<string>((handler) => ({ ...handler(checked), [FORMAT]: use }), { name: 'string' });
    const format = keyword?.(options);
    return format === undefined ? type : type.meta({ jsonSchemaExtra: { format } });
  };
}

function passes<Options>(test: (text: string, options: Options) => boolean, text: string, options: Options): boolean {
  try {
    return test(text, options);
  } catch (error) {
    // validator.js counts bytes with `encodeURI`, which throws on an unpaired surrogate.
    if ((error as Error).name === 'URIError') return false;
    throw error;
  }
}
