import { isArrayBuffer, isBytes, isObject, type JsonInput, preview, UsageError } from '#core';

/** The part of `ReadableStream` that is used. Async iteration is avoided because some browsers do not support it. */
interface WebStream {
  getReader(): {
    read(): Promise<{ readonly done: boolean; readonly value?: JsonInput | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** JSON text or bytes, either whole or as a web stream, Node stream or iterable of chunks split at any position. */
export type JsonSource = WebStream | AsyncIterable<JsonInput> | Iterable<JsonInput> | JsonInput;

type Chunks = AsyncIterator<unknown> | Iterator<unknown>;

/**
 * Larger chunks are split into pieces of this size, so that only a few records are in memory at a time. With 64 KiB
 * pieces, enough objects survive each garbage collection that V8 keeps growing its young generation.
 */
const MAX_PIECE_LENGTH = 4 * 1024;

function chunksOfWebStream(stream: WebStream): Chunks {
  const reader = stream.getReader();
  return {
    async next() {
      const { done, value } = await reader.read();
      if (done) reader.releaseLock();
      return { done, value };
    },
    async return() {
      await reader.cancel().finally(() => reader.releaseLock());
      return { done: true, value: undefined };
    },
  };
}

function chunksOf(owner: string, source: JsonSource): Chunks {
  if (typeof source === 'string' || isBytes(source) || isArrayBuffer(source)) return [source].values();
  if (isObject(source)) {
    // Reject a `readline` interface. It strips line breaks, so the lines `1` and `2` would be read as `12`.
    if ('question' in source && 'prompt' in source)
      throw new UsageError('invalid-option', `${owner} finds the lines itself. Pass it the stream, and not readline.`);
    if ('getReader' in source) return chunksOfWebStream(source);
    if (Symbol.asyncIterator in source) return source[Symbol.asyncIterator]();
    if (Symbol.iterator in source) return source[Symbol.iterator]();
  }
  throw new UsageError(
    'invalid-option',
    `${owner} takes a stream or an iterable of bytes or text, such as response.body or createReadStream(path), but got ${preview(source)}.`,
  );
}

/** Reads any `JsonSource` on demand, in pieces of bounded size. */
export class SourceReader {
  readonly #chunks: Chunks;
  #rest: string | Uint8Array = '';
  #isOpen = true;

  constructor(
    private readonly owner: string,
    private readonly source: JsonSource,
  ) {
    this.#chunks = chunksOf(owner, source);
  }

  /** The next piece, or `undefined` at the end. */
  async read(): Promise<string | Uint8Array | undefined> {
    while (this.#rest.length === 0) {
      // If `next()` throws or reports the end, the source has closed itself and must not be closed again.
      this.#isOpen = false;
      const step = await this.#chunks.next();
      if (step.done === true) return undefined;
      this.#isOpen = true;
      this.#rest = this.#checkChunk(step.value);
    }
    const rest = this.#rest;
    this.#rest = typeof rest === 'string' ? rest.slice(MAX_PIECE_LENGTH) : rest.subarray(MAX_PIECE_LENGTH);
    return typeof rest === 'string' ? rest.slice(0, MAX_PIECE_LENGTH) : rest.subarray(0, MAX_PIECE_LENGTH);
  }

  /** Cancels a source that has not ended. */
  async close(): Promise<void> {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    await this.#chunks.return?.();
    // A Node stream's iterator destroys the stream only if iteration has started, so destroy it explicitly.
    (this.source as { destroy?: () => void }).destroy?.();
  }

  #checkChunk(chunk: unknown): string | Uint8Array {
    if (typeof chunk === 'string' || isBytes(chunk)) return chunk;
    if (isArrayBuffer(chunk)) return new Uint8Array(chunk);
    throw new UsageError(
      'invalid-option',
      `${this.owner} reads chunks of bytes or text, but its source gave a value of type ${typeof chunk}. Validate values that are parsed already one by one.`,
    );
  }
}
