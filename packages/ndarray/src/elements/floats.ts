// Half-precision (float16) conversion, and the rule for when a number may be stored in a narrower float.

const MAX_FLOAT16 = 65504;

/** Decodes an IEEE 754 half-precision float: 1 sign bit, 5 exponent bits and 10 fraction bits. */
export function halfFromBits(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (fraction + 0x400) * 2 ** (exponent - 25));
}

/** Encodes a number as the nearest half-precision float. Ties round to even, as in IEEE 754. */
export function halfToBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const magnitude = Math.abs(value);
  if (magnitude >= MAX_FLOAT16 + 16) return sign | 0x7c00;
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), -14);
  const fraction = magnitude / 2 ** (exponent - 10);
  const isTieAboveEven = fraction % 2 === 0.5;
  return sign | (((exponent + 14) << 10) + (isTieAboveEven ? Math.floor(fraction) : Math.round(fraction)));
}

export const roundToHalf = (value: number): number => halfFromBits(halfToBits(value));

export const MAX_FLOATS: Readonly<Record<string, number>> = {
  float16: MAX_FLOAT16,
  float32: 3.4028234663852886e38,
};

/** The powers of ten that a double represents exactly. */
const SCALES = Array.from({ length: 22 }, (_, power) => Number(`1e${power + 1}`));

/** The power of ten that matched last. It is tried first, since numbers in a list tend to have as many decimals. */
const cache = { scale: 10 };

/** The slow path of `keepsDigits`: tries each number of decimals, then each number of significant digits. */
function searchDigits(value: number, rounded: number): boolean {
  // An integer must be stored exactly.
  if (Number.isSafeInteger(value)) return false;
  const scale = SCALES.find((scale) => Math.round(rounded * scale) / scale === value);
  if (scale !== undefined) cache.scale = scale;
  return scale !== undefined || [1, 2, 3, 4, 5, 6, 7, 8, 9].some((digits) => +rounded.toPrecision(digits) === value);
}

/**
 * Whether `rounded`, the nearest narrower float, gives `value` again when printed with as many decimal digits. For
 * float32 this is true of 0.1, but not of 0.123456789 or 16777217. NaN always passes.
 */
export const keepsDigits = (value: number, rounded: number): boolean =>
  Math.floor(rounded * cache.scale + 0.5) / cache.scale === value || value !== value || searchDigits(value, rounded);
