// Keeps file access inside the root folder. File names come from untrusted input, so neither `..` nor a symbolic link
// may lead outside it, and errors must not reveal which files exist elsewhere.

import type { ResolvedFile } from '../backend';
import { forbiddenFile, FormatError, invalidOption, unreadableFile } from '../base/errors';
import { formatValue } from '../base/inspect';
import { builtin, findBuiltin } from './node';

export const MAX_NAME_LENGTH = 4096;

const REASONS_BY_CODE: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  ENOTDIR: 'it does not exist',
  EACCES: 'permission is denied',
  ELOOP: 'its links form a loop',
};

/** Converts format errors and file system errors to array errors. Node's own messages would reveal server paths. */
export function withFileErrors<Result>(name: string, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    if (error instanceof FormatError) throw unreadableFile(name, error.message);
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw code === undefined || syscall === undefined ? error : unreadableFile(name, REASONS_BY_CODE[code] ?? code);
  }
}

function isWithin(folder: string, path: string): boolean {
  const paths = builtin('node:path');
  const relativePath = paths.relative(folder, path);
  return relativePath !== '..' && !relativePath.startsWith(`..${paths.sep}`) && !paths.isAbsolute(relativePath);
}

/** The path itself if it exists, or else its closest existing ancestor. */
function nearestExisting(path: string): string {
  const [fs, paths] = [builtin('node:fs'), builtin('node:path')];
  let nearest = path;
  while (!fs.existsSync(nearest) && nearest !== paths.dirname(nearest)) nearest = paths.dirname(nearest);
  return nearest;
}

/** Resolves symbolic links and checks that the target is a regular file or a folder inside the root. */
function resolveLinks(name: string, path: string, root: string): ResolvedFile {
  const fs = builtin('node:fs');
  const realPathInRoot = (target: string): string => {
    const real = withFileErrors(name, () => fs.realpathSync.native(target));
    if (!isWithin(root, real)) throw forbiddenFile(name, 'a link leads out of the root folder');
    return real;
  };
  // For a missing file, check its closest ancestor first. A link out of the root then gives the same error whether or
  // not its target exists.
  if (!fs.existsSync(path) && fs.existsSync(root)) realPathInRoot(nearestExisting(path));
  const real = realPathInRoot(path);
  const status = withFileErrors(name, () => fs.statSync(real));
  // Opening a pipe or a device could block forever.
  if (!status.isFile() && !status.isDirectory()) throw forbiddenFile(name, 'it is not a regular file');
  return { name, path: real, root };
}

/** Resolves the symbolic links of a configured folder. `option` names the setting in the usage error. */
export function realFolder(folder: string, option: string): string {
  const fs = builtin('node:fs');
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === true) return fs.realpathSync.native(folder);
  throw invalidOption(`The ${option} of array files, ${formatValue(folder)}, is not a folder.`);
}

/** Resolves a file name from input and checks that it is inside the root folder. Relative names start at `base`. */
export function resolveFile(name: string, root: string | undefined, base = root): ResolvedFile {
  if (root === undefined || base === undefined)
    throw forbiddenFile(name, 'the application has named no root folder for array files');
  if (findBuiltin('node:fs') === undefined) throw unreadableFile(name, 'this runtime has no files');
  if (name.includes('\0')) throw forbiddenFile(name, 'its name contains a NUL character');
  if (name.length > MAX_NAME_LENGTH) throw forbiddenFile(name, 'its name is too long');
  const paths = builtin('node:path');
  const realRoot = realFolder(root, 'root');
  const path = paths.resolve(base === root ? realRoot : realFolder(base, 'relativeTo'), name);
  // Check the path as text before accessing it, so that the error does not reveal whether an outside file exists.
  if (!isWithin(realRoot, path) && !isWithin(paths.resolve(root), path))
    throw forbiddenFile(name, 'it lies outside the root folder');
  return resolveLinks(name, path, realRoot);
}

/** Repeats the checks before a read, because the file may have been replaced with a symbolic link since validation. */
export const recheckPath = ({ name, path, root }: ResolvedFile): ResolvedFile => resolveLinks(name, path, root);

export const isFolder = (file: ResolvedFile): boolean =>
  withFileErrors(file.name, () => builtin('node:fs').statSync(file.path).isDirectory());

/**
 * Returns the real path of a file inside a folder, or `undefined` if there is none. Zarr reads a missing chunk as the
 * fill value, so a file that exists but cannot be reached, such as the target of a broken link, is an error.
 */
export function findInFolder({ name, path, root }: ResolvedFile, relativePath: string): string | undefined {
  const fs = builtin('node:fs');
  const target = builtin('node:path').join(path, relativePath);
  let status;
  try {
    status = fs.lstatSync(target, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOTDIR') throw error;
  }
  if (status === undefined) return undefined;
  if (status.isSymbolicLink()) status = fs.statSync(target, { throwIfNoEntry: false });
  if (status === undefined) throw new FormatError(`${formatValue(relativePath)} is a broken link`);
  const real = fs.realpathSync.native(target);
  if (!isWithin(root, real)) throw forbiddenFile(name, 'a link in it leads out of the root folder');
  if (!status.isFile()) throw new FormatError(`${formatValue(relativePath)} is not a regular file`);
  return real;
}
