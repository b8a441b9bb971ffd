import { randomUUID } from 'node:crypto';
import { type BigIntStats, constants, statSync } from 'node:fs';
import { access, chmod, mkdir, readlink, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileError } from '../base/errors';

/** The status of a file, after following links. If the path is unusable, reading or writing it reports why. */
export function statIfExists(file: string): BigIntStats | undefined {
  try {
    return statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Follows symbolic links, including one whose target does not exist yet. */
async function followLinks(file: string): Promise<string> {
  try {
    return await realpath(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    const target = await readlink(file).catch(() => undefined);
    return target === undefined ? file : followLinks(resolve(await realpath(dirname(file)), target));
  }
}

async function writeAndRename(file: string, text: string, existing: BigIntStats | undefined): Promise<void> {
  // Renaming would also replace a file that is read-only.
  if (existing !== undefined) await access(file, constants.W_OK);
  await mkdir(dirname(file), { recursive: true });
  const temporary = join(dirname(file), `.modelith-${randomUUID()}.tmp`);
  try {
    await writeFile(temporary, text, { flag: 'wx', flush: true });
    if (existing !== undefined) await chmod(temporary, Number(existing.mode));
    await rename(temporary, file);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Writes a file atomically: if that fails, the old content stays. Symbolic links and permissions are kept. */
export async function replaceFile(file: string, text: string): Promise<void> {
  const existing = statIfExists(file);
  try {
    // A device or a pipe, such as /dev/stdout, has no content to keep, and must not be replaced by a file.
    if (existing?.isFile() === false) await writeFile(file, text);
    else await writeAndRename(await followLinks(file), text, existing);
  } catch (error) {
    throw fileError('write', file, error);
  }
}
