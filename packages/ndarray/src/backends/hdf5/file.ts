// Reads parts of an HDF5 file by their addresses. The superblock is from section II.A of the HDF5 File Format
// Specification.

import { type ByteReader, readAll, sliceReader } from '../../files/bytes';
import { findHdf5Signature } from '../../files/formats';
import { Cursor } from './cursor';

/** A file, with the widths that its superblock declares for addresses and lengths. */
export interface Hdf5File {
  readonly addressWidth: number;
  readonly lengthWidth: number;
  /** Reads `length` bytes, or fewer at the end of the file. */
  read(address: number, length: number): Cursor;
}

export function openFile(reader: ByteReader): Hdf5File {
  // Addresses count from the signature, which may follow a user block.
  const base = findHdf5Signature(reader) ?? 0;
  const read = (address: number, length: number): Cursor => {
    const start = Math.min(base + address, reader.length);
    return new Cursor(readAll(sliceReader(reader, start, Math.min(length, reader.length - start))));
  };
  const superblock = read(8, 8);
  // Versions 0 and 1 have four more bytes before the widths.
  if (superblock.integer(1) < 2) superblock.skip(4);
  return { addressWidth: superblock.integer(1), lengthWidth: superblock.integer(1), read };
}

export const readAddress = (file: Hdf5File, address: number): number =>
  file.read(address, file.addressWidth).integer(file.addressWidth);

/** The address of the object header with the file's own settings. Only superblocks from version 2 have one. */
export const superblockExtensionOf = (file: Hdf5File): number => readAddress(file, 12 + file.addressWidth);
