// The filters of the numcodecs library that change the values of elements. Each names the dtype that it decodes to
// and the dtype that it stores, with their byte orders. The arithmetic follows NumPy's, so results match to the bit.

import { type Encoding, encodingOf, parseDescriptor } from '../../../elements/binary';
import { casterOf, floatRounderOf, isReal, mapReals, type Real } from '../../../elements/cast';
import { type DataOf, isDtype, isFloat } from '../../../elements/dtypes';
import type { Extension } from './extension';
import { parseScalar } from './json';

/** A codec that maps the flat elements of a chunk to as many other elements. */
export interface ValueFilter {
  readonly decoded: Encoding;
  readonly encoded: Encoding;
  decode(data: DataOf): DataOf;
}

/** Parses an option that names a real numeric dtype, as a descriptor (`<i2`) or by name (`int16`). */
function encodingOption(codec: Extension, key: string, fallback?: Encoding): Encoding {
  const name = codec.options[key] ?? undefined;
  if (name === undefined && fallback !== undefined) return fallback;
  const encoding = isDtype(name) ? encodingOf(name) : typeof name === 'string' ? parseDescriptor(name) : undefined;
  if (encoding === undefined || !isReal(encoding.dtype)) throw codec.unsupportedOption(key);
  return encoding;
}

/** Most filters have the options `dtype`, which defaults to that of their input, and `astype` for what they store. */
function encodingsOf(codec: Extension, input: Encoding): Omit<ValueFilter, 'decode'> {
  const decoded = encodingOption(codec, 'dtype', isReal(input.dtype) ? input : undefined);
  return { decoded, encoded: encodingOption(codec, 'astype', decoded) };
}

/** Stores the first element, and then the difference between each element and the one before it. */
function delta(codec: Extension, input: Encoding): ValueFilter {
  codec.allowOptions('dtype', 'astype');
  const { decoded, encoded } = encodingsOf(codec, input);
  // For other pairs, NumPy adds in a third dtype, whose rounding is not reproduced here.
  const addsInDecodedDtype = isFloat(decoded.dtype)
    ? encoded.size < decoded.size || encoded.dtype === decoded.dtype
    : !isFloat(encoded.dtype);
  if (!addsInDecodedDtype) throw codec.unsupported(`with astype ${encoded.dtype} for the dtype ${decoded.dtype}`);
  const cast = casterOf(decoded.dtype);
  return {
    decoded,
    encoded,
    decode(data) {
      let sum: Real | undefined;
      // The operands are both numbers or both bigints, which the compiler cannot infer.
      const add = (value: Real): Real => (sum = sum === undefined ? value : cast((sum as number) + (value as number)));
      return mapReals(data, decoded.dtype, (value) => add(cast(value)));
    },
  };
}

/** Stores `(value - offset) * scale`, rounded to a whole number. */
function fixedScaleOffset(codec: Extension, input: Encoding): ValueFilter {
  codec.allowOptions('dtype', 'astype', 'scale', 'offset');
  const { decoded, encoded } = encodingsOf(codec, input);
  // NumPy divides integers as float64, and floats in their own precision.
  const precision = isFloat(encoded.dtype) ? encoded.dtype : 'float64';
  const [scale, offset] = ['scale', 'offset'].map((key) => {
    const value = parseScalar(codec.options[key], precision);
    if (!Number.isFinite(value) || (key === 'scale' && value === 0)) throw codec.unsupportedOption(key);
    return value;
  }) as [number, number];
  const [round, cast] = [floatRounderOf(precision), casterOf(decoded.dtype)];
  const decodeValue = (value: Real): Real => cast(round(round(Number(value) / scale) + offset));
  return { decoded, encoded, decode: (data) => mapReals(data, decoded.dtype, decodeValue) };
}

const castFilter = (decoded: Encoding, encoded: Encoding): ValueFilter => ({
  decoded,
  encoded,
  decode: (data) => mapReals(data, decoded.dtype, casterOf(decoded.dtype)),
});

/** Drops precision when writing, so decoding only restores the dtype. */
function quantize(codec: Extension, input: Encoding): ValueFilter {
  codec.allowOptions('dtype', 'astype', 'digits');
  const { decoded, encoded } = encodingsOf(codec, input);
  return castFilter(decoded, encoded);
}

function asType(codec: Extension, input: Encoding): ValueFilter {
  codec.allowOptions('decode_dtype', 'encode_dtype');
  const decoded = encodingOption(codec, 'decode_dtype', isReal(input.dtype) ? input : undefined);
  return castFilter(decoded, encodingOption(codec, 'encode_dtype'));
}

export const NUMCODECS_FILTERS = { delta, fixedscaleoffset: fixedScaleOffset, quantize, astype: asType };
