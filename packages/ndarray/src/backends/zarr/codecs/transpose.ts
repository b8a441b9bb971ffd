// The `transpose` codec, which stores a chunk with its axes in another order. Decoding only rearranges strides.

import { isList } from '../../../base/inspect';
import type { ChunkReader, ChunkSpec } from './chunk';
import type { Extension } from './extension';

export const reversedAxes = (shape: readonly number[]): number[] => [...shape.keys()].reverse();

/** Returns, for each stored axis, the axis of the decoded chunk. Early drafts of version 3 wrote `C` or `F`. */
export function parseAxisOrder(codec: Extension, shape: readonly number[]): readonly number[] {
  codec.allowOptions('order');
  const order = codec.options.order ?? 'C';
  if (order === 'C') return [...shape.keys()];
  if (order === 'F') return reversedAxes(shape);
  if (isList(order) && order.length === shape.length && shape.every((_, axis) => order.includes(axis)))
    return order as number[];
  throw codec.unsupportedOption('order');
}

/** `buildInner` builds the reader for the remaining codecs, which see the transposed chunk. */
export function transposedReader(
  order: readonly number[],
  chunk: ChunkSpec,
  buildInner: (transposed: ChunkSpec) => ChunkReader,
): ChunkReader {
  const toStored = <Item>(items: readonly Item[]): Item[] => order.map((axis) => items[axis]!);
  const toDecoded = (items: readonly number[]): number[] => items.map((_, axis) => items[order.indexOf(axis)]!);
  const readInner = buildInner({ ...chunk, shape: toStored(chunk.shape) });
  return (stored, region) => {
    const block = readInner(stored, toStored(region));
    return { ...block, shape: toDecoded(block.shape), stride: toDecoded(block.stride) };
  };
}
