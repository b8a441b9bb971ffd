// The compression codecs. Node decompresses gzip and zlib, and zarrita decompresses Blosc, LZ4 and Zstandard.
// Compressed data describes itself, so the options that it was written with are ignored.

import { sizeOf } from '../../../array/layout';
import { dataViewOf, MAX_BUFFER_LENGTH } from '../../../files/bytes';
import { builtin } from '../../../files/node';
import { inWorker } from '../../../files/worker';
import type { BytesDecoder, ChunkSpec } from './chunk';
import type { Extension } from './extension';
import { decompressService } from './service';

const callWorker = /* @__PURE__ */ inWorker(
  { name: 'zarrita', oldest: '0.7.7', below: '0.8', neededBy: 'zarr' },
  decompressService,
);

const CORRUPT = 'the data is corrupt';
const BLOSC_HEADER_LENGTH = 16;
const LZ4_HEADER_LENGTH = 4;

/**
 * A generous bound on the decompressed size of a chunk, so that a small file cannot exhaust memory. It leaves room
 * for filters that widen the elements, for elements written as JSON, and for headers and shard indexes.
 */
function maxDecodedLength({ shape, encoding }: ChunkSpec): number {
  if (encoding.size === 0) return MAX_BUFFER_LENGTH;
  return Math.min(sizeOf(shape) * (encoding.size * 2 + 64) + 2 ** 16, MAX_BUFFER_LENGTH);
}

const nodeCompressor =
  (method: 'gunzipSync' | 'inflateSync') =>
  (codec: Extension, chunk: ChunkSpec): BytesDecoder => {
    const zlib = builtin('node:zlib');
    return (bytes) => {
      try {
        return zlib[method](bytes, { maxOutputLength: maxDecodedLength(chunk) });
      } catch {
        throw codec.failure(CORRUPT);
      }
    };
  };

/**
 * `declaredLength` reads the decompressed length from the data's header, or returns -1 if the header is invalid. The
 * WebAssembly decoders trust that header, and do not report every failure, so it is checked here.
 */
function workerDecoder(codec: Extension, chunk: ChunkSpec, declaredLength?: (view: DataView) => number): BytesDecoder {
  // Load the library now, so that validation reports it if it is not installed.
  callWorker({ id: codec.id }, chunk.file);
  return (bytes) => {
    const length = declaredLength?.(dataViewOf(bytes));
    if (length !== undefined && (length < 0 || length > maxDecodedLength(chunk))) throw codec.failure(CORRUPT);
    const decoded = callWorker({ id: codec.id, bytes }, chunk.file)!;
    if (decoded.length !== (length ?? decoded.length)) throw codec.failure(CORRUPT);
    return decoded;
  };
}

function blosc(codec: Extension, chunk: ChunkSpec): BytesDecoder {
  // The header has the decompressed length at offset 4 and the compressed length at offset 12.
  return workerDecoder(codec, chunk, (view) =>
    view.byteLength >= BLOSC_HEADER_LENGTH && view.getUint32(12, true) <= view.byteLength ? view.getInt32(4, true) : -1,
  );
}

function lz4(codec: Extension, chunk: ChunkSpec): BytesDecoder {
  return workerDecoder(codec, chunk, (view) => (view.byteLength > LZ4_HEADER_LENGTH ? view.getInt32(0, true) : -1));
}

export const COMPRESSORS = {
  gzip: nodeCompressor('gunzipSync'),
  zlib: nodeCompressor('inflateSync'),
  blosc,
  lz4,
  zstd: workerDecoder,
};
