// The `sharding_indexed` codec. A shard is one stored chunk that contains a grid of smaller inner chunks and an index
// with the byte offset and length of each, so that an inner chunk can be read without the others.

import { readChunkedRegion, regularChunks } from '../../../array/chunks';
import { sizeOf, wholeRegion } from '../../../array/layout';
import { isList, isSize } from '../../../base/inspect';
import { encodingOf } from '../../../elements/binary';
import { sliceReader } from '../../../files/bytes';
import { CHECKSUM_LENGTH, CHECKSUMS } from './checksums';
import { type ChunkReader, type ChunkSpec, filledRegion } from './chunk';
import { Extension } from './extension';

/** The offset and length of an inner chunk that is not stored. */
const MISSING = 2n ** 64n - 1n;

function codecsOption(codec: Extension, key: string): Extension[] {
  const codecs = codec.options[key];
  if (!isList(codecs)) throw codec.unsupportedOption(key);
  return codecs.map((inner) => Extension.fromVersion3('codec', inner));
}

function parseInnerShape(codec: Extension, shardShape: readonly number[]): readonly number[] {
  const shape = codec.options.chunk_shape;
  const dividesShard = (length: unknown, axis: number): boolean => isSize(length) && shardShape[axis]! % length === 0;
  if (isList(shape) && shape.length === shardShape.length && shape.every(dividesShard)) return shape as number[];
  throw codec.unsupportedOption('chunk_shape');
}

/** The index is located by its length, so it may only use codecs whose output has a known length. */
function indexLengthOf(codecs: readonly Extension[], index: ChunkSpec): number {
  let length = sizeOf(index.shape) * index.encoding.size;
  for (const codec of codecs) {
    if (codec.findIn(CHECKSUMS) !== undefined) length += CHECKSUM_LENGTH;
    else if (codec.name !== 'bytes' && codec.name !== 'transpose') throw codec.unsupported('in a shard index');
  }
  return length;
}

/** `buildReader` builds the readers of the inner chunks and the index, which have codec lists of their own. */
export function shardReader(
  codec: Extension,
  shard: ChunkSpec,
  buildReader: (codecs: readonly Extension[], chunk: ChunkSpec) => ChunkReader,
): ChunkReader {
  codec.allowOptions('chunk_shape', 'codecs', 'index_codecs', 'index_location');
  const isIndexFirst = codec.choice('index_location', ['start', 'end'], 'end') === 'start';
  const innerShape = parseInnerShape(codec, shard.shape);
  const readInner = buildReader(codecsOption(codec, 'codecs'), { ...shard, shape: innerShape });
  const grid = innerShape.map(regularChunks);

  // The index is an array with one axis per axis of the shard, and a last axis for the offset and the length.
  const counts = shard.shape.map((length, axis) => length / innerShape[axis]!);
  const index = { ...shard, shape: [...counts, 2], encoding: encodingOf('uint64') };
  const indexCodecs = codecsOption(codec, 'index_codecs');
  const indexLength = indexLengthOf(indexCodecs, index);
  const readIndex = buildReader(indexCodecs, index);

  return (stored, region) => {
    const storedIndex = sliceReader(stored, isIndexFirst ? 0 : stored.length - indexLength, indexLength);
    const { data, stride, offset } = readIndex(storedIndex, wholeRegion(index.shape));
    return readChunkedRegion(shard.encoding.dtype, region, grid, (extents, part) => {
      const entry = extents.reduce((position, extent, axis) => position + extent.index * stride[axis]!, offset);
      const [start, length] = [data[entry], data[entry + stride.at(-1)!]];
      if (start === MISSING && length === MISSING) return filledRegion(shard, part);
      return readInner(sliceReader(stored, Number(start), Number(length)), part);
    });
  };
}
