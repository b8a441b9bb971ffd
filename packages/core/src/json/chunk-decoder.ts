import {
  decodeDamaged,
  detectEncoding,
  type Encoding,
  findDamage,
  isTooShortToDetect,
  stripByteOrderMark,
  tryDecode,
  wholeLength,
} from '../formats/decode';
import type { Fault } from './excerpt';

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/**
 * `decodeText` for a stream. Bad bytes are marked in the text instead of ending it, so that only the record that
 * holds them is refused. An encoding that cannot be read at all throws an `EncodingError`.
 */
export class ChunkDecoder {
  #encoding: Encoding | undefined;
  /** The bytes of a character that the last chunk cut short. */
  #held: Uint8Array = NO_BYTES;
  #hasText = false;
  #hasDamage = false;

  decode(chunk: string | Uint8Array): string {
    if (typeof chunk === 'string') return this.flush() + this.#withoutMark(chunk);
    const bytes = this.#held.length === 0 ? chunk : join(this.#held, chunk);
    const isUnknown = this.#encoding === undefined && isTooShortToDetect(bytes);
    const length = isUnknown ? 0 : wholeLength(bytes, (this.#encoding ??= detectEncoding(bytes)));
    // Copied, since a source may fill its buffer again.
    this.#held = length === bytes.length ? NO_BYTES : new Uint8Array(bytes.subarray(length));
    return this.#convert(bytes.subarray(0, length));
  }

  /** The text of the bytes still held, once no more will come. */
  flush(): string {
    const bytes = this.#held;
    this.#held = NO_BYTES;
    return this.#convert(bytes);
  }

  /** What is wrong with the bytes behind a part of the text that starts on `line`, if anything. */
  faultIn(text: string, line: number): Fault | undefined {
    const damage = this.#hasDamage ? findDamage(text, this.#encoding!, line) : undefined;
    return damage && { error: damage.message };
  }

  #convert(bytes: Uint8Array): string {
    if (bytes.length === 0) return '';
    const encoding = (this.#encoding ??= detectEncoding(bytes));
    const text = tryDecode(bytes, encoding);
    this.#hasDamage ||= text === undefined;
    return this.#withoutMark(text ?? decodeDamaged(bytes, encoding));
  }

  #withoutMark(text: string): string {
    if (this.#hasText || text === '') return text;
    this.#hasText = true;
    return stripByteOrderMark(text);
  }
}
