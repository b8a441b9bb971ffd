// The filters that rearrange bytes or bits so that they compress better.

import { isSize } from '../../../base/inspect';
import type { BytesDecoder, ChunkSpec } from './chunk';
import type { Extension } from './extension';

/** In version 2 the default is 4, whatever the dtype is. In version 3 it is the size of a fixed-width dtype. */
function defaultElementSize(codec: Extension, { encoding }: ChunkSpec): number | undefined {
  if (codec.zarrVersion === 2) return 4;
  return encoding.size > 0 ? encoding.size : undefined;
}

/** Shuffle stores the first byte of every element, then every second byte, and so on. */
export function shuffle(codec: Extension, chunk: ChunkSpec): BytesDecoder {
  codec.allowOptions('elementsize');
  // The filter's element size need not be that of the dtype.
  const size = codec.options.elementsize ?? defaultElementSize(codec, chunk);
  if (!isSize(size)) throw codec.unsupportedOption('elementsize');
  return (bytes) => {
    if (size <= 1 || bytes.length === 0) return bytes;
    if (bytes.length % size !== 0) throw codec.failure(`${bytes.length} bytes are not a multiple of ${size}`);
    const count = bytes.length / size;
    const result = new Uint8Array(bytes.length);
    for (let byte = 0; byte < size; byte++)
      for (let index = 0; index < count; index++) result[index * size + byte] = bytes[byte * count + index]!;
    return result;
  };
}

/** PackBits stores eight booleans per byte, high bit first, after one byte with the number of unused bits. */
export function packBits(codec: Extension): BytesDecoder {
  codec.allowOptions();
  return (bytes) => {
    const length = (bytes.length - 1) * 8 - (bytes[0] ?? 0);
    if (length < 0) throw codec.failure('the data is cut off');
    return new Uint8Array(length).map((_, index) => (bytes[1 + (index >>> 3)]! >> (7 - (index & 7))) & 1);
  };
}
