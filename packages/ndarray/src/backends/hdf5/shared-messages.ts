// A file can store a repeated datatype once, in a "fractal heap" of shared messages. The layouts are from sections
// III.A.2, III.G and III.I of the HDF5 File Format Specification.

import { FormatError, unsupported } from '../../base/errors';
import type { Cursor } from './cursor';
import { type Hdf5File, readAddress } from './file';

/** Marks the index of the shared message table that holds datatypes. */
const DATATYPE_FLAG = 1 << 3;
const HEAP_ID_LENGTH = 8;
/** The first byte of the ID of an object that is too large for the blocks of the heap. */
const HUGE_OBJECT = 0x10;
/** The signature, version and type that start a node of a B-tree. Each node also ends with a checksum. */
const NODE_PREFIX_LENGTH = 6;
const CHECKSUM_LENGTH = 4;
/** The most bytes in the header of a heap, up to the last field that is read. */
const MAX_HEADER_LENGTH = 512;

/**
 * A heap is a table of blocks with `width` columns. The blocks of the first two rows have `firstBlockSize` bytes, and
 * the size doubles with each further row. A block that is larger than `maxBlockSize` is itself such a table.
 */
interface Heap {
  readonly width: number;
  readonly firstBlockSize: number;
  readonly maxBlockSize: number;
  /** The number of bytes in an offset into the heap. */
  readonly offsetWidth: number;
  readonly rootAddress: number;
  /** The address of the B-tree that lists the objects stored outside the blocks. */
  readonly hugeTreeAddress: number;
  /** A small heap is a single block instead of a table. */
  readonly isRootTable: boolean;
}

/** `pointer` is the body of the message that says where the shared message table is. */
function findHeapAddress(file: Hdf5File, pointer: Cursor): number {
  pointer.skip(1);
  const [address, count] = [pointer.integer(file.addressWidth), pointer.integer(1)];
  const indexes = file.read(address + 4, count * (14 + 2 * file.addressWidth));
  for (let index = 0; index < count; index++) {
    indexes.skip(2);
    const flags = indexes.integer(2);
    indexes.skip(10 + file.addressWidth);
    const heapAddress = indexes.integer(file.addressWidth);
    if (flags & DATATYPE_FLAG) return heapAddress;
  }
  throw new FormatError('it has no heap of shared datatypes');
}

function readHeap(file: Hdf5File, address: number): Heap {
  const { addressWidth, lengthWidth } = file;
  const header = file.read(address, MAX_HEADER_LENGTH);
  header.skip(14 + lengthWidth);
  const hugeTreeAddress = header.integer(addressWidth);
  // These fields count the heap's objects and free space.
  header.skip(9 * lengthWidth + addressWidth);
  const width = header.integer(2);
  const firstBlockSize = header.integer(lengthWidth);
  const maxBlockSize = header.integer(lengthWidth);
  const offsetWidth = Math.ceil(header.integer(2) / 8);
  header.skip(2);
  const rootAddress = header.integer(addressWidth);
  // Without these conditions, the search for a block might not end.
  if (width === 0 || firstBlockSize === 0 || firstBlockSize > maxBlockSize)
    throw new FormatError('its heap of shared datatypes is damaged');
  return {
    width,
    firstBlockSize,
    maxBlockSize,
    offsetWidth,
    rootAddress,
    hugeTreeAddress,
    isRootTable: header.integer(2) > 0,
  };
}

/** Converts an offset into the table at `tableAddress` to an address in the file. */
function locate(file: Hdf5File, heap: Heap, tableAddress: number, offset: number): number {
  let [row, blockSize, rest] = [0, heap.firstBlockSize, offset];
  while (rest >= blockSize * heap.width) {
    rest -= blockSize * heap.width;
    if (++row > 1) blockSize *= 2;
  }
  // The addresses of the blocks follow a signature, a version, the heap's address and the table's own offset.
  const entries = tableAddress + 5 + file.addressWidth + heap.offsetWidth;
  const block = readAddress(file, entries + (row * heap.width + Math.floor(rest / blockSize)) * file.addressWidth);
  return blockSize > heap.maxBlockSize ? locate(file, heap, block, rest % blockSize) : block + (rest % blockSize);
}

/** Finds a huge object in a B-tree, whose records each have an address, a length and a key, in the order of the keys. */
function readHugeObject(file: Hdf5File, treeAddress: number, key: number): Cursor {
  const { addressWidth, lengthWidth } = file;
  const tree = file.read(treeAddress + NODE_PREFIX_LENGTH, 12 + addressWidth);
  const [nodeSize, recordSize, depth] = [tree.integer(4), tree.integer(2), tree.integer(2)];
  // Two levels hold hundreds of types. Deeper nodes have another layout.
  if (depth > 1) throw unsupported('a file with this many shared HDF5 types larger than 4 KiB');
  const maxRecords = Math.floor((nodeSize - NODE_PREFIX_LENGTH - CHECKSUM_LENGTH) / recordSize);
  const countWidth = Math.ceil((32 - Math.clz32(maxRecords)) / 8);
  tree.skip(2);
  let [address, count] = [tree.integer(addressWidth), tree.integer(2)];
  for (let level = depth; level >= 0; level--) {
    const node = file.read(address + NODE_PREFIX_LENGTH, nodeSize);
    const records = Array.from({ length: count }, () => ({
      address: node.integer(addressWidth),
      length: node.integer(lengthWidth),
      key: node.integer(lengthWidth),
    }));
    const found = records.find((record) => record.key === key);
    if (found !== undefined) return file.read(found.address, found.length);
    if (level === 0) break;
    // The records are followed by the address and the record count of each child.
    node.skip(records.filter((record) => record.key < key).length * (addressWidth + countWidth));
    [address, count] = [node.integer(addressWidth), node.integer(countWidth)];
  }
  throw new FormatError('its heap of shared datatypes is damaged');
}

/** Reads the datatype message with the heap ID at the cursor `id`. `tablePointer` is as in `findHeapAddress`. */
export function readSharedDatatype(file: Hdf5File, tablePointer: Cursor, id: Cursor): Cursor {
  const heap = readHeap(file, findHeapAddress(file, tablePointer));
  if (id.integer(1) === HUGE_OBJECT) return readHugeObject(file, heap.hugeTreeAddress, id.integer(HEAP_ID_LENGTH - 1));
  const [offset, length] = [id.integer(heap.offsetWidth), id.integer(HEAP_ID_LENGTH - 1 - heap.offsetWidth)];
  return file.read(heap.isRootTable ? locate(file, heap, heap.rootAddress, offset) : heap.rootAddress + offset, length);
}
