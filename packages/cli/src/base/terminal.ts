const { stdout, stderr } = process;

/** Control characters, line and paragraph separators, and bidirectional text controls. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/**
 * Escapes untrusted text, such as a file's name or content, so that it prints as one line and cannot move the cursor.
 * The escapes are valid JSON, so single-line JSON still parses to the same value.
 */
export const escapeControlCharacters = (text: string): string =>
  text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

let hasStatus = false;

/** Shows a temporary status line on standard error. The next output erases it. */
export function showStatus(text: string): void {
  stderr.write(`\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  hasStatus = true;
}

export function clearStatus(): void {
  if (hasStatus) stderr.write('\r\x1b[K');
  hasStatus = false;
}

// `write` handles errors in its callback. The stream also emits them, which would crash the process without a listener.
stdout.on('error', () => {});

/** Writes to standard output, with backpressure. A closed pipe, as in `modelith ... | head`, is not an error. */
export function write(text: string): Promise<void> {
  clearStatus();
  return new Promise((resolve, reject) => {
    if (!stdout.writable) return resolve();
    stdout.write(text, (error?: NodeJS.ErrnoException | null) =>
      error && error.code !== 'EPIPE' ? reject(error) : resolve(),
    );
  });
}

/** Prints a one-line message to standard error. */
export function printError(message: string): void {
  clearStatus();
  stderr.write(`modelith: ${escapeControlCharacters(message)}\n`);
}

/** Waits until everything written to standard error has been flushed. */
export const flushErrors = (): Promise<unknown> => new Promise((resolve) => stderr.write('', resolve));
