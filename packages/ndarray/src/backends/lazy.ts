// Lazy arrays, whose elements are computed block by block when they are read. They are dumped in numpydantic's format
// for Dask arrays.

import { CustomError } from 'modelith';
import { checkOptions } from 'modelith/core';
import { anyRule } from '#shared';
import { type ChunkExtent, type ChunkLocator, readChunkedRegion, regularChunks } from '../array/chunks';
import { convertLists, measureLists } from '../array/from-lists';
import { readShape, sizeOf, type Strided, viewOf, withShape } from '../array/layout';
import { NDArray } from '../array/ndarray';
import type { NestedList } from '../array/to-lists';
import type { ArraySource } from '../backend';
import { invalidOption, malformedArray } from '../base/errors';
import { formatValue, isList, isSize } from '../base/inspect';
import { type DataOf, type Dtype, type ElementOf, isDtype, slotsPerElement } from '../elements/dtypes';
import { isStorageOf } from '../elements/storage';

/** Identifies the block that `compute` must return. */
export interface BlockRequest {
  /** The block's index in the grid of blocks. */
  readonly index: readonly number[];
  /** The array index of the block's first element. */
  readonly start: readonly number[];
  /** The block's shape. Blocks at the end of an axis can be shorter than the chunk length. */
  readonly shape: readonly number[];
}

/** Options of `lazyArray`. */
export interface LazyArrayOptions<Name extends Dtype> {
  readonly shape: readonly number[];
  readonly dtype: Name;
  /** For each axis, either one length for all blocks or a list with the length of each block. */
  readonly chunks: readonly (number | readonly number[])[];
  /** Returns the elements of one block, as a flat row-major array or as nested lists. */
  readonly compute: (block: BlockRequest) => DataOf<NoInfer<Name>> | NestedList<ElementOf<NoInfer<Name>>>;
  /** The name in round-trip dumps. Dask treats arrays with the same name as identical, so the default is random. */
  readonly name?: string;
}

type Chunks = LazyArrayOptions<Dtype>['chunks'];

/** Validates a `chunks` option against the array's shape and returns a copy of it. */
export function readChunks(chunks: unknown, shape: readonly number[]): Chunks {
  const fits = (lengths: unknown, axis: number): boolean =>
    isList(lengths)
      ? lengths.every(isSize) && lengths.reduce((sum, length) => sum + length, 0) === shape[axis]
      : isSize(lengths) && lengths > 0;
  if (isList(chunks) && chunks.length === shape.length && [...chunks].every(fits))
    return structuredClone(chunks) as Chunks;
  throw malformedArray(
    `its chunks must give each axis of (${shape.join(', ')}) a positive length, or lengths that fill it`,
  );
}

/** A locator for an axis whose chunks differ in length. It uses binary search. */
function irregularChunks(lengths: readonly number[]): ChunkLocator {
  let end = 0;
  const starts = lengths.map((length) => (end += length) - length);
  return (position) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      [low, high] = starts[middle]! <= position ? [middle, high] : [low, middle - 1];
    }
    return { index: low, start: starts[low]!, length: lengths[low]! };
  };
}

/** The length of each chunk when an axis of `total` elements is split every `length` elements. */
const chunkLengths = (length: number, total: number): number[] =>
  Array.from({ length: Math.ceil(total / length) || 1 }, (_, index) => Math.min(length, total - index * length));

/** Creates a source that calls `compute` for each block that a read overlaps. */
export function lazySource(
  { shape, dtype, chunks, name }: Omit<LazyArrayOptions<Dtype>, 'compute'>,
  compute: (block: BlockRequest) => Strided,
): ArraySource {
  const grid = chunks.map((lengths) => (isList(lengths) ? irregularChunks(lengths) : regularChunks(lengths)));
  const label = name ?? `array-${Math.random().toString(16).slice(2)}`;
  // Cache the most recent block, because consecutive `get` calls usually hit the same one.
  let cached: { key: string; block: Strided } | undefined;
  const load = (extents: readonly ChunkExtent[]): Strided => {
    const index = extents.map((extent) => extent.index);
    if (cached?.key === index.join()) return cached.block;
    const lengths = extents.map(({ start, length }, axis) => Math.min(length, shape[axis]! - start));
    cached = { key: index.join(), block: compute({ index, start: extents.map(({ start }) => start), shape: lengths }) };
    return cached.block;
  };
  return {
    backend: 'dask',
    shape,
    dtype,
    read: (region) => readChunkedRegion(dtype, region, grid, (extents, part) => viewOf(load(extents), part)),
    describe(context) {
      const { dtype, value } = context.contents();
      const listed = chunks.map((lengths, axis) => (isList(lengths) ? lengths : chunkLengths(lengths, shape[axis]!)));
      return { name: label, chunks: listed, dtype, shape, value };
    },
  };
}

/** Rethrows validation errors as usage errors, for values that come from the program and not from its input. */
function withUsageErrors<Result>(place: string, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    throw error instanceof CustomError ? invalidOption(`${place}: ${error.message}.`) : error;
  }
}

/** Checks that the result of `compute` has the requested dtype and shape. */
function checkComputedBlock(result: unknown, dtype: Dtype, { index, shape }: BlockRequest): Strided {
  const block = `block [${index.join(', ')}]`;
  const [lists, data] = withUsageErrors(`compute() for ${block}`, () => {
    const lists = isList(result) ? measureLists(result) : undefined;
    return [lists, lists === undefined ? result : convertLists(lists, [dtype], dtype).data] as const;
  });
  const length = sizeOf(shape) * slotsPerElement(dtype);
  const hasBlockShape = lists === undefined || lists.shape.length === 1 || lists.shape.join() === shape.join();
  if (isStorageOf(dtype, data) && data.length === length && hasBlockShape) return withShape({ data }, shape);
  const wanted = `${sizeOf(shape)} elements of ${dtype} in shape (${shape.join(', ')})`;
  throw invalidOption(`compute() must give ${wanted} for ${block}, but gave ${formatValue(result)}.`);
}

/**
 * An array whose blocks are computed when they are read. Validation computes none.
 * @example lazyArray({ shape: [1e6], dtype: 'uint8', chunks: [1000], compute: ({ shape }) => new Uint8Array(shape[0]) })
 */
export function lazyArray<Name extends Dtype>(options: LazyArrayOptions<Name>): NDArray<Name> {
  checkOptions('lazyArray()', options, {
    shape: anyRule,
    dtype: anyRule,
    chunks: anyRule,
    compute: anyRule,
    name: [(value) => typeof value === 'string', 'a string'],
  });
  const { dtype, compute, name } = options;
  if (!isDtype(dtype) || typeof compute !== 'function')
    throw invalidOption('lazyArray() needs a concrete dtype, such as float64, and a compute function.');
  const shape = withUsageErrors('lazyArray()', () => readShape(options.shape));
  const chunks = withUsageErrors('lazyArray()', () => readChunks(options.chunks, shape));
  return new NDArray(
    lazySource({ shape, dtype, chunks, name }, (block) => checkComputedBlock(compute(block), dtype, block)),
  );
}
