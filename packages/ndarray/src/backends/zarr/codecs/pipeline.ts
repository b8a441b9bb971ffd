// Builds the reader for a list of Zarr codecs. The list is in the order of writing, so decoding runs backwards.
// A codec is accepted only if it is in one of the tables that are imported here, each of which is tested against
// files written by zarr-python. Anything else is rejected by name, since a wrong guess would return wrong numbers.

import { checkElementLimit, rowMajorData, viewOf, wholeRegion, withShape } from '../../../array/layout';
import { FormatError } from '../../../base/errors';
import { decodeElements, encodeElements } from '../../../elements/binary';
import { memoryReader, readAll } from '../../../files/bytes';
import { packBits, shuffle } from './byte-filters';
import { CHECKSUMS } from './checksums';
import type { BytesDecoder, ChunkReader, ChunkSpec } from './chunk';
import { COMPRESSORS } from './compressors';
import type { Extension } from './extension';
import { NUMCODECS_FILTERS, type ValueFilter } from './numcodecs-filters';
import { type ElementDecoder, OBJECT_SERIALIZERS, rawDecoder, SERIALIZERS } from './serializers';
import { shardReader } from './sharding';
import { parseAxisOrder, reversedAxes, transposedReader } from './transpose';
import { VERSION_3_FILTERS } from './version3-filters';

const BYTES_CODECS = { ...COMPRESSORS, ...CHECKSUMS, shuffle };
const VALUE_FILTERS = { ...NUMCODECS_FILTERS, ...VERSION_3_FILTERS };

/** Bounds the recursion through codec lists and nested shards. Real arrays have a handful of codecs. */
const MAX_CODECS = 64;

const isSharding = (codec: Extension): boolean => codec.name === 'sharding_indexed';

/** Bit rounding clears low mantissa bits when writing. There is nothing to undo. */
function isBitRound(codec: Extension): boolean {
  if (codec.id === 'bitround') codec.allowOptions('keepbits');
  return codec.id === 'bitround';
}

function bytesDecoderOf(codec: Extension, chunk: ChunkSpec): BytesDecoder {
  const build = codec.findIn(BYTES_CODECS);
  if (build !== undefined) return build(codec, chunk);
  const isKnown = codec.findIn({ ...SERIALIZERS, ...VALUE_FILTERS, transpose: true, sharding_indexed: true });
  throw codec.unsupported(isKnown ? 'at this position in the codec list' : undefined);
}

const decodeBytes = (decoders: readonly BytesDecoder[], bytes: Uint8Array): Uint8Array =>
  decoders.reduceRight((encoded, decode) => decode(encoded), bytes);

/** A reader that decodes the whole chunk and then selects the region. */
function wholeChunkReader({ shape }: ChunkSpec, decode: ElementDecoder, decoders: BytesDecoder[]): ChunkReader {
  return (stored, region) => {
    checkElementLimit(shape);
    return viewOf(withShape({ data: decode(decodeBytes(decoders, readAll(stored))) }, shape), region);
  };
}

/** In version 2, a filter reinterprets the bytes that it is given as its own dtype, whatever the array's dtype is. */
const reinterpretingDecoder =
  (codec: Extension, filter: ValueFilter): BytesDecoder =>
  (bytes) => {
    const { encoded, decoded } = filter;
    if (bytes.length % encoded.size !== 0)
      throw codec.failure(`${bytes.length} bytes are not a multiple of ${encoded.size}`);
    return encodeElements(filter.decode(decodeElements(bytes, encoded)), decoded);
  };

/** Builds the reader for version 2. `codecs` is the filters followed by the compressor. */
export function version2Reader(codecs: readonly Extension[], chunk: ChunkSpec, isColumnMajor: boolean): ChunkReader {
  const [first] = codecs;
  if (isColumnMajor && chunk.shape.length > 1) {
    // This codec writes nested lists, whose order zarr-python does not restore for a column-major chunk.
    if (first?.id === 'json2') throw first.unsupported('with order "F"');
    return transposedReader(reversedAxes(chunk.shape), chunk, (stored) => version2Reader(codecs, stored, false));
  }
  const serializer = first?.findIn(OBJECT_SERIALIZERS);
  const decoders = codecs.slice(serializer === undefined ? 0 : 1).flatMap((codec) => {
    if (isBitRound(codec)) return [];
    if (codec.id === 'packbits') return packBits(codec);
    const filter = codec.findIn(NUMCODECS_FILTERS)?.(codec, chunk.encoding);
    return filter === undefined ? bytesDecoderOf(codec, chunk) : reinterpretingDecoder(codec, filter);
  });
  return wholeChunkReader(chunk, serializer?.(first!, chunk) ?? rawDecoder(chunk.shape, chunk.encoding), decoders);
}

/** Rejects the version 3 lists in which a filter has no well-defined result. `rest` is the codecs after it. */
function checkFilterPosition(
  codec: Extension,
  filter: ValueFilter,
  rest: readonly Extension[],
  chunk: ChunkSpec,
): void {
  const { dtype } = chunk.encoding;
  if (filter.decoded.dtype !== dtype) throw codec.unsupported(`with ${filter.decoded.dtype} for the dtype ${dtype}`);
  // Missing inner chunks would need the fill value in its filtered form.
  if (rest.some(isSharding)) throw codec.unsupported('before "sharding_indexed"');
  // Some filters of numcodecs flatten the chunk, which leaves no axes to transpose.
  const isTransposedLater = chunk.shape.length > 1 && rest.some(({ name }) => name === 'transpose');
  if (isTransposedLater && codec.findIn(NUMCODECS_FILTERS)) throw codec.unsupported('before "transpose"');
  // In version 3 only the serializer has a byte order, so a filter sees plain numbers. zarr-python misreads a filter on
  // big-endian elements, which leaves no reference for the result of one that loses precision.
  if (filter.decoded.isBigEndian && codec.id !== 'delta') throw codec.unsupported('with a big-endian dtype');
}

/**
 * Builds the reader for version 3, whose list has codecs from array to array, then one serializer, and then codecs
 * from bytes to bytes. `depth` counts the codecs that enclose this list.
 */
export function version3Reader(codecs: readonly Extension[], chunk: ChunkSpec, depth = 0): ChunkReader {
  if (depth > MAX_CODECS) throw new FormatError(`it has more than ${MAX_CODECS} codecs`);
  const buildNested = (list: readonly Extension[], spec: ChunkSpec) => version3Reader(list, spec, depth + 1);
  const decodersOf = (list: readonly Extension[]) => list.map((codec) => bytesDecoderOf(codec, chunk));
  const [codec, ...rest] = codecs;

  // zarrita omits the serializer when it is the default, little-endian bytes.
  if (codec === undefined || codec.findIn(BYTES_CODECS) !== undefined)
    return wholeChunkReader(chunk, rawDecoder(chunk.shape, chunk.encoding), decodersOf(codecs));
  if (isBitRound(codec)) return buildNested(rest, chunk);

  if (codec.name === 'transpose')
    return transposedReader(parseAxisOrder(codec, chunk.shape), chunk, (stored) => buildNested(rest, stored));

  const filter = codec.findIn(VALUE_FILTERS)?.(codec, chunk.encoding);
  if (filter !== undefined) {
    checkFilterPosition(codec, filter, rest, chunk);
    const readEncoded = buildNested(rest, { ...chunk, encoding: filter.encoded });
    return (stored, region) => {
      const encoded = rowMajorData(filter.encoded.dtype, readEncoded(stored, wholeRegion(chunk.shape)));
      return viewOf(withShape({ data: filter.decode(encoded) }, chunk.shape), region);
    };
  }

  if (isSharding(codec)) {
    const [readShard, decoders] = [shardReader(codec, chunk, buildNested), decodersOf(rest)];
    if (decoders.length === 0) return readShard;
    return (stored, region) => readShard(memoryReader(decodeBytes(decoders, readAll(stored))), region);
  }

  const serializer = codec.findIn(SERIALIZERS);
  if (serializer === undefined) throw codec.unsupported();
  return wholeChunkReader(chunk, serializer(codec, chunk), decodersOf(rest));
}
