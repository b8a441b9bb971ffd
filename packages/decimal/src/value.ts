import { Decimal } from 'decimal.js';
import { formatNumeral, type Numeral } from './numeral';

/**
 * Whether a value is a `Decimal` from any installed copy of decimal.js. `Decimal.isDecimal` only looks for a marker
 * property, which parsed JSON can have too, so a method is checked as well.
 */
export const isDecimal = (value: unknown): value is Decimal =>
  Decimal.isDecimal(value) && typeof value.toJSON === 'function';

/**
 * Creates a `Decimal` that serializes with the digits it was given. decimal.js drops trailing zeros, so a value that
 * has some gets its own non-enumerable `toJSON`. That keeps 10.50 as "10.50" even under `t.any()` and in
 * `JSON.stringify`. The results of arithmetic on it are ordinary `Decimal`s.
 */
export function toDecimal(numeral: Numeral): Decimal {
  const text = formatNumeral(numeral);
  const value = new Decimal(text);
  if (value.toJSON() === text) return value;
  return Object.defineProperty(value, 'toJSON', { value: () => text, writable: true, configurable: true });
}
