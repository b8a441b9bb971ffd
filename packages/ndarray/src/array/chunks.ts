// Reads a region of an array that is split into a grid of chunks, as Zarr arrays and lazy arrays are.

import type { AxisRange } from '../backend';
import type { Dtype } from '../elements/dtypes';
import { allocate } from '../elements/storage';
import { copyBlock, shapeOfRegion, sizeOf, type Strided, viewOf, withShape } from './layout';

/** The position of a chunk along one axis: its index in the grid, its first element and its length. */
export interface ChunkExtent {
  readonly index: number;
  readonly start: number;
  readonly length: number;
}

/** Finds the chunk that contains a position on an axis. */
export type ChunkLocator = (position: number) => ChunkExtent;

/** A locator for an axis whose chunks all have the same length. */
export const regularChunks =
  (length: number): ChunkLocator =>
  (position) => {
    const index = Math.floor(position / length);
    return { index, start: index * length, length };
  };

/** The part of a range that falls in one chunk. `from` is relative to the chunk, and `to` to the result. */
interface Overlap {
  readonly extent: ChunkExtent;
  readonly from: AxisRange;
  readonly to: AxisRange;
}

/** Splits a range at chunk boundaries, skipping chunks that contain none of its indices. */
function overlapsOf({ start, count, step }: AxisRange, locate: ChunkLocator): Overlap[] {
  const overlaps: Overlap[] = [];
  for (let covered = 0; covered < count;) {
    const position = start + covered * step;
    const extent = locate(position);
    const taken = Math.min(Math.ceil((extent.start + extent.length - position) / step), count - covered);
    const from = { start: position - extent.start, count: taken, step };
    overlaps.push({ extent, from, to: { start: covered, count: taken, step: 1 } });
    covered += taken;
  }
  return overlaps;
}

/** Yields the Cartesian product of the lists. */
function* cartesianProduct<Item>(
  lists: readonly (readonly Item[])[],
  taken: readonly Item[] = [],
): Generator<readonly Item[]> {
  if (taken.length === lists.length) yield taken;
  else for (const item of lists[taken.length]!) yield* cartesianProduct(lists, [...taken, item]);
}

/**
 * Copies a region out of the chunks that it overlaps. `grid` has one locator per axis. `readPart` is called for each
 * chunk, with its extent on each axis and the part that is needed, relative to the chunk.
 */
export function readChunkedRegion(
  dtype: Dtype,
  region: readonly AxisRange[],
  grid: readonly ChunkLocator[],
  readPart: (extents: readonly ChunkExtent[], part: readonly AxisRange[]) => Strided,
): Strided {
  const shape = shapeOfRegion(region);
  const result = withShape({ data: allocate(dtype, sizeOf(shape)) }, shape);
  for (const overlaps of cartesianProduct(region.map((range, axis) => overlapsOf(range, grid[axis]!)))) {
    const extents = overlaps.map(({ extent }) => extent);
    const part = overlaps.map(({ from }) => from);
    const destination = overlaps.map(({ to }) => to);
    copyBlock(dtype, readPart(extents, part), viewOf(result, destination));
  }
  return result;
}
