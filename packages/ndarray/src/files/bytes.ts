import type { ResolvedFile } from '../backend';
import { unreadableFile } from '../base/errors';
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

/** Opens a file, passes a reader to `use`, and closes the file afterwards. */
export function withFile<Result>(file: ResolvedFile, use: (reader: ByteReader) => Result): Result {
  const fs = builtin('node:fs');
  return withFileErrors(file.name, () => {
    if (isFolder(recheckPath(file))) throw unreadableFile(file.name, 'it is a folder');
    const descriptor = fs.openSync(file.path, 'r');
    const read = (target: Uint8Array, position: number): Uint8Array => {
      for (let done = 0, count; done < target.length; done += count) {
        count = fs.readSync(descriptor, target, done, Math.min(target.length - done, MAX_READ_LENGTH), position + done);
        if (count === 0) throw unreadableFile(file.name, 'it ends too early');
      }
      return target;
    };
    try {
      return use({ length: fs.fstatSync(descriptor).size, read });
    } finally {
      fs.closeSync(descriptor);
    }
  });
}
