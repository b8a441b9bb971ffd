// Converts between elements and raw bytes, and parses NumPy's dtype descriptors.

import { malformedArray } from '../base/errors';
import { formatValue } from '../base/inspect';
import { bitsOf, type DataOf, type Dtype, isDatetime, isDtype, slotsPerElement } from './dtypes';
import { halfFromBits, halfToBits } from './floats';
import { type TypedArray, typedArrayClassOf } from './storage';

/** The binary format of an element. `size` is in bytes. */
export interface Encoding {
  readonly dtype: Dtype;
  readonly size: number;
  readonly isBigEndian?: boolean;
}

const KINDS: Readonly<Record<string, string>> = { i: 'int', u: 'uint', f: 'float', c: 'complex' };
const IS_BIG_ENDIAN_HOST = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

/**
 * Parses a NumPy descriptor such as `<f8`, `|b1`, `>U6` or `<M8[s]`: a byte order, a kind, a size and, for datetimes, a
 * unit. Returns `undefined` if it is invalid or unsupported.
 */
export function parseDescriptor(descriptor: string): Encoding | undefined {
  const match = /^([<>|=]?)([biufcUSM])(\d{1,9})(\[\w+\])?$/.exec(descriptor);
  if (match === null) return undefined;
  const [, order, kind = '', digits, unit] = match;
  // The size of kind `U` counts UTF-32 code points, not bytes.
  const size = Number(digits) * (kind === 'U' ? 4 : 1);
  const special: Record<string, string | false> = {
    U: 'str',
    S: 'bytes',
    b: size === 1 && 'bool',
    M: size === 8 && `datetime64${unit}`,
  };
  const dtype = special[kind] ?? `${KINDS[kind]}${size * 8}`;
  return isDtype(dtype) && (unit === undefined || kind === 'M')
    ? { dtype, size, isBigEndian: order === '>' }
    : undefined;
}

/** Parses the `dtype` key of an input, which may be a dtype name or a NumPy descriptor. */
export function parseDeclaredDtype(name: unknown): Dtype {
  if (isDtype(name)) return name;
  const text = typeof name === 'string' ? name : '';
  // NumPy also names string and byte dtypes by their size in bits, as in `str64`.
  const dtype = /^(str|bytes)\d+$/.exec(text)?.[1] ?? (text === '|O' ? 'object' : parseDescriptor(text)?.dtype);
  if (isDtype(dtype)) return dtype;
  throw malformedArray(`its dtype ${formatValue(name)} is not supported`);
}

/** The little-endian encoding of a dtype of fixed width. */
export const encodingOf = (dtype: Dtype): Encoding => ({ dtype, size: bitsOf(dtype) / 8 });

/** The little-endian NumPy descriptor for a dtype. `data` is only used to find the width of strings and bytes. */
export function descriptorOf(dtype: Dtype, data: DataOf): string {
  if (dtype === 'str' || dtype === 'bytes') {
    const items = data as (string | Uint8Array)[];
    const width = items.reduce((most, item) => (item.length > most ? Math.max(most, [...item].length) : most), 1);
    return `${dtype === 'str' ? '<U' : '|S'}${width}`;
  }
  if (isDatetime(dtype)) return dtype.replace('datetime64', '<M8');
  const { size } = encodingOf(dtype);
  return `${size === 1 ? '|' : '<'}${dtype[0]}${size}`;
}

/** Returns a copy in which the bytes of each `width`-byte value are reversed. */
function swapBytes(bytes: Uint8Array, width: number): Uint8Array {
  const result = new Uint8Array(bytes.length);
  // Widths are powers of two, so the XOR reverses the byte order within each value.
  for (let index = 0; index < bytes.length; index++) result[index] = bytes[index ^ (width - 1)]!;
  return result;
}

/** Views bytes as a typed array. They are copied only if their byte order or alignment has to change. */
function asTypedArray(bytes: Uint8Array, dtype: Dtype, isBigEndian = false): TypedArray {
  const Units = typedArrayClassOf(dtype);
  const width = Units.BYTES_PER_ELEMENT;
  const ordered = width > 1 && isBigEndian !== IS_BIG_ENDIAN_HOST ? swapBytes(bytes, width) : bytes;
  const { buffer, byteOffset, length } = ordered.byteOffset % width === 0 ? ordered : new Uint8Array(ordered);
  return new Units(buffer, byteOffset, length / width);
}

/** Removes the trailing zeros with which NumPy pads fixed-width strings. */
function withoutPadding<Units extends Uint8Array | Uint32Array>(units: Units): Units {
  return units.subarray(0, units.findLastIndex((unit) => unit !== 0) + 1) as Units;
}

function decodeCodePoints(points: Uint32Array): string {
  let text = '';
  for (const point of points) {
    if (point > 0x10ffff)
      throw malformedArray(`a string holds 0x${point.toString(16)}, which is not a Unicode character`);
    text += String.fromCodePoint(point);
  }
  return text;
}

/** Decodes bytes into elements. The result may share memory with the input. */
export function decodeElements(bytes: Uint8Array, { dtype, size, isBigEndian }: Encoding): DataOf {
  if (dtype === 'float16')
    return Float32Array.from(asTypedArray(bytes, 'uint16', isBigEndian) as Uint16Array, halfFromBits);
  if (dtype !== 'str' && dtype !== 'bytes') return asTypedArray(bytes, dtype, isBigEndian);
  return Array.from({ length: bytes.length / size }, (_, index) => {
    const item = bytes.subarray(index * size, (index + 1) * size);
    if (dtype === 'bytes') return new Uint8Array(withoutPadding(item));
    return decodeCodePoints(withoutPadding(asTypedArray(item, 'uint32', isBigEndian) as Uint32Array));
  });
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView, width: number, isBigEndian = false): Uint8Array {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  return isBigEndian !== IS_BIG_ENDIAN_HOST ? swapBytes(bytes, width) : bytes;
}

/**
 * Encodes a float16, and throws instead of rounding. float16 is stored in a Float32Array whose values are not checked
 * during validation, so it can contain numbers that do not fit.
 */
function exactHalfBits(value: number, index: number): number {
  const bits = halfToBits(value);
  if (Object.is(halfFromBits(bits), value)) return bits;
  throw new RangeError(`Element ${index} is ${value}, which is not a valid float16.`);
}

/** Encodes elements as bytes. The result may share memory with the input. */
export function encodeElements(data: DataOf, { dtype, size, isBigEndian }: Encoding): Uint8Array {
  if (dtype === 'float16') return bytesOf(Uint16Array.from(data as Float32Array, exactHalfBits), 2, isBigEndian);
  if (!Array.isArray(data)) return bytesOf(data, size / slotsPerElement(dtype), isBigEndian);
  const bytes = new Uint8Array(data.length * size);
  for (const [index, item] of (data as (string | Uint8Array)[]).entries()) {
    const encoded =
      typeof item === 'string'
        ? bytesOf(
            Uint32Array.from(item, (character) => character.codePointAt(0)!),
            4,
            isBigEndian,
          )
        : item;
    const last = typeof item === 'string' ? item.charCodeAt(item.length - 1) : item.at(-1);
    if (last === 0) throw new RangeError(`Element ${index} ends in a NUL, which would be read back as padding.`);
    bytes.set(encoded, index * size);
  }
  return bytes;
}
