// String types that are checked against the file system. The value stays the text that was given, so a relative path
// is relative to the working directory. Messages do not quote the path, because settings errors never show a value.
import { lstatSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { CustomError, t, type Type } from 'modelith';

/** Throws the error of a path type, with the reason why the path does not qualify. */
type Reject = (reason: string) => never;

const rejectWith =
  (code: string, expected: string): Reject =>
  (reason) => {
    throw new CustomError(code, `Expected ${expected}: {error}`, { error: reason });
  };

/** Describes what is at a path, or returns `undefined` if nothing is. Rejects a path that cannot be examined. */
function examine(path: string, reject: Reject, stat: (path: string) => Stats = statSync): Stats | undefined {
  if (path === '') reject('the path is empty');
  if (path.includes('\0')) reject('the path contains a NUL character');
  try {
    return stat(path);
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    return reject(code === 'EACCES' ? 'permission is denied' : `the path cannot be examined (${code})`);
  }
}

/** A string that must pass `check`. `format` is its format in JSON Schema. */
function pathType(format: string, check: (path: string) => void): Type<string> {
  return t
    .string()
    .meta({ jsonSchemaExtra: { format } })
    .after((path) => {
      check(path);
      return path;
    });
}

/**
 * The path of an existing file, as a string. Symbolic links are followed.
 * @example \@Field(filePath()) tlsCertificate!: string;
 */
export function filePath(): Type<string> {
  const reject: Reject = rejectWith('path_not_file', 'the path of a file');
  return pathType('file-path', (path) => {
    const stats = examine(path, reject) ?? reject('it does not exist');
    if (!stats.isFile()) reject(stats.isDirectory() ? 'it is a directory' : 'it is not a regular file');
  });
}

/**
 * The path of an existing directory, as a string. Symbolic links are followed.
 * @example \@Field(directoryPath()) uploads!: string;
 */
export function directoryPath(): Type<string> {
  const reject: Reject = rejectWith('path_not_directory', 'the path of a directory');
  return pathType('directory-path', (path) => {
    const stats = examine(path, reject) ?? reject('it does not exist');
    if (!stats.isDirectory()) reject('it is not a directory');
  });
}

/**
 * A path that does not exist yet, in a directory that does, as a string.
 * @example \@Field(newPath()) report!: string;
 */
export function newPath(): Type<string> {
  const rejectExisting: Reject = rejectWith('path_exists', 'a new path');
  const rejectParent: Reject = rejectWith('parent_does_not_exist', 'a new path');
  return pathType('path', (path) => {
    // A dangling symbolic link counts as existing, because writing to it would create a file somewhere else.
    if (examine(path, rejectParent, lstatSync) !== undefined) rejectExisting('it exists already');
    if (examine(dirname(path), rejectParent)?.isDirectory() !== true)
      rejectParent('its parent directory does not exist');
  });
}
