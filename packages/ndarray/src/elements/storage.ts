// The flat arrays that store each dtype: typed arrays for fixed-width dtypes, plain arrays for the others.

import { Complex } from 'modelith';
import { tagOf } from '#shared';
import { toDate } from './datetime';
import { type DataOf, type Dtype, isComplex, isDatetime, isFixedWidth, slotsPerElement } from './dtypes';

export type TypedArray = Exclude<DataOf, unknown[]>;

const CLASSES = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
  bool: Uint8Array,
  // Not every runtime has Float16Array, and float32 represents every float16 exactly.
  float16: Float32Array,
  complex64: Float32Array,
  complex128: Float64Array,
};

interface TypedArrayClass {
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
  readonly BYTES_PER_ELEMENT: number;
}

/** The typed array class for a fixed-width dtype. */
export const typedArrayClassOf = (dtype: Dtype): TypedArrayClass =>
  isDatetime(dtype) ? BigInt64Array : CLASSES[dtype as keyof typeof CLASSES];

/** Allocates storage for `size` elements. */
export function allocate(dtype: Dtype, size: number): DataOf {
  if (!isFixedWidth(dtype)) return new Array<unknown>(size);
  return new (typedArrayClassOf(dtype))(size * slotsPerElement(dtype));
}

/** The dtype of a typed array, or `undefined` for anything else. */
export function dtypeOfTypedArray(value: unknown): Dtype | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const name = tagOf(value).replace(/^Big|(Clamped)?Array$/g, '');
  return name === 'DataView' ? undefined : (name.toLowerCase() as Dtype);
}

/** Whether `data` is the right kind of array to store the dtype. */
export function isStorageOf(dtype: Dtype, data: unknown): data is DataOf {
  const expected = dtypeOfTypedArray(allocate(dtype, 0));
  return expected === undefined ? Array.isArray(data) : [expected, dtype].includes(dtypeOfTypedArray(data)!);
}

/** Returns a function that reads the element at an index of `data` as a boolean, Complex, Date or plain value. */
export function elementReader(dtype: Dtype, data: DataOf): (index: number) => unknown {
  if (dtype === 'bool') return (index) => data[index] !== 0;
  if (isComplex(dtype)) return (index) => new Complex(data[index * 2] as number, data[index * 2 + 1] as number);
  if (isDatetime(dtype)) return (index) => toDate(data[index] as bigint, dtype);
  return (index) => data[index];
}
