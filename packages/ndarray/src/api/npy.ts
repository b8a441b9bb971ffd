import { tagOf } from '#shared';
import { columnMajorStride, sizeOf, withShape } from '../array/layout';
import { memorySource } from '../array/memory-source';
import { NDArray } from '../array/ndarray';
import { type NpyHeader, readNpyHeader, writeNpyHeader } from '../backends/npy/header';
import { FormatError, invalidOption, malformedArray } from '../base/errors';
import { formatValue } from '../base/inspect';
import { decodeElements, descriptorOf, encodeElements, parseDescriptor } from '../elements/binary';
import { memoryReader } from '../files/bytes';

function headerOf(bytes: Uint8Array): NpyHeader {
  try {
    return readNpyHeader(memoryReader(bytes));
  } catch (error) {
    throw error instanceof FormatError ? malformedArray(error.message) : error;
  }
}

/**
 * Parses the bytes of a `.npy` file. The result shares memory with the input where possible.
 * @example fromNpy(await response.arrayBuffer())
 */
export function fromNpy(input: Uint8Array | ArrayBuffer): NDArray {
  const bytes = tagOf(input) === 'ArrayBuffer' ? new Uint8Array(input) : (input as Uint8Array);
  if (tagOf(bytes) !== 'Uint8Array') throw invalidOption(`fromNpy() takes bytes, but got ${formatValue(input)}.`);
  const { encoding, shape, isFortran, start } = headerOf(bytes);
  const data = decodeElements(bytes.subarray(start, start + sizeOf(shape) * encoding.size), encoding);
  const stride = isFortran ? columnMajorStride(shape) : undefined;
  return new NDArray(memorySource(encoding.dtype, withShape({ data, stride }, shape)));
}

/** Serializes an array as the bytes of a `.npy` file. */
export function toNpy(array: NDArray): Uint8Array {
  if (!(array instanceof NDArray)) throw invalidOption(`toNpy() takes an NDArray, but got ${formatValue(array)}.`);
  const { dtype, shape } = array;
  if (dtype === 'object') throw invalidOption('toNpy() cannot write an array of objects.');
  const data = array.slice().data;
  const descriptor = descriptorOf(dtype, data);
  const elements = encodeElements(data, parseDescriptor(descriptor)!);
  const header = writeNpyHeader(descriptor, shape);
  const bytes = new Uint8Array(header.length + elements.length);
  bytes.set(header);
  bytes.set(elements, header.length);
  return bytes;
}
