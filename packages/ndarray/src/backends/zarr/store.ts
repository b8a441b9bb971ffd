// A Zarr store maps keys such as `group/array/zarr.json` to bytes. It is a folder or a zip archive.

import type { ResolvedFile } from '../../backend';
import { type ByteReader, withCheckedPath } from '../../files/bytes';
import { findInFolder, isFolder, recheckPath, withFileErrors } from '../../files/root';
import { listZip, openMember } from '../../files/zip';

/** Passes the value of a key to `use` and returns the result, or returns `undefined` if the key does not exist. */
export type Store = <Result>(key: string, use: (value: ByteReader) => Result) => Result | undefined;

/** Opens a store for the duration of `use`, with keys relative to `prefix`. Failures become array errors. */
export function withStore<Result>(file: ResolvedFile, prefix: string, use: (store: Store) => Result): Result {
  return withFileErrors(file.name, () => {
    if (isFolder(recheckPath(file))) {
      return use((key, useValue) => {
        const path = findInFolder(file, prefix + key);
        return path === undefined ? undefined : withCheckedPath(path, useValue);
      });
    }
    return withCheckedPath(file.path, (archive) => {
      const members = listZip(archive);
      return use((key, useValue) => {
        const member = members.get(prefix + key);
        return member === undefined ? undefined : useValue(openMember(archive, member));
      });
    });
  });
}
