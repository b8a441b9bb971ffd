// Exact arithmetic on lengths of time, counted in nanoseconds as bigints so that nothing is rounded.
import { RANGE_PROBLEMS, TOO_PRECISE } from './problems';

/** The unit of a timestamp or duration that is written as a number. */
export type Unit = 'seconds' | 'milliseconds';

export const SECOND = 1_000_000_000n;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

export const lengthOfUnit = (unit: Unit): bigint => (unit === 'seconds' ? SECOND : 1_000_000n);

/** Whether ISO 8601 text is more precise than Temporal can store. The core's parsers would drop the extra digits. */
export const exceedsNanosecondPrecision = (text: string): boolean => /[.,]\d{9}0*[1-9]/.test(text);

/** Whether text is a plain number, such as a timestamp in a query string. */
export const isNumericText = (text: string): boolean => /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text);

/** Limits the digits and the exponent of a number, so that input such as `1e999999999` cannot exhaust memory. */
const MAX_DIGITS = 100;

/** Multiplies a number, given as text, by a length in nanoseconds. Returns a reason if the result is not exact. */
export function toNanoseconds(digits: string, length: bigint): bigint | string {
  if (digits.length > MAX_DIGITS) return RANGE_PROBLEMS.digits;
  const match = /^([+-]?\d*)(?:[.,](\d*))?(?:e([+-]?\d+))?$/i.exec(digits);
  if (match === null) return RANGE_PROBLEMS.infinite;
  const [, whole = '', fraction = '', exponent = '0'] = match;
  const product = BigInt(whole + fraction) * length;
  const shift = Number(exponent) - fraction.length;
  if (product === 0n) return 0n;
  if (Math.abs(shift) > MAX_DIGITS) return shift < 0 ? TOO_PRECISE : RANGE_PROBLEMS.size;
  const power = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return product * power;
  return product % power === 0n ? product / power : TOO_PRECISE;
}

/** Converts nanoseconds to a number of the given unit. Returns `undefined` if a double cannot hold it exactly. */
export function toNumber(nanoseconds: bigint, unit: Unit): number | undefined {
  const count = Number(`${nanoseconds}e-${unit === 'seconds' ? 9 : 6}`);
  return toNanoseconds(String(count), lengthOfUnit(unit)) === nanoseconds ? count : undefined;
}
