// The checksum codecs, which store a 32-bit little-endian checksum before or after the data.

import { dataViewOf } from '../../../files/bytes';
import { builtin } from '../../../files/node';
import type { BytesDecoder } from './chunk';
import type { Extension } from './extension';

export const CHECKSUM_LENGTH = 4;

const CASTAGNOLI_POLYNOMIAL = 0x82f63b78;
const ADLER_MODULUS = 65_521;

let crc32cTable: Int32Array | undefined;

function crc32c(bytes: Uint8Array): number {
  const table = (crc32cTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? CASTAGNOLI_POLYNOMIAL : 0);
    return remainder;
  }));
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) crc = (crc >>> 8) ^ table[(crc ^ bytes[index]!) & 0xff]!;
  return ~crc >>> 0;
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let index = 0; index < bytes.length; index++) {
    low = (low + bytes[index]!) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

const checksumCodec =
  (compute: (bytes: Uint8Array) => number, defaultLocation: string) =>
  (codec: Extension): BytesDecoder => {
    codec.allowOptions('location');
    const isAtStart = codec.choice('location', ['start', 'end'], defaultLocation) === 'start';
    return (bytes) => {
      if (bytes.length < CHECKSUM_LENGTH) throw codec.failure('the checksum is missing');
      const data = isAtStart ? bytes.subarray(CHECKSUM_LENGTH) : bytes.subarray(0, -CHECKSUM_LENGTH);
      if (dataViewOf(bytes).getUint32(isAtStart ? 0 : data.length, true) !== compute(data))
        throw codec.failure('the data does not match its checksum');
      return data;
    };
  };

export const CHECKSUMS = {
  crc32c: checksumCodec(crc32c, 'end'),
  crc32: checksumCodec((bytes) => builtin('node:zlib').crc32(bytes), 'start'),
  adler32: checksumCodec(adler32, 'start'),
};
