// Finds the datatype message in the object header of a dataset. An object header is a list of typed messages, which
// may be spread over several blocks. The layouts are from section IV.A of the HDF5 File Format Specification.

import { FormatError } from '../../base/errors';
import { type ByteReader, readAll, sliceReader } from '../../files/bytes';
import { findHdf5Signature } from '../../files/formats';
import { Cursor } from './cursor';

const DATATYPE_MESSAGE = 0x03;
const CONTINUATION_MESSAGE = 0x10;
/** Marks a message whose body only says where the real message is. */
const SHARED_FLAG = 2;
const SHARED_IN_HEAP = 1;
/** The most bytes before the first message of a header. */
const MAX_PREFIX_LENGTH = 34;
/** Stops the search in a damaged file whose blocks form a cycle. */
const MAX_BLOCKS = 65_536;

/** A file, with the widths that its superblock declares for addresses and lengths. */
interface Hdf5File {
  readonly addressWidth: number;
  readonly lengthWidth: number;
  /** Reads `length` bytes, or fewer at the end of the file. */
  read(address: number, length: number): Cursor;
}

interface Block {
  readonly address: number;
  readonly length: number;
}

interface Message {
  readonly isShared: boolean;
  readonly body: Cursor;
}

function openFile(reader: ByteReader): Hdf5File {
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

/** Parses the start of a header. `hasCreationOrder` means that each message has a field for its order. */
function readPrefix(file: Hdf5File, address: number): { first: Block; isVersion1: boolean; hasCreationOrder: boolean } {
  const prefix = file.read(address, MAX_PREFIX_LENGTH);
  if (prefix.integer(1) === 1) {
    prefix.skip(7);
    return { first: { address: address + 16, length: prefix.integer(4) }, isVersion1: true, hasCreationOrder: false };
  }
  // Version 2 starts with "OHDR" and a version byte. Its flags announce timestamps and limits for attributes.
  prefix.skip(4);
  const flags = prefix.integer(1);
  const optionalLength = (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
  const lengthWidth = 1 << (flags & 3);
  prefix.skip(optionalLength);
  const first = { address: address + 6 + optionalLength + lengthWidth, length: prefix.integer(lengthWidth) };
  return { first, isVersion1: false, hasCreationOrder: (flags & 4) !== 0 };
}

function findDatatypeMessage(file: Hdf5File, address: number): Message {
  const { first, isVersion1, hasCreationOrder } = readPrefix(file, address);
  // A message starts with its type, a 16-bit length, a byte of flags, and fields that are not needed here.
  const [typeWidth, unusedLength] = isVersion1 ? [2, 3] : [1, hasCreationOrder ? 2 : 0];
  const blocks = [first];
  for (let index = 0; index < Math.min(blocks.length, MAX_BLOCKS); index++) {
    const block = file.read(blocks[index]!.address, blocks[index]!.length);
    while (block.remaining >= typeWidth + 3 + unusedLength) {
      const [type, length, flags] = [block.integer(typeWidth), block.integer(2), block.integer(1)];
      block.skip(unusedLength);
      const body = new Cursor(block.bytes(length));
      if (type === DATATYPE_MESSAGE) return { isShared: (flags & SHARED_FLAG) !== 0, body };
      if (type !== CONTINUATION_MESSAGE) continue;
      const next = { address: body.integer(file.addressWidth), length: body.integer(file.lengthWidth) };
      // In version 2, a further block has a four-byte signature before its messages and a checksum after them.
      blocks.push(isVersion1 ? next : { address: next.address + 4, length: Math.max(next.length - 8, 0) });
    }
  }
  throw new FormatError("the dataset's header has no datatype");
}

/**
 * Returns the datatype message of the dataset whose header is at `address`, or that of the committed (named) type that
 * it refers to. Returns `undefined` if the message is in the file's heap of shared messages, which is not read.
 */
export function readDatatypeMessage(reader: ByteReader, address: number): Cursor | undefined {
  const file = openFile(reader);
  const { isShared, body } = findDatatypeMessage(file, address);
  if (!isShared) return body;
  const [version, location] = [body.integer(1), body.integer(1)];
  if (version >= 3 && location === SHARED_IN_HEAP) return undefined;
  if (version === 1) body.skip(6 + file.lengthWidth);
  const committed = findDatatypeMessage(file, body.integer(file.addressWidth));
  return committed.isShared ? undefined : committed.body;
}
