// File access shared by the `.env`, secrets and config file sources.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText, EncodingError } from 'modelith/core';
import type { ErrorCollector } from '../errors/error-collector';
import { FormatError } from '../formats/format-error';
import { normalizePaths, type SettingsOptions } from '../options';
import { errorNode, type ErrorNode, type SettingNode } from '../tree/nodes';

/** Reads a UTF-8 or UTF-16 file, and normalizes its line breaks to `\n`. */
export function readTextFile(path: string): string {
  const text = decodeText(readFileSync(path));
  // Windows PowerShell's `>>` appends UTF-16 whatever the encoding of the file, which leaves NUL bytes in it.
  if (text.includes('\0'))
    throw new EncodingError('it holds NUL bytes, as when UTF-16 is added to another encoding; save it as UTF-8');
  // Concatenated files can have a byte-order mark at the start of any line, where it would become part of a key.
  return text.replace(/\r\n?/g, '\n').replace(/^\ufeff/gm, '');
}

const SYSTEM_ERROR_REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOENT: 'it does not exist',
  ENOTDIR: 'it is not a folder, or not in one',
};

/** The code of a failed system call, such as `ENOENT`, or `undefined` for any other error. */
function systemErrorCode(error: unknown): string | undefined {
  const { code, syscall } = Object(error) as NodeJS.ErrnoException;
  return syscall === undefined ? undefined : code;
}

/** Converts a failure to read, decode or parse a file to an error node. Any other error is rethrown. */
export function fileErrorNode(error: unknown, origin: string): ErrorNode {
  if (error instanceof FormatError) return errorNode(error.message, origin, error.type);
  if (error instanceof EncodingError) return errorNode(`Not readable as text: ${error.message}`, origin);
  const code = systemErrorCode(error);
  if (code === undefined) throw error;
  return errorNode(`Not readable: ${SYSTEM_ERROR_REASONS[code] ?? code}`, origin);
}

/** Reads a file that holds one value. */
export function readValueFile(path: string, origin: string): string | ErrorNode {
  try {
    // Editors and `echo` add a trailing line break, and cmd.exe adds a space before it.
    return readTextFile(path).trim();
  } catch (error) {
    return fileErrorNode(error, origin);
  }
}

/** Calls `read` for each path of an option and records failures. A missing path is skipped unless it is required. */
export function readEachPath(
  option: SettingsOptions['envFile'],
  errors: ErrorCollector,
  read: (path: string) => SettingNode[],
): SettingNode[] {
  return normalizePaths(option).flatMap(({ path, required }) => {
    try {
      return read(path);
    } catch (error) {
      const isMissing = systemErrorCode(error) === 'ENOENT';
      // A missing file is reported by its absolute path, because the usual cause is the wrong working directory.
      if (required || !isMissing) errors.addUnreadableFile(fileErrorNode(error, isMissing ? resolve(path) : path));
      return [];
    }
  });
}
