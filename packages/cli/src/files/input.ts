import { fstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { fileError } from '../base/errors';
import { withProgress } from './progress';

export const STANDARD_INPUT = '-';

export const displayName = (file: string): string => (file === STANDARD_INPUT ? '<stdin>' : file);

/** Streams the bytes of a file, or of standard input for `-`. */
export async function* readChunks(file: string): AsyncGenerator<Buffer> {
  try {
    const handle = file === STANDARD_INPUT ? undefined : await open(file);
    const { size } = fstatSync(handle?.fd ?? 0);
    yield* withProgress(handle?.createReadStream() ?? process.stdin, size > 0 ? size : undefined);
  } catch (error) {
    throw fileError('read', displayName(file), error);
  }
}

/** Bytes that can precede the first JSON token: whitespace, byte-order marks, and the zero bytes of UTF-16. */
const LEADING_BYTES = new Set([0x20, 0x09, 0x0a, 0x0d, 0xef, 0xbb, 0xbf, 0xff, 0xfe, 0x00]);

/** Detects whether a JSON stream starts with `[`. The returned `chunks` replay the stream from its beginning. */
export async function detectArray(
  source: AsyncGenerator<Buffer>,
): Promise<{ isArray: boolean; chunks: AsyncGenerator<Buffer> }> {
  const seen: Buffer[] = [];
  let first: number | undefined;
  while (first === undefined) {
    const step = await source.next();
    if (step.done === true) break;
    seen.push(step.value);
    first = step.value.find((byte) => !LEADING_BYTES.has(byte));
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield* seen;
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  return { isArray: first === '['.charCodeAt(0), chunks: chunks() };
}

/** Concatenates a stream. Stops reading and returns `undefined` once it exceeds `limit` bytes. */
export async function readAll(chunks: AsyncIterable<Buffer>, limit: number): Promise<Buffer | undefined> {
  const all: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    if ((length += chunk.length) > limit) return undefined;
    all.push(chunk);
  }
  return Buffer.concat(all);
}
