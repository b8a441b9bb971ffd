// Reads input of the form `{ data, shape, stride?, offset?, dtype? }`, which other JavaScript array libraries use.

import { measureLists } from '../array/from-lists';
import { readShape, sizeOf, type Strided, withShape } from '../array/layout';
import { memorySource } from '../array/memory-source';
import type { ArraySource } from '../backend';
import { malformedArray } from '../base/errors';
import { formatValue, isList, isSize } from '../base/inspect';
import type { Constraints } from '../constraints/constraints';
import { parseDeclaredDtype } from '../elements/binary';
import { type DataOf, type Dtype, slotsPerElement } from '../elements/dtypes';
import { dtypeOfTypedArray, isStorageOf } from '../elements/storage';
import { checkDeclaredShape, readLists } from './nested';

/** An unchecked array object from a library such as `ndarray` or zarrita. */
export interface StridedInput {
  readonly data: unknown;
  readonly shape: unknown;
  readonly stride?: unknown;
  readonly offset?: unknown;
  readonly dtype?: unknown;
  readonly strides?: unknown;
  readonly order?: unknown;
  readonly fortranOrder?: unknown;
}

export const isStridedInput = (input: unknown): input is StridedInput =>
  typeof input === 'object' &&
  input !== null &&
  'data' in input &&
  'shape' in input &&
  (isList(input.data) || dtypeOfTypedArray(input.data) !== undefined);

/** Values of `dtype` that the `ndarray` package uses for kinds of storage. They are ignored in favour of `data`. */
const STORAGE_NAMES: readonly unknown[] = ['array', 'buffer', 'uint8_clamped', 'bigint64', 'biguint64'];

const declaredDtypeOf = ({ dtype }: StridedInput): Dtype | undefined =>
  dtype === undefined || dtype === null || STORAGE_NAMES.includes(dtype) ? undefined : parseDeclaredDtype(dtype);

/** Rejects the layout keys of other libraries. Ignoring them would silently put elements in the wrong order. */
function rejectUnsupportedLayouts({ stride, strides, fortranOrder, order }: StridedInput): void {
  const hasOther = strides !== undefined || fortranOrder === true || order === 'F' || order === 'column-major';
  if (hasOther && stride === undefined)
    throw malformedArray('its layout must be given as stride, in elements, not as strides, order or fortranOrder');
}

/** Validates `shape`, `stride` and `offset`, and checks that every element that they address is inside `data`. */
function readLayout(input: StridedInput, data: DataOf, dtype: Dtype): Strided {
  const shape = readShape(input.shape);
  const { stride, offset = 0 } = input;
  const length = data.length / slotsPerElement(dtype);
  const isStride = isList(stride) && stride.length === shape.length && [...stride].every(Number.isSafeInteger);
  if (stride !== undefined && !isStride) throw malformedArray(`its stride must be a list of ${shape.length} integers`);
  if (!isSize(offset)) throw malformedArray(`its offset is ${formatValue(offset)}, which is not a valid index`);
  const block = withShape({ data, stride: isStride ? [...(stride as number[])] : undefined, offset }, shape);
  // The distance from the first to the last element along each axis. It is negative for a negative stride.
  const distances = shape.map((count, axis) => (count - 1) * block.stride[axis]!);
  const lowest = distances.reduce((index, distance) => index + Math.min(distance, 0), offset);
  const highest = distances.reduce((index, distance) => index + Math.max(distance, 0), offset);
  const isInside = sizeOf(shape) === 0 || (lowest >= 0 && highest < length);
  // Without an explicit stride or offset, the shape must use all of the data.
  const isSizeValid = stride !== undefined || input.offset !== undefined || sizeOf(shape) === length;
  // A plain list may come from untrusted JSON, where a stride of 0 could describe a huge array in a few bytes.
  if (isInside && isSizeValid && (!isList(data) || sizeOf(shape) <= length)) return block;
  const layout = stride === undefined ? '' : ` with stride (${block.stride.join(', ')}) and offset ${offset}`;
  throw malformedArray(`its data has ${length} elements, which do not fit the shape (${shape.join(', ')})${layout}`);
}

/**
 * Opens a strided input. A typed array is neither copied nor cast, but `dtype` can mark it as booleans, complex numbers
 * or datetimes. A plain list is converted like nested lists.
 */
export function readStrided(input: StridedInput, constraints: Constraints): ArraySource {
  rejectUnsupportedLayouts(input);
  const { data } = input;
  const declared = declaredDtypeOf(input);
  if (isList(data)) {
    const lists = measureLists(data);
    const isFlat = input.stride === undefined && input.offset === undefined;
    if (!isFlat && lists.shape.length > 1) throw malformedArray('data that has a stride or an offset must be flat');
    const shape = isFlat ? checkDeclaredShape(lists, input.shape) : readLayout(input, data as DataOf, 'object').shape;
    const narrowed =
      declared !== undefined
        ? { ...constraints, names: [declared], dtypes: [declared], expected: declared }
        : constraints;
    const source = readLists(lists, narrowed, shape);
    return isFlat ? source : memorySource(source.dtype, readLayout(input, source.block.data, source.dtype));
  }
  const dtype = declared ?? dtypeOfTypedArray(data)!;
  if (!isStorageOf(dtype, data))
    throw malformedArray(`its dtype is ${dtype}, but its data is ${dtypeOfTypedArray(data)}`);
  return memorySource(dtype, readLayout(input, data, dtype));
}
