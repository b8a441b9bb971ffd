import { type JsonExcerpt, type JsonInput, type Splitter, type ValidateOptions, ValidationError } from '#core';
import type { TypeAdapter } from '../api/type-adapter';
import { RecordError } from './record-error';
import type { SourceReader } from './source';

/** Receives each invalid record's error and original text. The text is empty if it exceeded `maxRecordLength`. */
export type RecordErrorHandler = (error: RecordError, text: string) => unknown;

/** The core accepts a `JsonExcerpt` wherever it accepts JSON text, but the public signatures do not say so. */
const asInput = (record: JsonExcerpt): JsonInput => record as unknown as JsonInput;

const DONE = { done: true, value: undefined } as const;

/**
 * Reads and validates one record per call to `next()`. It behaves like an async generator, but allocates one promise
 * per item where a generator allocates three.
 */
export class RecordIterator<Item> implements AsyncIterableIterator<Item> {
  readonly #isAsync: boolean;
  /** The records split from the most recent piece of input. `#used` counts those already consumed. */
  #records: readonly JsonExcerpt[] = [];
  #used = 0;
  /** The number of records in all previous pieces. */
  #earlierRecords = 0;
  #hasEnded = false;
  /** The number of calls that have not settled yet. Each one waits for the previous call. */
  #waiting = 0;
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly adapter: TypeAdapter<Item>,
    private readonly source: SourceReader,
    private readonly splitter: Splitter,
    private readonly options: ValidateOptions | undefined,
    private readonly onError: RecordErrorHandler | undefined,
  ) {
    this.#isAsync = adapter.hasAsyncChecks;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Item, undefined>> {
    if (this.#waiting > 0 || this.#isAsync || this.#used === this.#records.length)
      return this.#enqueue(() => this.#findItem());
    // Fast path: the record is already buffered and has no async checks.
    try {
      const value = this.adapter.validateJson(asInput(this.#records[this.#used++]!), this.options);
      return Promise.resolve({ done: false, value });
    } catch (error) {
      return this.#enqueue(() => this.#handleError(error).then(() => this.#findItem()));
    }
  }

  return(): Promise<IteratorResult<Item, undefined>> {
    return this.#enqueue(() => this.#close().then(() => DONE));
  }

  /** Runs `call` after all earlier calls have settled, and closes the source if it throws. */
  #enqueue<Result>(call: () => Promise<Result>): Promise<Result> {
    const run = async (): Promise<Result> => {
      try {
        return await call();
      } catch (error) {
        // An error from closing the source must not hide the original error.
        await this.#close().catch(() => undefined);
        throw error;
      } finally {
        this.#waiting--;
      }
    };
    this.#waiting++;
    return (this.#lastCall = this.#lastCall.then(run, run));
  }

  async #findItem(): Promise<IteratorResult<Item, undefined>> {
    for (;;) {
      while (this.#used === this.#records.length) {
        if (this.#hasEnded) return DONE;
        const piece = await this.source.read();
        this.#earlierRecords += this.#records.length;
        this.#records = this.splitter.split(piece);
        this.#used = 0;
        this.#hasEnded = piece === undefined;
      }
      const input = asInput(this.#records[this.#used++]!);
      try {
        const value = this.#isAsync
          ? await this.adapter.validateJsonAsync(input, this.options)
          : this.adapter.validateJson(input, this.options);
        return { done: false, value };
      } catch (error) {
        await this.#handleError(error);
      }
    }
  }

  /** Passes the current record's error to `onError`. Throws if there is no handler or the stream cannot continue. */
  async #handleError(cause: unknown): Promise<void> {
    if (!(cause instanceof ValidationError)) throw cause;
    const { splitter, onError } = this;
    const record = this.#records[this.#used - 1]!;
    const error = new RecordError(cause, this.#earlierRecords + this.#used - 1, record.line);
    const isLast = splitter.isLost && this.#used === this.#records.length;
    if (onError === undefined || isLast || !splitter.canResumeAfter(record)) throw error;
    await onError(error, record.text);
  }

  #close(): Promise<void> {
    this.#records = [];
    this.#used = 0;
    this.#hasEnded = true;
    return this.source.close();
  }
}
