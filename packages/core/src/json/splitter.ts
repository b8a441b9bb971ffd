import { EncodingError } from '../formats/decode';
import { ChunkDecoder } from './chunk-decoder';
import { type Fault, JsonExcerpt } from './excerpt';

/** Cuts a stream of bytes or text into records. How the stream is chunked makes no difference to them. */
export abstract class Splitter {
  /** Set when a fault hides where the next record starts. The last record given is that fault. */
  isLost = false;
  protected readonly decoder = new ChunkDecoder();
  /** The line that the text has reached. */
  protected line = 1;
  #records: JsonExcerpt[] = [];

  constructor(protected readonly maxRecordLength: number) {}

  /** The records that end in this chunk. Call it with no chunk at the end of the stream. */
  split(chunk?: string | Uint8Array): JsonExcerpt[] {
    this.#records = [];
    try {
      this.scan(chunk === undefined ? this.decoder.flush() : this.decoder.decode(chunk));
      if (chunk === undefined && !this.isLost) this.finish();
    } catch (error) {
      if (!(error instanceof EncodingError)) throw error;
      this.giveUp({ error: error.message });
    }
    return this.#records;
  }

  /** Whether the records after this invalid one can be trusted to start where they seem to. */
  abstract canResumeAfter(record: JsonExcerpt): boolean;

  protected abstract scan(text: string): void;

  protected abstract finish(): void;

  protected add(text: string, line: number, column: number, fault = this.decoder.faultIn(text, line)): void {
    this.#records.push(new JsonExcerpt(text, line, column, fault));
  }

  /** Called as soon as a record passes the limit, since it may never end. The rest of it is then skipped. */
  protected addTooLong(line: number): void {
    const error = `the record is longer than maxRecordLength (${this.maxRecordLength})`;
    this.#records.push(new JsonExcerpt('', line, 1, { error }));
  }

  protected giveUp(fault: Fault, line = this.line): void {
    this.#records.push(new JsonExcerpt('', line, 1, fault));
    this.isLost = true;
  }
}
