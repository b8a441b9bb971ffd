import type { ResolvedFile } from '../backend';
import { FormatError } from '../base/errors';
import { builtin } from './node';
import { isFolder, recheckPath, withFileErrors } from './root';

/** Random access to the bytes of a file or a buffer. */
export interface ByteReader {
  readonly length: number;
  /** Fills `target` with the bytes at `position` and returns it. Throws if there are too few. */
  read(target: Uint8Array, position: number): Uint8Array;
}

/** Node limits the length of one read, so longer reads are split. */
const MAX_READ_LENGTH = 2 ** 30;

/** The most bytes that are loaded in one piece. Larger allocations fail on some supported versions of Node. */
export const MAX_BUFFER_LENGTH = 2 ** 32 - 1;

/** Opens a file whose path has just been checked, passes a reader to `use`, and closes the file afterwards. */
export function withCheckedPath<Result>(path: string, use: (reader: ByteReader) => Result): Result {
  const fs = builtin('node:fs');
  const descriptor = fs.openSync(path, 'r');
  const read = (target: Uint8Array, position: number): Uint8Array => {
    for (let done = 0, count; done < target.length; done += count) {
      count = fs.readSync(descriptor, target, done, Math.min(target.length - done, MAX_READ_LENGTH), position + done);
      if (count === 0) throw new FormatError('it ends too early');
    }
    return target;
  };
  try {
    return use({ length: fs.fstatSync(descriptor).size, read });
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Checks that a file is still inside the root folder and opens it for `use`. Failures become array errors. */
export function withFile<Result>(file: ResolvedFile, use: (reader: ByteReader) => Result): Result {
  return withFileErrors(file.name, () => {
    if (isFolder(recheckPath(file))) throw new FormatError('it is a folder');
    return withCheckedPath(file.path, use);
  });
}

export const memoryReader = (bytes: Uint8Array): ByteReader => ({
  length: bytes.length,
  read(target, position) {
    if (position + target.length > bytes.length) throw new FormatError('it ends too early');
    target.set(bytes.subarray(position, position + target.length));
    return target;
  },
});

/** A reader for `length` bytes at `start`. The range usually comes from the file itself, so it is checked. */
export function sliceReader(reader: ByteReader, start: number, length: number): ByteReader {
  if (start < 0 || start + length > reader.length) throw new FormatError('a part of it is cut off');
  return { length, read: (target, position) => reader.read(target, start + position) };
}

export function readAll(reader: ByteReader): Uint8Array {
  if (reader.length > MAX_BUFFER_LENGTH) throw new FormatError(`${reader.length} bytes are too many to load at once`);
  return reader.read(new Uint8Array(reader.length), 0);
}

export const dataViewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, byteLength);
