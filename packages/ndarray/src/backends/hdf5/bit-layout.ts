// Detects HDF5 number types with an unusual bit layout, such as 12-bit integers and bfloat16. h5wasm reports only a
// type's size and returns its bits unconverted, so they would be read as wrong numbers. The layout is therefore taken
// from the dataset's object header. The offsets are from section IV.A of the HDF5 File Format Specification.

import { type ByteReader, dataViewOf, readAll, sliceReader } from '../../files/bytes';
import { findHdf5Signature } from '../../files/formats';

/** The datatype message is among the first in a header, so only this many bytes are searched. */
const MAX_SEARCH_LENGTH = 4096;
const VERSION_2_SIGNATURE = 0x5244484f; // "OHDR"
const DATATYPE_MESSAGE = 3;
const SHARED_MESSAGE_FLAG = 2;
const INTEGER_CLASS = 0;
const FLOAT_CLASS = 1;
const SIGNED_FLAG = 8;
/** The number of exponent bits of an IEEE 754 float, by its size in bytes. */
const EXPONENT_BITS: Readonly<Record<number, number>> = { 2: 5, 4: 8, 8: 11 };

/** Where the messages of an object header start, and how long the prefix of each message is. */
function messageLayoutOf(header: DataView): { start: number; prefixLength: number; isVersion1: boolean } | undefined {
  if (header.getUint8(0) === 1) return { start: 16, prefixLength: 8, isVersion1: true };
  if (header.getUint32(0, true) !== VERSION_2_SIGNATURE) return undefined;
  // The flags announce optional timestamps, attribute limits and creation orders, and the width of the size field.
  const flags = header.getUint8(5);
  const start = 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0) + (1 << (flags & 3));
  return { start, prefixLength: flags & 4 ? 6 : 4, isVersion1: false };
}

/** Returns the body of the datatype message, unless the header only points to a shared type. */
function findDatatype(header: DataView): DataView | undefined {
  const layout = header.byteLength < 16 ? undefined : messageLayoutOf(header);
  if (layout === undefined) return undefined;
  for (let message = layout.start; message + layout.prefixLength <= header.byteLength;) {
    // The prefix is a type, a 16-bit length and flags. The type takes two bytes in version 1 and one in version 2.
    const afterType = message + (layout.isVersion1 ? 2 : 1);
    const [body, length] = [message + layout.prefixLength, header.getUint16(afterType, true)];
    if (header.getUint8(message) === DATATYPE_MESSAGE) {
      const isInline = !(header.getUint8(afterType + 2) & SHARED_MESSAGE_FLAG) && body + length <= header.byteLength;
      return isInline ? new DataView(header.buffer, header.byteOffset + body, length) : undefined;
    }
    message = body + length;
  }
  return undefined;
}

/**
 * Names the type of the dataset whose header is at `address`, if it is a number type that cannot be read. Members of
 * compound types, committed (named) types and datasets in other files are not inspected.
 */
export function findUnsupportedBitLayout(file: ByteReader, address: number, size: number): string | undefined {
  const start = (findHdf5Signature(file) ?? 0) + address;
  if (start >= file.length) return undefined;
  const header = readAll(sliceReader(file, start, Math.min(file.length - start, MAX_SEARCH_LENGTH)));
  const type = findDatatype(dataViewOf(header));
  if (type === undefined || type.byteLength < 12) return undefined;
  const typeClass = type.getUint8(0) & 0x0f;
  if (typeClass !== INTEGER_CLASS && typeClass !== FLOAT_CLASS) return undefined;
  // Behind an external link, the address belongs to another file, and these bytes are something else.
  if (type.getUint8(0) >> 4 === 0 || type.getUint32(4, true) !== size) return undefined;
  const precision = type.getUint16(10, true);
  // An unsigned integer in the low bits needs no conversion.
  if (typeClass === INTEGER_CLASS && !(type.getUint8(1) & SIGNED_FLAG) && type.getUint16(8, true) === 0)
    return undefined;
  if (precision !== size * 8) return `an HDF5 type with a precision of ${precision} bits in ${size} bytes`;
  if (typeClass === INTEGER_CLASS || type.byteLength < 14 || type.getUint8(13) === EXPONENT_BITS[size])
    return undefined;
  return `an HDF5 float of ${precision} bits with ${type.getUint8(13)} exponent bits`;
}
