// Parses `fill_value`, the value of every element in a chunk that was never written.

import { FormatError } from '../../base/errors';
import { formatValue, isList } from '../../base/inspect';
import type { Encoding } from '../../elements/binary';
import { NOT_A_TIME } from '../../elements/datetime';
import { type DataOf, type Dtype, isComplex, isDatetime } from '../../elements/dtypes';
import { allocate } from '../../elements/storage';
import { parseScalar } from './codecs/json';

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

const BYTES_PER_CHARACTER = 4;

function parseString(value: unknown, size: number): string | undefined {
  // zarr-python 2 writes its default fill value, 0, for strings too.
  if (typeof value !== 'string') return value === null || value === 0 ? '' : undefined;
  // NumPy cuts a fill value that is longer than a fixed-width element.
  return size === 0 ? value : [...value].slice(0, size / BYTES_PER_CHARACTER).join('');
}

function parseBytes(value: unknown, size: number): Uint8Array | undefined {
  let bytes: Uint8Array;
  if (typeof value === 'string' && BASE64.test(value)) bytes = new Uint8Array(Buffer.from(value, 'base64'));
  else if (isList(value) && value.every((byte) => parseScalar(byte, 'uint8') !== undefined))
    bytes = Uint8Array.from(value as number[]);
  else return value === null || value === 0 ? new Uint8Array() : undefined;
  if (size === 0) return bytes;
  // As in stored elements of a fixed width, there are at most `size` bytes and trailing zeros are padding.
  return bytes.slice(0, bytes.subarray(0, size).findLastIndex((byte) => byte !== 0) + 1);
}

function parseComplex(value: unknown, dtype: Dtype): unknown[] {
  const parts = isList(value) ? value : [value ?? 0, 0];
  if (parts.length !== 2) return [undefined];
  return parts.map((part) => parseScalar(part, dtype === 'complex64' ? 'float32' : 'float64'));
}

/** Returns the storage slots of one element, with `undefined` for an invalid value. `null` means no fill value. */
function parseSlots(value: unknown, { dtype, size }: Encoding): unknown[] {
  if (dtype === 'str') return [parseString(value, size)];
  if (dtype === 'bytes') return [parseBytes(value, size)];
  if (isComplex(dtype)) return parseComplex(value, dtype);
  if (isDatetime(dtype)) return [value === null || value === 'NaT' ? NOT_A_TIME : parseScalar(value, 'int64')];
  return [parseScalar(typeof value === 'boolean' ? Number(value) : (value ?? 0), dtype === 'bool' ? 'uint8' : dtype)];
}

/** Returns storage that holds the fill value as its only element. */
export function parseFillValue(value: unknown, encoding: Encoding): DataOf {
  const slots = parseSlots(value ?? null, encoding);
  if (slots.includes(undefined))
    throw new FormatError(`its fill_value ${formatValue(value)} is not a valid ${encoding.dtype}`);
  return Object.assign(allocate(encoding.dtype, 1), slots);
}
