// The codecs that turn the elements of a chunk into bytes. Zarr calls them array-to-bytes codecs, or serializers.

import { CustomError } from 'modelith';
import { convertLists, measureLists } from '../../../array/from-lists';
import { sizeOf } from '../../../array/layout';
import { FormatError } from '../../../base/errors';
import { isList } from '../../../base/inspect';
import { decodeElements, type Encoding } from '../../../elements/binary';
import type { DataOf } from '../../../elements/dtypes';
import { dataViewOf } from '../../../files/bytes';
import type { ChunkSpec } from './chunk';
import type { Extension } from './extension';
import { parsePythonJson } from './json';

/** Decodes all elements of a chunk, in row-major order. */
export type ElementDecoder = (bytes: Uint8Array) => DataOf;

const strictUtf8 = () => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Decodes elements of a fixed width that are stored one after the other. */
export function rawDecoder(shape: readonly number[], encoding: Encoding): ElementDecoder {
  if (encoding.size === 0) throw new FormatError('its objects need the codec vlen-utf8, vlen-bytes or json2');
  const length = sizeOf(shape) * encoding.size;
  return (bytes) => {
    if (bytes.length !== length) throw new FormatError(`there are ${bytes.length} bytes instead of ${length}`);
    return decodeElements(bytes, encoding);
  };
}

function bytesCodec(codec: Extension, { shape, encoding }: ChunkSpec): ElementDecoder {
  codec.allowOptions('endian');
  return rawDecoder(shape, { ...encoding, isBigEndian: codec.choice('endian', ['little', 'big'], 'little') === 'big' });
}

/** The format is a 32-bit count, followed by a 32-bit length and the bytes of each element. */
const variableLengthCodec =
  (dtype: 'str' | 'bytes') =>
  (codec: Extension, { shape, encoding }: ChunkSpec): ElementDecoder => {
    codec.allowOptions();
    if (encoding.dtype !== dtype) throw codec.unsupported(`for the dtype ${encoding.dtype}`);
    const count = sizeOf(shape);
    const decoder = strictUtf8();
    return (bytes) => {
      const view = dataViewOf(bytes);
      let position = 0;
      const skip = (length: number): number => {
        position += length;
        if (position > bytes.length) throw codec.failure('the data is cut off');
        return position - length;
      };
      const stored = view.getUint32(skip(4), true);
      if (stored !== count) throw codec.failure(`there are ${stored} elements instead of ${count}`);
      const elements: unknown[] = [];
      while (elements.length < count) {
        const start = skip(view.getUint32(skip(4), true));
        const element = bytes.subarray(start, position);
        try {
          elements.push(dtype === 'str' ? decoder.decode(element) : new Uint8Array(element));
        } catch {
          throw codec.failure('a string is not valid UTF-8');
        }
      }
      return elements;
    };
  };

/** The format is a JSON list of the elements, nested by axis, with the dtype and the shape as two more items. */
function jsonCodec(codec: Extension, { shape, encoding: { dtype } }: ChunkSpec): ElementDecoder {
  const formattingOptions = ['skipkeys', 'ensure_ascii', 'check_circular', 'allow_nan', 'sort_keys', 'indent'];
  codec.allowOptions(...formattingOptions, 'separators', 'strict', 'encoding');
  codec.choice('encoding', ['utf-8'], 'utf-8');
  return (bytes) => {
    let items: unknown;
    try {
      // Among strings, a bare NaN must fail instead of becoming the string "NaN".
      items = (dtype === 'str' ? JSON.parse : parsePythonJson)(strictUtf8().decode(bytes));
    } catch {
      throw codec.failure('the data is not valid JSON');
    }
    try {
      const lists = measureLists(isList(items) ? items.slice(0, -2) : []);
      if (sizeOf(lists.shape) === sizeOf(shape)) return convertLists(lists, [dtype], dtype).data;
    } catch (error) {
      if (!(error instanceof CustomError)) throw error;
    }
    throw codec.failure(`the data is not ${sizeOf(shape)} elements of the dtype ${dtype}`);
  };
}

/** The serializers that version 2 lists as its first filter. Without one, it stores the elements as raw bytes. */
export const OBJECT_SERIALIZERS = {
  'vlen-utf8': variableLengthCodec('str'),
  'vlen-bytes': variableLengthCodec('bytes'),
  json2: jsonCodec,
};

export const SERIALIZERS = { ...OBJECT_SERIALIZERS, bytes: bytesCodec };
