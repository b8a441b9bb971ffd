// Conversions between real numeric dtypes that round and wrap as NumPy's `astype` does. File formats use them to undo
// lossy filters. Values from users' input go through `convert.ts` instead, which never changes a value.

import { bitsOf, type DataOf, type Dtype, isFloat, isInteger } from './dtypes';
import { roundToHalf } from './floats';
import { allocate } from './storage';

export type Real = number | bigint;

export const isReal = (dtype: Dtype): boolean => isInteger(dtype) || isFloat(dtype);

/** Returns the function that rounds a number to the precision of a float dtype. */
export const floatRounderOf = (dtype: Dtype): ((value: number) => number) =>
  dtype === 'float16' ? roundToHalf : dtype === 'float32' ? Math.fround : Number;

/**
 * Converts a bigint to a double that can be rounded to a narrower float without the error of rounding twice. The 11
 * bits that a double may lack are folded into one bit, which records that the value is not exactly halfway.
 */
function toRoundableNumber(value: bigint): number {
  if (Number.isSafeInteger(Number(value)) || (value & 0x7ffn) === 0n) return Number(value);
  return Number((value & ~0x7ffn) | 0x800n);
}

/** Returns a function that casts one value. Floats are rounded to nearest, and integers are truncated and wrapped. */
export function casterOf(dtype: Dtype): (value: Real) => Real {
  if (dtype === 'float64') return Number;
  if (isFloat(dtype)) {
    const round = floatRounderOf(dtype);
    return (value) => round(typeof value === 'bigint' ? toRoundableNumber(value) : value);
  }
  const bits = bitsOf(dtype);
  const isSigned = dtype.startsWith('int');
  if (bits === 64) {
    return (value) => {
      const integer = typeof value === 'bigint' ? value : BigInt(Number.isFinite(value) ? Math.trunc(value) : 0);
      return isSigned ? BigInt.asIntN(64, integer) : BigInt.asUintN(64, integer);
    };
  }
  const shift = 32 - bits;
  return (value) => {
    const shifted = (typeof value === 'bigint' ? Number(BigInt.asIntN(32, value)) : value) << shift;
    return isSigned ? shifted >> shift : shifted >>> shift;
  };
}

/** Maps real numbers, in order, into new storage. `map` must return values of `dtype`. */
export function mapReals(data: DataOf, dtype: Dtype, map: (value: Real) => Real): DataOf {
  const result = allocate(dtype, data.length);
  for (let index = 0; index < data.length; index++) result[index] = map(data[index] as Real);
  return result;
}
