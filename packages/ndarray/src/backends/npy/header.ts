// The header of NumPy's `.npy` format: a signature, two version bytes, a length, and a Python dict literal with the
// keys `descr` (the dtype), `fortran_order` and `shape`. The elements follow it.

import { readShape, sizeOf } from '../../array/layout';
import { formatValue } from '../../base/inspect';
import { type Encoding, parseDescriptor } from '../../elements/binary';
import type { ByteReader } from '../../files/bytes';
import { NPY_SIGNATURE } from '../../files/reference';

export interface NpyHeader {
  readonly encoding: Encoding;
  readonly shape: readonly number[];
  readonly isFortran: boolean;
  /** The byte offset of the first element. */
  readonly start: number;
}

const MAX_HEADER_LENGTH = 65_535;
const ALIGNMENT = 64;

/** Parses the header and checks that the file is long enough for the declared shape. `fail` creates the errors. */
export function readNpyHeader(reader: ByteReader, fail: (reason: string) => Error): NpyHeader {
  const prefix = reader.read(new Uint8Array(Math.min(reader.length, 12)), 0);
  if (prefix.length < 12 || String.fromCharCode(...prefix.subarray(0, 6)) !== NPY_SIGNATURE)
    throw fail('it is no .npy file');
  const version = prefix[6]!;
  if (version < 1 || version > 3) throw fail(`version ${version} of the .npy format is not supported`);
  const view = new DataView(prefix.buffer);
  const [textStart, textLength] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const start = textStart + textLength;
  if (textLength > MAX_HEADER_LENGTH || start > reader.length) throw fail('its header is cut off or too long');

  const text = new TextDecoder().decode(reader.read(new Uint8Array(textLength), textStart));
  if (/['"]descr['"]\s*:\s*\[/.test(text)) throw fail('structured dtypes are not supported');
  const descriptor = /['"]descr['"]\s*:\s*['"]([^'"]*)['"]/.exec(text)?.[1];
  const order = /['"]fortran_order['"]\s*:\s*(True|False)\b/.exec(text)?.[1];
  // Python 2 wrote long integers with an L.
  const sizes = /['"]shape['"]\s*:\s*\((\s*(?:\d+L?\s*(?:,\s*|(?=\))))*)\)/.exec(text)?.[1];
  if (descriptor === undefined || order === undefined || sizes === undefined)
    throw fail('its header lacks a valid descr, fortran_order or shape');
  if (descriptor.endsWith('O')) throw fail('it holds pickled Python objects, which are never loaded');
  const encoding = parseDescriptor(descriptor);
  if (encoding === undefined || encoding.size === 0)
    throw fail(`its dtype ${formatValue(descriptor)} is not supported`);

  const shape = readShape((sizes.match(/\d+/g) ?? []).map(Number));
  const needed = sizeOf(shape) * encoding.size;
  if (needed > reader.length - start)
    throw fail(`its shape (${shape.join(', ')}) needs ${needed} bytes, but it holds ${reader.length - start}`);
  return { encoding, shape, isFortran: order === 'True', start };
}

/** Builds a version 1 header for a row-major array, padded so that the elements start at a multiple of 64 bytes. */
export function writeNpyHeader(descriptor: string, shape: readonly number[]): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${descriptor}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const start = Math.ceil((10 + fields.length + 1) / ALIGNMENT) * ALIGNMENT;
  const length = String.fromCharCode((start - 10) % 256, (start - 10) >> 8);
  const header = `${`${NPY_SIGNATURE}\x01\x00${length}${fields}`.padEnd(start - 1)}\n`;
  return Uint8Array.from(header, (character) => character.charCodeAt(0));
}
