// The codecs of Zarr version 3 that change the values of elements: `scale_offset` and `cast_value`.

import { isList, isRecord } from '../../../base/inspect';
import { type Encoding, encodingOf } from '../../../elements/binary';
import { casterOf, floatRounderOf, isReal, mapReals, type Real } from '../../../elements/cast';
import { type Dtype, isDtype, isFloat } from '../../../elements/dtypes';
import type { Extension } from './extension';
import { parseScalar } from './json';
import type { ValueFilter } from './numcodecs-filters';

const ROUNDING_MODES = ['nearest-even', 'nearest-away', 'towards-zero', 'towards-positive', 'towards-negative'];

/** Stores `(value - offset) * scale`, computed in the array's own dtype. */
function scaleOffset(codec: Extension, input: Encoding): ValueFilter {
  codec.allowOptions('scale', 'offset');
  const { dtype } = input;
  if (!isReal(dtype)) throw codec.unsupported(`for the dtype ${dtype}`);
  const scale = parseScalar(codec.options.scale ?? 1, dtype);
  const offset = parseScalar(codec.options.offset ?? 0, dtype);
  if (scale === undefined || Number(scale) === 0) throw codec.unsupportedOption('scale');
  if (offset === undefined) throw codec.unsupportedOption('offset');
  const [round, cast] = [floatRounderOf(dtype), casterOf(dtype)];
  const decodeFloat = (value: Real): Real => round(round(Number(value) / Number(scale)) + Number(offset));
  const decodeInteger = (value: Real): Real => {
    const exact = BigInt(value) / BigInt(scale) + BigInt(offset);
    if (BigInt(value) % BigInt(scale) === 0n && BigInt(cast(exact)) === exact) return cast(exact);
    throw codec.failure(`${value} does not decode to a valid ${dtype}`);
  };
  const decodeValue = isFloat(dtype) ? decodeFloat : decodeInteger;
  return { decoded: input, encoded: input, decode: (data) => mapReals(data, dtype, decodeValue) };
}

/** Parses `scalar_map.decode`, the stored values that stand for special values, such as -1 for NaN. */
function parseScalarMap(codec: Extension, encoded: Dtype, decoded: Dtype): Map<Real, Real> {
  const map = codec.options.scalar_map ?? {};
  const pairs = isRecord(map) ? (map.decode ?? []) : undefined;
  if (!isList(pairs)) throw codec.unsupportedOption('scalar_map');
  const entries = pairs.map((pair): [Real, Real] => {
    const [from, to] = isList(pair) ? [parseScalar(pair[0], encoded), parseScalar(pair[1], decoded)] : [];
    if (from === undefined || to === undefined) throw codec.unsupportedOption('scalar_map');
    return [from, to];
  });
  // The first entry for a value wins.
  return new Map(entries.reverse());
}

/**
 * Stores the values in another dtype. The rounding and range options matter when writing: a stored value nearly
 * always fits the original dtype. One that would need them to be decoded is an error.
 */
function castValue(codec: Extension, input: Encoding): ValueFilter {
  codec.allowOptions('data_type', 'rounding', 'out_of_range', 'scalar_map');
  const { dtype } = input;
  const stored = codec.options.data_type;
  if (!isReal(dtype)) throw codec.unsupported(`for the dtype ${dtype}`);
  if (!isDtype(stored) || !isReal(stored)) throw codec.unsupportedOption('data_type');
  codec.choice('out_of_range', ['clamp', 'wrap', undefined], undefined);
  const roundsToNearest = codec.choice('rounding', ROUNDING_MODES, 'nearest-even') === 'nearest-even' && isFloat(dtype);
  const specialValues = parseScalarMap(codec, stored, dtype);
  const cast = casterOf(dtype);
  const decodeValue = (value: Real): Real => {
    const special = specialValues.get(value);
    if (special !== undefined) return special;
    const result = cast(value);
    // `==` compares a number with a bigint exactly.
    if (result == value || Object.is(result, value) || (roundsToNearest && Number.isFinite(result))) return result;
    throw codec.failure(`${value} does not decode to a valid ${dtype}`);
  };
  return { decoded: input, encoded: encodingOf(stored), decode: (data) => mapReals(data, dtype, decodeValue) };
}

export const VERSION_3_FILTERS = { scale_offset: scaleOffset, cast_value: castValue };
