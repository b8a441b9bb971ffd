import { Decimal } from 'decimal.js';
import { KnownError, UsageError } from 'modelith';
import { checkOptions, type OptionRule } from 'modelith/core';
import { booleanRule, countRule } from '#shared';
import {
  isMultiple,
  type Numeral,
  parseNumeral,
  decimalPlacesOf,
  withoutTrailingZeros,
  wholeDigitsOf,
} from './numeral';
import { toDecimal, isDecimal } from './value';

/** A bound or step. Pass a string if a number cannot represent it exactly. */
export type DecimalBound = Decimal | string | number | bigint;

/** The constraints of a decimal. Trailing zeros after the point do not count towards the limits on digits. */
export interface DecimalOptions {
  readonly gt?: DecimalBound;
  readonly ge?: DecimalBound;
  readonly lt?: DecimalBound;
  readonly le?: DecimalBound;
  readonly multipleOf?: DecimalBound;
  /** The maximum number of digits. With `decimalPlaces` it also limits those before the point, like SQL's NUMERIC. */
  readonly maxDigits?: number;
  /** The maximum number of digits after the decimal point. */
  readonly decimalPlaces?: number;
  readonly allowInfNan?: boolean;
  /** Accept only `Decimal` instances. JSON input can still be a string or a number. */
  readonly strict?: boolean;
}

/** The limit on digits unless `maxDigits` is higher. `1e999999999` would exhaust memory in `toFixed()` or a sum. */
const DEFAULT_MAX_DIGITS = 4300;

/** The number of digits when written without an exponent. */
const digitCountOf = (numeral: Numeral): number => wholeDigitsOf(numeral) + decimalPlacesOf(numeral);

function parseBound(bound: unknown): Numeral | undefined {
  const isBound =
    isDecimal(bound) || typeof bound === 'string' || typeof bound === 'number' || typeof bound === 'bigint';
  const numeral = isBound ? parseNumeral(bound.toString()) : undefined;
  return typeof numeral === 'object' && digitCountOf(numeral) <= DEFAULT_MAX_DIGITS ? numeral : undefined;
}

const boundRule: OptionRule = [(value) => parseBound(value) !== undefined, 'a finite decimal, string or number'];

function isStep(value: unknown): boolean {
  const step = parseBound(value);
  return step !== undefined && !step.negative && step.digits !== '0';
}

/** Throws a `UsageError` if an option is unknown, invalid or in conflict with another. */
export function checkDecimalOptions(options: DecimalOptions): void {
  checkOptions('decimal()', options, {
    gt: boundRule,
    ge: boundRule,
    lt: boundRule,
    le: boundRule,
    multipleOf: [isStep, 'a positive decimal, string or number'],
    maxDigits: countRule,
    decimalPlaces: countRule,
    allowInfNan: booleanRule,
    strict: booleanRule,
  });
  const { maxDigits, decimalPlaces } = options;
  if (options.allowInfNan && (maxDigits ?? decimalPlaces) !== undefined)
    throw new UsageError('invalid-option', 'decimal(): NaN has no digits to count. Remove allowInfNan or the limits.');
}

function checkDigits(written: Numeral, { maxDigits, decimalPlaces }: DecimalOptions): void {
  const numeral = withoutTrailingZeros(written);
  const places = decimalPlacesOf(numeral);
  const whole = numeral.digits === '0' ? 0 : wholeDigitsOf(numeral);
  if (maxDigits !== undefined && whole + places > maxDigits)
    throw new KnownError('decimal_max_digits', { max_digits: maxDigits });
  if (decimalPlaces !== undefined) {
    if (places > decimalPlaces) throw new KnownError('decimal_max_places', { decimal_places: decimalPlaces });
    const maxWholeDigits = Math.max(0, (maxDigits ?? Infinity) - decimalPlaces);
    if (whole > maxWholeDigits) throw new KnownError('decimal_whole_digits', { whole_digits: maxWholeDigits });
  }
  const limit = Math.max(DEFAULT_MAX_DIGITS, maxDigits ?? 0);
  if (digitCountOf(written) > limit) throw new KnownError('decimal_max_digits', { max_digits: limit });
}

/** Converts a bound for the `ctx` of an error, which must be serializable as JSON. */
const toContextValue = (bound: DecimalBound): string | number => (typeof bound === 'number' ? bound : String(bound));

/** Returns a function that checks a parsed number against the constraints and converts it to a `Decimal`. */
export function createConverter(options: DecimalOptions): (parsed: Numeral | number) => Decimal {
  checkDecimalOptions(options);
  const [gt, ge, lt, le] = [options.gt, options.ge, options.lt, options.le].map((bound) => {
    const numeral = parseBound(bound);
    return numeral && toDecimal(numeral);
  });
  const step = parseBound(options.multipleOf);
  return (parsed) => {
    if (typeof parsed === 'object') checkDigits(parsed, options);
    else if (!options.allowInfNan) throw new KnownError('finite_number');
    if (step && (typeof parsed === 'number' || !isMultiple(parsed, step)))
      throw new KnownError('multiple_of', { multiple_of: toContextValue(options.multipleOf!) });
    const value = typeof parsed === 'object' ? toDecimal(parsed) : new Decimal(parsed);
    // The comparisons are negated so that NaN, for which they are all false, fails every bound.
    if (le && !value.lte(le)) throw new KnownError('less_than_equal', { le: toContextValue(options.le!) });
    if (lt && !value.lt(lt)) throw new KnownError('less_than', { lt: toContextValue(options.lt!) });
    if (ge && !value.gte(ge)) throw new KnownError('greater_than_equal', { ge: toContextValue(options.ge!) });
    if (gt && !value.gt(gt)) throw new KnownError('greater_than', { gt: toContextValue(options.gt!) });
    return value;
  };
}
