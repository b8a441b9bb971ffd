import { getSystemErrorMap } from 'node:util';
import { UsageError } from 'modelith/core';

/** An expected error, such as a bad argument or an unreadable file. Only its message is printed, with no stack. */
export class CommandError extends Error {}

/** Wraps a file system error, using the operating system's description, such as "no such file or directory". */
export function fileError(action: string, file: string, error: unknown): CommandError {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return new CommandError(`Cannot ${action} ${file}: ${getSystemErrorMap().get(errno)?.[1] ?? message}.`);
}

/** Formats any thrown value as one line. An exception in the user's code shows its file and line instead of a stack. */
export function formatError(error: unknown): string {
  if (error instanceof CommandError) return error.message;
  if (error instanceof UsageError) return `${error.message} [${error.code}]`;
  if (!(error instanceof Error)) return String(error);
  const summary = `${error.name}: ${error.message
    .split('\nRequire stack:')[0]!
    .replace(/\s*\n\s*/g, ' ')
    .trim()}`;
  // Find the first stack frame in the user's code. The `at` is optional because Node reports a syntax error in a
  // CommonJS file with a bare `file:line` on the first line.
  const location = (error.stack ?? '')
    .split('\n')
    .map((line) => /^(?:\s+at (?:.*? \(|async )?)?((?:file:|\/|\w:\\).*:\d+)\)?$/.exec(line)?.[1])
    .find((found) => found !== undefined && !found.includes('node_modules') && !found.startsWith(__dirname));
  return location === undefined ? summary : `${summary} (at ${location})`;
}
