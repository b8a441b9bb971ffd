import {
  decodeWithMarkers,
  detectEncoding,
  type Encoding,
  findEncodingError,
  isTooShortToDetect,
  stripByteOrderMark,
  tryDecode,
  wholeLength,
} from '../formats/decode';
import type { JsonErrorContext } from './excerpt';

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/**
 * Decodes a stream chunk by chunk, like `decodeText`. Invalid bytes are marked in the text instead of throwing, so that
 * only the record containing them is rejected. An unsupported encoding throws an `EncodingError`.
 */
export class ChunkDecoder {
  #encoding: Encoding | undefined;
  /** The bytes of an incomplete character at the end of the previous chunk. */
  #held: Uint8Array = NO_BYTES;
  #hasText = false;
  #hasInvalidBytes = false;

  decode(chunk: string | Uint8Array): string {
    if (typeof chunk === 'string') return this.flush() + this.#withoutMark(chunk);
    const bytes = this.#held.length === 0 ? chunk : join(this.#held, chunk);
    const isUnknown = this.#encoding === undefined && isTooShortToDetect(bytes);
    const length = isUnknown ? 0 : wholeLength(bytes, (this.#encoding ??= detectEncoding(bytes)));
    // Copy the bytes, because the source may reuse its buffer.
    this.#held = length === bytes.length ? NO_BYTES : new Uint8Array(bytes.subarray(length));
    return this.#convert(bytes.subarray(0, length));
  }

  /** Decodes any buffered bytes at the end of the stream. */
  flush(): string {
    const bytes = this.#held;
    this.#held = NO_BYTES;
    return this.#convert(bytes);
  }

  /** Returns the encoding error in a piece of decoded text that starts on `line`, if there is one. */
  encodingErrorIn(text: string, line: number): JsonErrorContext | undefined {
    const error = this.#hasInvalidBytes ? findEncodingError(text, this.#encoding!, line) : undefined;
    return error && { error: error.message };
  }

  #convert(bytes: Uint8Array): string {
    if (bytes.length === 0) return '';
    const encoding = (this.#encoding ??= detectEncoding(bytes));
    const text = tryDecode(bytes, encoding);
    this.#hasInvalidBytes ||= text === undefined;
    return this.#withoutMark(text ?? decodeWithMarkers(bytes, encoding));
  }

  #withoutMark(text: string): string {
    if (this.#hasText || text === '') return text;
    this.#hasText = true;
    return stripByteOrderMark(text);
  }
}
