import { readFile } from 'node:fs/promises';
import { EXIT_FAILURE, EXIT_SUCCESS, type Options } from '../base/command';
import { CommandError, fileError } from '../base/errors';
import { printError, write } from '../base/terminal';
import { replaceFile, statIfExists } from './replace-file';

/** Where a command's result goes, according to `--out` and `--check`. */
export type Destination = { readonly action: 'print' } | { readonly action: 'write' | 'check'; readonly file: string };

export function parseDestination({ out, check }: Options): Destination {
  if (typeof out === 'string') return { action: check === true ? 'check' : 'write', file: out };
  if (check === true) throw new CommandError('--check needs --out FILE, the file to compare with.');
  return { action: 'print' };
}

/** Throws if the destination is one of the inputs, under any name or link. `kind` says what the inputs are. */
export function assertNotInput(destination: Destination, inputs: readonly string[], kind: string): void {
  if (destination.action === 'print') return;
  const output = statIfExists(destination.file);
  if (output === undefined) return;
  if (inputs.map(statIfExists).some((input) => input?.dev === output.dev && input.ino === output.ino))
    throw new CommandError(`--out would overwrite the ${kind} ${destination.file}.`);
}

export async function readIfExists(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw fileError('read', file, error);
  }
}

/**
 * Prints, writes or checks a command's result, and returns the exit code. For `--check`, `compare` receives the
 * existing file and returns the problem, such as "is out of date", or `undefined` if the file is current.
 */
export async function emitOutput(
  destination: Destination,
  text: string,
  compare: (existing: Buffer) => string | undefined,
): Promise<number> {
  if (destination.action !== 'check') {
    await (destination.action === 'print' ? write(text) : replaceFile(destination.file, text));
    return EXIT_SUCCESS;
  }
  const existing = await readIfExists(destination.file);
  const problem = existing === undefined ? 'does not exist' : compare(existing);
  if (problem === undefined) return EXIT_SUCCESS;
  printError(`${destination.file} ${problem}. Run the same command without --check to write it.`);
  return EXIT_FAILURE;
}
