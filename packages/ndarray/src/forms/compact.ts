// The compact JSON form of an array: its little-endian bytes in row-major order, compressed with zlib and encoded as
// base64.

import { readShape, sizeOf } from '../array/layout';
import { rowMajorSource } from '../array/memory-source';
import type { NDArray } from '../array/ndarray';
import type { ArraySource } from '../backend';
import { arrayError, malformedArray } from '../base/errors';
import { formatValue, type InputObject } from '../base/inspect';
import { checkInflatedSize, settings, type Zlib } from '../config/settings';
import { checkArray, type Constraints } from '../constraints/constraints';
import { decodeElements, encodeElements, encodingOf } from '../elements/binary';
import { isDtype, isFixedWidth } from '../elements/dtypes';
import { findBuiltin } from '../files/node';

const ENCODING = 'zlib+base64';

/** Returns the zlib implementation from `configureArrays`, or else Node's. */
function findZlib(): Zlib {
  const configured = settings().zlib;
  if (configured !== undefined) return configured;
  const zlib = findBuiltin('node:zlib');
  if (zlib === undefined) {
    const install = 'npm install fflate, and hand it to configureArrays({ zlib })';
    throw arrayError('array_backend_missing', { backend: 'compact', library: 'zlib', install });
  }
  return {
    compress: (bytes) => zlib.deflateSync(bytes),
    decompress: (bytes, length) => zlib.inflateSync(bytes, { maxOutputLength: length + 1 }),
  };
}

/** Bytes per `btoa` call: few enough to pass as arguments, and a multiple of three so that only the end is padded. */
const BASE64_BATCH_BYTES = 3 * 4096;

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BASE64_BATCH_BYTES)
    text += btoa(
      Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + BASE64_BATCH_BYTES)) as string,
    );
  return text;
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** Writes an array with a fixed-width dtype in the compact form. */
export function writeCompact(array: NDArray): Record<string, unknown> {
  const { dtype, shape } = array;
  const bytes = encodeElements(array.slice().data, encodingOf(dtype));
  return { type: 'compact', dtype, shape, encoding: ENCODING, data: toBase64(findZlib().compress(bytes)) };
}

/** Decodes and decompresses the data. Returns `undefined` if it is corrupt. */
function inflate(text: string, length: number): Uint8Array | undefined {
  const zlib = findZlib();
  try {
    return zlib.decompress(fromBase64(text), length);
  } catch {
    return undefined;
  }
}

/** Reads the compact form. The dtype, shape and size limit are checked before anything is decompressed. */
export function readCompact(form: InputObject, constraints: Constraints): ArraySource {
  const { dtype, encoding, data } = form;
  if (encoding !== ENCODING)
    throw malformedArray(`its encoding must be "${ENCODING}", but is ${formatValue(encoding)}`);
  if (!isDtype(dtype) || !isFixedWidth(dtype))
    throw malformedArray(`the compact form has no dtype ${formatValue(dtype)}`);
  if (typeof data !== 'string') throw malformedArray(`its data must be base64 text, but is ${formatValue(data)}`);
  const shape = readShape(form.shape);
  checkArray(constraints, { dtype, shape });
  const length = sizeOf(shape) * encodingOf(dtype).size;
  checkInflatedSize(length);
  // Deflate compresses by at most 1032 to 1. Rejecting impossible sizes here avoids a large, useless allocation.
  const bytes = length > data.length * 1032 ? undefined : inflate(data, length);
  if (bytes?.length !== length)
    throw malformedArray(`its data does not inflate to the ${length} bytes of ${dtype} in shape (${shape.join(', ')})`);
  // Node allocates small Buffers from a shared pool. Copy them so that `data.buffer` exposes no unrelated memory.
  const unshared = bytes.buffer.byteLength === length ? bytes : new Uint8Array(bytes);
  return rowMajorSource(dtype, decodeElements(unshared, encodingOf(dtype)), shape);
}
