import { CustomError, TypeAdapter, type TypeLike, type ValidationInfo, ValueError } from 'modelith';
import { isRecord } from '#shared';
import { CONVERTING } from './instances';
import { type Untyped } from './schemas';

/** A function for `.after()` or `.before()` that returns its argument or throws. */
export type Check = <Value>(value: Value, info: ValidationInfo) => Value;

function check(code: string, message: string, test: (value: unknown) => boolean): Check {
  return (value, { context }) => {
    if (context === CONVERTING || test(value)) return value;
    throw new CustomError(code, '{message}', { message });
  };
}

const list = (values: readonly unknown[]): string => values.map(String).join(', ');

/** The value must also be valid for another type, such as a second format. That type's result is not used. */
export function also(type: TypeLike, message?: string): Check {
  const adapter = new TypeAdapter(type);
  return (value) => {
    const { error } = adapter.safeValidate(value, { strict: true });
    if (error === undefined) return value;
    throw message === undefined ? error : new ValueError(message);
  };
}

/** The value must not be `null`. */
export const notNull = (message = 'Expected a value other than null'): Check =>
  check('not_null', message, (value) => value !== null);

/** The value must not be `null` or an empty string. */
export const notEmpty = (message = 'Expected a value that is not empty'): Check =>
  check('not_empty', message, (value) => value !== null && value !== '');

/** The value must be `null` or an empty string. */
export const empty = (message = 'Expected an empty value'): Check =>
  check('empty', message, (value) => value === null || value === '');

/** The value must not be one of these. */
export const notIn = (values: readonly unknown[], message = `Expected a value other than ${list(values)}`): Check =>
  check('not_in', message, (value) => !values.includes(value));

/** The string must match the pattern. Use it for a second pattern with a message of its own. */
export const matches = (pattern: RegExp | string, message = `Expected text that matches ${String(pattern)}`): Check =>
  check('matches', message, (value) => typeof value === 'string' && value.search(pattern) !== -1);

/** The string must contain this text. */
export const contains = (text: string, message = `Expected text that contains "${text}"`): Check =>
  check('contains', message, (value) => typeof value === 'string' && value.includes(text));

/** The string must not contain this text. */
export const notContains = (text: string, message = `Expected text without "${text}"`): Check =>
  check('not_contains', message, (value) => typeof value === 'string' && !value.includes(text));

/** The array must contain all of these values. */
export const includesAll = (values: readonly unknown[], message = `Expected an array with ${list(values)}`): Check =>
  check('includes_all', message, (items) => Array.isArray(items) && values.every((value) => items.includes(value)));

/** The array must contain none of these values. */
export const includesNone = (
  values: readonly unknown[],
  message = `Expected an array without ${list(values)}`,
): Check =>
  check('includes_none', message, (items) => Array.isArray(items) && !values.some((value) => items.includes(value)));

/** The items of the array, or the keys that `keyOf` returns for them, must differ. Objects are compared by identity. */
export const unique = (keyOf?: (item: Untyped) => unknown, message = 'Expected an array without duplicates'): Check =>
  check('unique', message, (items) => {
    if (!Array.isArray(items)) return false;
    const keys = items.map((item: unknown) => (keyOf === undefined || item === null ? item : keyOf(item)));
    return new Set(keys).size === items.length;
  });

/** The object must have a key. With `nullable: false`, it must have a value other than `null`. */
export const notEmptyObject = (
  options?: { readonly nullable?: boolean },
  message = 'Expected an object that is not empty',
): Check =>
  check('not_empty_object', message, (value) => {
    const isCounted = (item: unknown): boolean => item !== undefined && (item !== null || options?.nullable !== false);
    return isRecord(value) && Object.values(value).some(isCounted);
  });

/** The number must have at most this many digits after the decimal point. */
export const maxDecimalPlaces = (max: number, message = `Expected at most ${max} digits after the point`): Check =>
  check('max_decimal_places', message, (value) => {
    const [digits = '', exponent = 0] = String(value).split('e');
    return typeof value === 'number' && (digits.split('.')[1]?.length ?? 0) - Number(exponent) <= max;
  });

/** The input must already be a `Date`. Use it with `.before()`, to reject the text that `t.datetime()` would parse. */
export const dateObject = (message = 'Expected a Date object'): Check =>
  check('date_object', message, (value) => value instanceof Date);

const timeOf = (bound: Date | (() => Date)): number => (typeof bound === 'function' ? bound() : bound).getTime();

/** The date must not be before the bound. A function is called for each value. */
export const minDate = (bound: Date | (() => Date), message = 'Expected a later date'): Check =>
  check('min_date', message, (value) => value instanceof Date && value.getTime() >= timeOf(bound));

/** The date must not be after the bound. A function is called for each value. */
export const maxDate = (bound: Date | (() => Date), message = 'Expected an earlier date'): Check =>
  check('max_date', message, (value) => value instanceof Date && value.getTime() <= timeOf(bound));
