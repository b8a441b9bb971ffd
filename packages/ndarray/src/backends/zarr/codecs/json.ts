// Reads JSON as Python writes it, and the numbers in Zarr metadata.

import { decodeElements, encodingOf } from '../../../elements/binary';
import { casterOf, type Real } from '../../../elements/cast';
import { bitsOf, type Dtype, isFloat } from '../../../elements/dtypes';

/** Strings are matched too, so that their contents are skipped. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|-?\d[\d.eE+-]*/g;
const INTEGER = /^-?\d+$/;
const NON_FINITE = /^(?:NaN|-?Infinity)$/;

/** Parses JSON that may contain bare `NaN` and `Infinity`. They become strings, as do integers that would be rounded. */
export const parsePythonJson = (text: string): unknown =>
  JSON.parse(
    text.replace(TOKEN, (token) =>
      NON_FINITE.test(token) || (INTEGER.test(token) && !Number.isSafeInteger(Number(token))) ? `"${token}"` : token,
    ),
  );

/** Parses a real number from the result of `parsePythonJson`. Returns `undefined` if the dtype cannot represent it. */
export function parseScalar(value: unknown, dtype: Dtype): Real | undefined {
  const cast = casterOf(dtype);
  const text = typeof value === 'string' ? value : '';
  if (!isFloat(dtype)) {
    if (!Number.isInteger(value) && !INTEGER.test(text)) return undefined;
    const integer = BigInt(value as number | string);
    return BigInt(cast(integer)) === integer ? cast(integer) : undefined;
  }
  if (typeof value === 'number' || NON_FINITE.test(text) || INTEGER.test(text)) return cast(Number(value));
  // Version 3 can also give the bits of a float in hexadecimal.
  const digits = bitsOf(dtype) / 4;
  if (!/^0x[\da-f]+$/i.test(text) || text.length > digits + 2) return undefined;
  const bytes = Buffer.from(text.slice(2).padStart(digits, '0'), 'hex');
  return decodeElements(bytes, { ...encodingOf(dtype), isBigEndian: true })[0] as number;
}
