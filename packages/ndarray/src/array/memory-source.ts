import type { ArraySource, AxisRange } from '../backend';
import type { DataOf, Dtype } from '../elements/dtypes';
import { type Strided, viewOf, withShape } from './layout';

/** The source of an array whose elements are in memory. numpydantic calls this backend `numpy`. */
export interface MemorySource extends ArraySource {
  readonly block: Strided;
}

function read(this: MemorySource, region: readonly AxisRange[]): Strided {
  return viewOf(this.block, region);
}

/**
 * Wraps a block as a source. It uses plain properties and a shared `read` function instead of a closure, so that deep
 * equality in test frameworks compares two arrays by their elements.
 */
export const memorySource = (dtype: Dtype, block: Strided): MemorySource => ({
  backend: 'numpy',
  dtype,
  shape: block.shape,
  block,
  read,
});

/** Wraps flat, row-major data as a source. */
export const rowMajorSource = (dtype: Dtype, data: DataOf, shape: readonly number[]): MemorySource =>
  memorySource(dtype, withShape({ data }, shape));

export const isInMemory = (source: ArraySource): source is MemorySource =>
  source.backend === 'numpy' && 'block' in source;
