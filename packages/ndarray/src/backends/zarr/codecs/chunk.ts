// The types that the Zarr codecs share. Each codec is built from its metadata, and throws if it is given an option or a
// dtype that it does not support.

import { shapeOfRegion, type Strided } from '../../../array/layout';
import type { AxisRange, ResolvedFile } from '../../../backend';
import type { Encoding } from '../../../elements/binary';
import type { DataOf } from '../../../elements/dtypes';
import type { ByteReader } from '../../../files/bytes';

/** Describes the chunks that a codec decodes to. */
export interface ChunkSpec {
  readonly shape: readonly number[];
  /** The element type. Its size is 0 for strings and bytes of variable length. */
  readonly encoding: Encoding;
  /** Returns storage with the value of elements that were never written. An array without any may have a bad one. */
  readonly fill: () => DataOf;
  /** The store, for error messages. */
  readonly file: ResolvedFile;
}

/** Decodes a region of one stored chunk. */
export type ChunkReader = (stored: ByteReader, region: readonly AxisRange[]) => Strided;

/** Undoes a codec that maps bytes to bytes, such as a compressor or a checksum. */
export type BytesDecoder = (bytes: Uint8Array) => Uint8Array;

/** A region of a chunk that is not stored. Zero strides repeat the fill value without allocating. */
export const filledRegion = ({ fill }: ChunkSpec, region: readonly AxisRange[]): Strided => ({
  data: fill(),
  shape: shapeOfRegion(region),
  stride: region.map(() => 0),
  offset: 0,
});
