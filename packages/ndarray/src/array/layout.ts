// Shapes and strided layouts. The element at index (i, j, ...) is stored at `offset + i * stride[0] + j * stride[1] +
// ...` in a flat array, so slices can share their data.

import type { AxisRange, Block } from '../backend';
import { arrayError, malformedArray } from '../base/errors';
import { formatValue, isList, isSize } from '../base/inspect';
import { settings } from '../config/settings';
import { type DataOf, type Dtype, slotsPerElement } from '../elements/dtypes';
import { allocate } from '../elements/storage';

/** Flat data with the shape, stride and offset that locate each element, as in the `ndarray` package. */
export interface Strided<Data = DataOf> {
  readonly data: Data;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset: number;
}

/** The maximum number of dimensions, as in NumPy. It also stops the traversal of a list that contains itself. */
export const MAX_RANK = 64;

/** The number of elements in a shape. */
export const sizeOf = (shape: readonly number[]): number =>
  shape.includes(0) ? 0 : shape.reduce((size, length) => size * length, 1);

export const sameShape = (first: readonly number[], second: readonly number[]): boolean =>
  first.length === second.length && first.every((length, axis) => length === second[axis]);

/** Validates a shape that comes from input or from a file. */
export function readShape(shape: unknown): number[] {
  if (!isList(shape) || shape.length > MAX_RANK)
    throw malformedArray(`its shape must be a list of at most ${MAX_RANK} sizes, but is ${formatValue(shape)}`);
  const sizes = Array.from(shape, (size) => {
    if (!isSize(size)) throw malformedArray(`its shape holds ${formatValue(size)}, which is not a valid size`);
    return size;
  });
  if (!isSize(sizeOf(sizes.filter((size) => size > 0))))
    throw arrayError('array_too_large', { reason: `the elements of shape (${sizes.join(', ')}) cannot be counted` });
  return sizes;
}

/** Throws if an array of this shape would exceed the configured `maxElements`. */
export function checkElementLimit(shape: readonly number[]): void {
  const { maxElements } = settings();
  if (sizeOf(shape) <= maxElements) return;
  const reason = `shape (${shape.join(', ')}) has more than maxElements (${maxElements}) elements`;
  throw arrayError('array_too_large', { reason });
}

export function rowMajorStride(shape: readonly number[]): number[] {
  const stride = shape.map(() => 1);
  for (let axis = shape.length - 2; axis >= 0; axis--) stride[axis] = stride[axis + 1]! * (shape[axis + 1] || 1);
  return stride;
}

export const columnMajorStride = (shape: readonly number[]): number[] => rowMajorStride(shape.toReversed()).reverse();

/** Adds a shape to a block, and fills in the default stride (row-major) and offset. */
export const withShape = ({ data, stride, offset = 0 }: Block, shape: readonly number[]): Strided => ({
  data,
  shape,
  stride: stride ?? rowMajorStride(shape),
  offset,
});

export const wholeRegion = (shape: readonly number[]): AxisRange[] =>
  shape.map((count) => ({ start: 0, count, step: 1 }));

export const shapeOfRegion = (region: readonly AxisRange[]): number[] => region.map(({ count }) => count);

/** Selects a region of a block without copying its data. */
export const viewOf = ({ data, stride, offset }: Strided, region: readonly AxisRange[]): Strided => ({
  data,
  shape: shapeOfRegion(region),
  stride: region.map(({ step }, axis) => step * stride[axis]!),
  offset: region.reduce((position, { start }, axis) => position + start * stride[axis]!, offset),
});

/** Converts a flat row-major position to one index per axis. */
export const indexAt = (position: number, shape: readonly number[]): number[] =>
  rowMajorStride(shape).map((stride, axis) => Math.floor(position / stride) % shape[axis]!);

/** Copies the elements of one block into another with the same shape and dtype. */
export function copyBlock(dtype: Dtype, from: Strided, to: Strided): void {
  // Both blocks use the same kind of array, which the compiler cannot infer.
  const source = from.data as unknown[];
  const target = to.data as unknown[];
  const width = slotsPerElement(dtype);
  const last = from.shape.length - 1;
  const copy = (axis: number, read: number, write: number): void => {
    const count = from.shape[axis] ?? 1;
    const readStep = from.stride[axis] ?? 0;
    const writeStep = to.stride[axis] ?? 0;
    for (let index = 0; index < count; index++, read += readStep, write += writeStep) {
      if (axis < last) copy(axis + 1, read, write);
      else for (let part = 0; part < width; part++) target[write * width + part] = source[read * width + part];
    }
  };
  if (sizeOf(from.shape) > 0) copy(0, from.offset, to.offset);
}

/** Copies a block's elements into new row-major storage. */
export function copyToRowMajor(dtype: Dtype, block: Strided): DataOf {
  checkElementLimit(block.shape);
  const data = allocate(dtype, sizeOf(block.shape));
  copyBlock(dtype, block, withShape({ data }, block.shape));
  return data;
}

/** Returns a block's elements in row-major order. Typed arrays that are already in that order are not copied. */
export function rowMajorData(dtype: Dtype, block: Strided): DataOf {
  const { data, shape, stride, offset } = block;
  const width = slotsPerElement(dtype);
  const length = sizeOf(shape) * width;
  if (!rowMajorStride(shape).every((step, axis) => step === stride[axis] || shape[axis] === 1))
    return copyToRowMajor(dtype, block);
  if (length === data.length) return data;
  const start = offset * width;
  return Array.isArray(data) ? data.slice(start, start + length) : data.subarray(start, start + length);
}
