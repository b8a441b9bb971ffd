/**
 * A finite decimal number as it was written: `digits` times ten to the power of `exponent`. For example, 10.50 has the
 * digits `1050` and the exponent -2. Unlike a `Decimal` of decimal.js, it keeps trailing zeros.
 */
export interface Numeral {
  readonly negative: boolean;
  /** Has no leading zeros, unless it is `"0"`. */
  readonly digits: string;
  readonly exponent: number;
}

/** Parses decimal text. Returns a plain number for NaN and the infinities, and `undefined` if the text is invalid. */
export function parseNumeral(text: string): Numeral | number | undefined {
  const cleaned = text.trim().replace(/(?<=\d)_(?=\d)/g, '');
  const negative = cleaned.startsWith('-');
  const match = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(cleaned);
  if (match === null) {
    if (/^[+-]?inf(?:inity)?$/i.test(cleaned)) return negative ? -Infinity : Infinity;
    return /^[+-]?nan$/i.test(cleaned) ? NaN : undefined;
  }
  const [, whole = '', fraction = '', exponent = '0'] = match;
  return {
    negative,
    digits: (whole + fraction).replace(/^0+/, '') || '0',
    exponent: Number(exponent) - fraction.length,
  };
}

/** The same value with no trailing zeros. */
export function withoutTrailingZeros({ negative, digits, exponent }: Numeral): Numeral {
  if (digits === '0') return { negative, digits, exponent: 0 };
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return { negative, digits: digits.slice(0, end), exponent: exponent + digits.length - end };
}

/** The number of digits after the decimal point, when written without an exponent. */
export const decimalPlacesOf = ({ exponent }: Numeral): number => Math.max(0, -exponent);

/** The number of digits before the decimal point, when written without an exponent. The zero of 0.5 does not count. */
export const wholeDigitsOf = ({ digits, exponent }: Numeral): number => Math.max(0, digits.length + exponent);

/** Formats a numeral with all its digits, by the General Decimal Arithmetic rules that Python's `str()` also follows. */
export function formatNumeral(numeral: Numeral): string {
  const { digits, exponent } = numeral;
  const sign = numeral.negative ? '-' : '';
  const magnitude = digits.length + exponent - 1;
  if (exponent === 0) return sign + digits;
  if (exponent < 0 && magnitude >= -6) {
    const padded = digits.padStart(1 - exponent, '0');
    return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
  }
  const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
  return `${sign}${digits[0]}${fraction}E${magnitude < 0 ? '' : '+'}${magnitude}`;
}

/** Whether `value` is a multiple of `step`. It uses bigints, because decimal.js rounds a remainder to its precision. */
export function isMultiple(value: Numeral, step: Numeral): boolean {
  const exponent = Math.min(value.exponent, step.exponent);
  const scaled = (numeral: Numeral): bigint => BigInt(numeral.digits) * 10n ** BigInt(numeral.exponent - exponent);
  return scaled(value) % scaled(step) === 0n;
}
