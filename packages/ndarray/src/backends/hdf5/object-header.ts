// Finds the datatype message in the object header of a dataset. An object header is a list of typed messages, which
// may be spread over several blocks. The layouts are from section IV.A of the HDF5 File Format Specification.

import { FormatError } from '../../base/errors';
import { Cursor } from './cursor';
import { type Hdf5File, superblockExtensionOf } from './file';
import { readSharedDatatype } from './shared-messages';

const DATATYPE_MESSAGE = 0x03;
const SHARED_TABLE_MESSAGE = 0x0f;
const CONTINUATION_MESSAGE = 0x10;
/** Marks a message whose body only says where the real message is. */
const SHARED_FLAG = 2;
const SHARED_IN_HEAP = 1;
/** The most bytes before the first message of a header. */
const MAX_PREFIX_LENGTH = 34;
/** Stops the search in a damaged file whose blocks form a cycle. */
const MAX_BLOCKS = 65_536;

interface Block {
  readonly address: number;
  readonly length: number;
}

interface Message {
  readonly isShared: boolean;
  readonly body: Cursor;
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

function findMessage(file: Hdf5File, address: number, wantedType: number): Message {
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
      if (type === wantedType) return { isShared: (flags & SHARED_FLAG) !== 0, body };
      if (type !== CONTINUATION_MESSAGE) continue;
      const next = { address: body.integer(file.addressWidth), length: body.integer(file.lengthWidth) };
      // In version 2, a further block has a four-byte signature before its messages and a checksum after them.
      blocks.push(isVersion1 ? next : { address: next.address + 4, length: Math.max(next.length - 8, 0) });
    }
  }
  throw new FormatError('an object header is incomplete');
}

/**
 * Returns the datatype message of the dataset whose header is at `address`. The header may only refer to it: it is then
 * in the file's heap of shared messages, or in the header of a committed (named) type.
 */
export function readDatatypeMessage(file: Hdf5File, address: number): Cursor {
  const { isShared, body } = findMessage(file, address, DATATYPE_MESSAGE);
  if (!isShared) return body;
  const [version, location] = [body.integer(1), body.integer(1)];
  if (version >= 3 && location === SHARED_IN_HEAP)
    return readSharedDatatype(file, findMessage(file, superblockExtensionOf(file), SHARED_TABLE_MESSAGE).body, body);
  if (version === 1) body.skip(6 + file.lengthWidth);
  const committed = findMessage(file, body.integer(file.addressWidth), DATATYPE_MESSAGE);
  if (committed.isShared) throw new FormatError('a committed type refers to another type');
  return committed.body;
}
