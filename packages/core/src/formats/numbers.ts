/** The most digits that an integer may have. Converting digits to a bigint takes quadratic time. */
export const MAX_INTEGER_DIGITS = 4300;

/**
 * Removes digit separators, as in `1_000`. Leading, trailing or doubled underscores are kept, so parsing then fails.
 */
function withoutSeparators(text: string): string {
  return text.includes('_') && !/^[+-]?_|__|_$/.test(text) ? text.replaceAll('_', '') : text;
}

/** Extracts the sign and digits from integer text such as `" 1_000.0 "`. Returns `undefined` for other text. */
export function integerDigits(text: string): string | undefined {
  if (/^-?\d+$/.test(text)) return text;
  const trimmed = text.trim();
  const point = trimmed.indexOf('.');
  if (point !== -1 && !/^0+$/.test(trimmed.slice(point + 1))) return undefined;
  const digits = withoutSeparators(point === -1 ? trimmed : trimmed.slice(0, point));
  return /^[+-]?\d+$/.test(digits) ? digits : undefined;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Parses a decimal number, or returns `undefined`. `Number()` alone would accept `""` and `"0x10"`. */
export function parseNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  const cleaned = withoutSeparators(text.trim());
  if (DECIMAL.test(cleaned)) return Number(cleaned);
  if (/^[+-]?inf(?:inity)?$/i.test(cleaned)) return cleaned.startsWith('-') ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(cleaned) ? NaN : undefined;
}

/** A specific error message for a number that contains a decimal comma or a thousands separator. */
export function commaMessage(text: string): string | undefined {
  const hasComma = text.length < 100 && /^\s*[+-]?[\d.' ]*\d,\d[\d,.]*\s*$/.test(text);
  return hasComma ? 'Expected a number with no decimal comma or thousands separator, written like 1234.5' : undefined;
}

function toScaledInteger(value: number): [digits: bigint, exponent: number] {
  const [mantissa, exponent] = value.toExponential().split('e') as [string, string];
  const [whole, fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** Whether `value` is a multiple of `step` in decimal terms: 19.99 is a multiple of 0.01, although `%` disagrees. */
export function isMultiple(value: number, step: number): boolean {
  if (Number.isInteger(step) || !Number.isFinite(value)) return value % step === 0;
  const quotient = Math.abs(value / step);
  // Tolerate floating-point error as long as it is far smaller than one step. Beyond that, compare exact digits.
  if (quotient < 1e12) return Math.abs(quotient - Math.round(quotient)) <= quotient * 4 * Number.EPSILON;
  const [digits, exponent] = toScaledInteger(value);
  const [stepDigits, stepExponent] = toScaledInteger(step);
  return exponent >= stepExponent && (digits * 10n ** BigInt(exponent - stepExponent)) % stepDigits === 0n;
}
