import { EncodingError } from '../formats/decode';
import { ChunkDecoder } from './chunk-decoder';
import { type JsonErrorContext, JsonExcerpt } from './excerpt';

/** Splits a stream of bytes or text into JSON records. The result does not depend on the chunk boundaries. */
export abstract class Splitter {
  /** Set when an error makes it impossible to find the next record. The last record returned carries that error. */
  isLost = false;
  protected readonly decoder = new ChunkDecoder();
  /** The current line number. */
  protected line = 1;
  #records: JsonExcerpt[] = [];

  constructor(protected readonly maxRecordLength: number) {}

  /** Returns the records completed by this chunk. Call it without a chunk at the end of the stream. */
  split(chunk?: string | Uint8Array): JsonExcerpt[] {
    this.#records = [];
    try {
      this.scan(chunk === undefined ? this.decoder.flush() : this.decoder.decode(chunk));
      if (chunk === undefined && !this.isLost) this.finish();
    } catch (error) {
      if (!(error instanceof EncodingError)) throw error;
      this.abort({ error: error.message });
    }
    return this.#records;
  }

  /** Whether record boundaries are still reliable after this invalid record. */
  abstract canResumeAfter(record: JsonExcerpt): boolean;

  protected abstract scan(text: string): void;

  protected abstract finish(): void;

  protected add(text: string, line: number, column: number, error = this.decoder.encodingErrorIn(text, line)): void {
    this.#records.push(new JsonExcerpt(text, line, column, error));
  }

  /** Reports a record as soon as it exceeds the limit, because it may never end. The rest of it is skipped. */
  protected addTooLong(line: number): void {
    const error = `the record is longer than maxRecordLength (${this.maxRecordLength})`;
    this.#records.push(new JsonExcerpt('', line, 1, { error }));
  }

  protected abort(error: JsonErrorContext, line = this.line): void {
    this.#records.push(new JsonExcerpt('', line, 1, error));
    this.isLost = true;
  }
}
