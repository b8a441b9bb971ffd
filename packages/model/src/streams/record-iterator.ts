import { type JsonExcerpt, type JsonInput, type Splitter, type ValidateOptions, ValidationError } from '#core';
import type { TypeAdapter } from '../api/type-adapter';
import { RecordError } from './record-error';
import type { SourceReader } from './source';

/** Is handed each bad record with its text as it stood, which is empty for one past `maxRecordLength`. */
export type RecordErrorHandler = (error: RecordError, text: string) => unknown;

/** The core reads an excerpt wherever it reads JSON text. That is kept out of the public signatures. */
const asInput = (record: JsonExcerpt): JsonInput => record as unknown as JsonInput;

const DONE = { done: true, value: undefined } as const;

/**
 * Validates a record each time that an item is asked for. It behaves as an async generator would, but one of those
 * spends three promises on each item, where this spends one.
 */
export class RecordIterator<Item> implements AsyncIterableIterator<Item> {
  readonly #isAsync: boolean;
  /** The records of the last piece that was read, and how many of them are used. */
  #records: readonly JsonExcerpt[] = [];
  #used = 0;
  #earlierRecords = 0;
  #hasEnded = false;
  /** The calls that have not settled. Each waits for the one before it. */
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
      return this.#inTurn(() => this.#findItem());
    try {
      const value = this.adapter.validateJson(asInput(this.#records[this.#used++]!), this.options);
      return Promise.resolve({ done: false, value });
    } catch (error) {
      return this.#inTurn(() => this.#refuse(error).then(() => this.#findItem()));
    }
  }

  return(): Promise<IteratorResult<Item, undefined>> {
    return this.#inTurn(() => this.#close().then(() => DONE));
  }

  #inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    const run = async (): Promise<Result> => {
      try {
        return await call();
      } catch (error) {
        // A failure to close must not hide why the stream stopped.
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
        await this.#refuse(error);
      }
    }
  }

  /** Hands the last record to `onError`, or throws where the stream must stop. */
  async #refuse(cause: unknown): Promise<void> {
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
