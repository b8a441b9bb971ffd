// Reads zip archives, for `.npz` files and zipped Zarr stores. Validation is synchronous and must not load a whole
// archive, so this reads only the central directory and the members that are asked for.
// The offsets below are those of the records in PKWARE's APPNOTE.TXT, section 4.3.

import { FormatError } from '../base/errors';
import { formatValue } from '../base/inspect';
import { type ByteReader, dataViewOf, MAX_BUFFER_LENGTH, memoryReader, readAll, sliceReader } from './bytes';
import { builtin } from './node';

/** A file in an archive, as the central directory describes it. */
export interface ZipMember {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc32: number;
  readonly size: number;
  readonly compressedSize: number;
  readonly headerOffset: number;
}

const END_RECORD = { signature: 0x06054b50, length: 22 };
const ZIP64_LOCATOR = { signature: 0x07064b50, length: 20 };
const ZIP64_END_RECORD = { signature: 0x06064b50, length: 56 };
const DIRECTORY_ENTRY = { signature: 0x02014b50, length: 46 };
const LOCAL_HEADER = { signature: 0x04034b50, length: 30 };

const MAX_COMMENT_LENGTH = 0xffff;
/** A 32-bit field with this value has its real value in the entry's Zip64 extra field. */
const IN_ZIP64_FIELD = 0xffffffff;
const ZIP64_FIELD_ID = 1;
const ENCRYPTED_FLAG = 1;
const STORED = 0;
const DEFLATED = 8;
const METHOD_NAMES: Readonly<Record<number, string>> = { 9: 'deflate64', 12: 'bzip2', 14: 'lzma', 93: 'zstd' };

const damagedArchive = (): Error => new FormatError('it is not a complete zip archive');
const damagedMember = ({ name }: ZipMember): Error =>
  new FormatError(`its member ${formatValue(name)} is damaged: the data does not match its size or CRC-32`);

const uint64At = (view: DataView, offset: number): number => Number(view.getBigUint64(offset, true));

/** Reads the fixed part of a record. Returns `undefined` if that record is not at `position`. */
function recordAt(reader: ByteReader, position: number, record: typeof END_RECORD): DataView | undefined {
  if (position < 0 || position + record.length > reader.length) return undefined;
  const view = dataViewOf(reader.read(new Uint8Array(record.length), position));
  return view.getUint32(0, true) === record.signature ? view : undefined;
}

/** Locates the central directory through the end record, which only a comment can follow. */
function findDirectory(archive: ByteReader): ByteReader {
  const tailStart = Math.max(archive.length - END_RECORD.length - MAX_COMMENT_LENGTH, 0);
  const tail = dataViewOf(readAll(sliceReader(archive, tailStart, archive.length - tailStart)));
  let end = tail.byteLength - END_RECORD.length;
  while (end >= 0 && tail.getUint32(end, true) !== END_RECORD.signature) end--;
  if (end < 0) throw damagedArchive();
  const locator = recordAt(archive, tailStart + end - ZIP64_LOCATOR.length, ZIP64_LOCATOR);
  if (locator === undefined)
    return sliceReader(archive, tail.getUint32(end + 16, true), tail.getUint32(end + 12, true));
  const record = recordAt(archive, uint64At(locator, 8), ZIP64_END_RECORD);
  if (record === undefined) throw damagedArchive();
  return sliceReader(archive, uint64At(record, 48), uint64At(record, 40));
}

/** Replaces the size, compressed size and header offset with their 64-bit values where they have overflowed. */
function applyZip64(values: readonly number[], extra: Uint8Array): number[] {
  const view = dataViewOf(extra);
  let position = 0;
  while (position + 4 <= extra.length && view.getUint16(position, true) !== ZIP64_FIELD_ID)
    position += 4 + view.getUint16(position + 2, true);
  position += 4;
  return values.map((value) => {
    if (value !== IN_ZIP64_FIELD) return value;
    position += 8;
    if (position > extra.length) throw damagedArchive();
    return uint64At(view, position - 8);
  });
}

/** Lists the members by name. Writers update a member by appending it again, so the last one of a name wins. */
export function listZip(archive: ByteReader): Map<string, ZipMember> {
  const directory = readAll(findDirectory(archive));
  const view = dataViewOf(directory);
  const decoder = new TextDecoder();
  const members = new Map<string, ZipMember>();
  for (let entry = 0; entry < directory.length;) {
    const nameStart = entry + DIRECTORY_ENTRY.length;
    if (nameStart > directory.length || view.getUint32(entry, true) !== DIRECTORY_ENTRY.signature)
      throw damagedArchive();
    const extraStart = nameStart + view.getUint16(entry + 28, true);
    const commentStart = extraStart + view.getUint16(entry + 30, true);
    const [size, compressedSize, headerOffset] = applyZip64(
      [24, 20, 42].map((offset) => view.getUint32(entry + offset, true)),
      directory.subarray(extraStart, commentStart),
    ) as [number, number, number];
    // Some Windows tools write backslashes. Without this, chunks in subfolders would be treated as missing.
    const name = decoder.decode(directory.subarray(nameStart, extraStart)).replaceAll('\\', '/');
    const [flags, method] = [view.getUint16(entry + 8, true), view.getUint16(entry + 10, true)];
    const crc32 = view.getUint32(entry + 16, true);
    members.set(name, { name, flags, method, crc32, size, compressedSize, headerOffset });
    entry = commentStart + view.getUint16(entry + 32, true);
  }
  return members;
}

export const isCompressed = ({ method }: ZipMember): boolean => method !== STORED;

/** A reader for a member's bytes as they are in the archive, before decompression. */
function rawReader(archive: ByteReader, member: ZipMember): ByteReader {
  const { name, flags, method } = member;
  if (flags & ENCRYPTED_FLAG) throw new FormatError(`its member ${formatValue(name)} is encrypted`);
  if (method !== STORED && method !== DEFLATED)
    throw new FormatError(`the zip compression method ${METHOD_NAMES[method] ?? method} is not supported`);
  const header = recordAt(archive, member.headerOffset, LOCAL_HEADER);
  if (header === undefined) throw damagedArchive();
  const start = member.headerOffset + LOCAL_HEADER.length + header.getUint16(26, true) + header.getUint16(28, true);
  return sliceReader(archive, start, member.compressedSize);
}

/** Decompresses a member, or as much of it as `bytes` contains. The output is limited to the declared size. */
function inflate(bytes: Uint8Array, member: ZipMember): Uint8Array {
  const zlib = builtin('node:zlib');
  const maxOutputLength = Math.min(member.size + 1, MAX_BUFFER_LENGTH);
  try {
    return zlib.inflateRawSync(bytes, { maxOutputLength, finishFlush: zlib.constants.Z_SYNC_FLUSH });
  } catch {
    throw damagedMember(member);
  }
}

function verify(bytes: Uint8Array, member: ZipMember): Uint8Array {
  if (bytes.length !== member.size || builtin('node:zlib').crc32(bytes) !== member.crc32) throw damagedMember(member);
  return bytes;
}

/**
 * Opens a member. A compressed one is decompressed into memory and its CRC-32 is verified. A stored one is read in
 * place, so its CRC-32 can only be verified by a read that covers all of it.
 */
export function openMember(archive: ByteReader, member: ZipMember): ByteReader {
  const raw = rawReader(archive, member);
  if (isCompressed(member)) return memoryReader(verify(inflate(readAll(raw), member), member));
  return {
    length: raw.length,
    read(target, position) {
      raw.read(target, position);
      return target.length === raw.length ? verify(target, member) : target;
    },
  };
}

/** Opens a member in order to read its header. A compressed one is decompressed only as far as each read needs. */
export function openMemberStart(archive: ByteReader, member: ZipMember): ByteReader {
  const raw = rawReader(archive, member);
  if (!isCompressed(member)) return raw;
  return {
    length: member.size,
    read(target, position) {
      for (let length = 512; ; length *= 2) {
        const start = inflate(readAll(sliceReader(raw, 0, Math.min(length, raw.length))), member);
        if (start.length >= position + target.length || length >= raw.length)
          return memoryReader(start).read(target, position);
      }
    },
  };
}
