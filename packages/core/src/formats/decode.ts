import { brandError } from '../base/brand';
import { positionOf } from './position';

/** Thrown for bytes that are neither UTF-8 nor UTF-16 with a byte-order mark. The message never quotes the input. */
export class EncodingError extends Error {
  static {
    brandError(this, 'EncodingError');
  }

  constructor(
    message: string,
    /** The first line that cannot be read, counted from 1. Absent where the whole file is in another encoding. */
    readonly line?: number,
  ) {
    super(message);
  }
}

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const decoders: Partial<Record<Encoding, InstanceType<typeof TextDecoder>>> = {};

/** Whether `detectEncoding` needs more bytes to give a final answer. */
export const isTooShortToDetect = (bytes: Uint8Array): boolean => bytes.length < (bytes[0] === 0xff ? 4 : 2);

/** Detects the encoding from the byte-order mark, defaulting to UTF-8. Throws for recognizable unsupported formats. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  const [first, second, third, fourth] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if ((first === 0xff && second === 0xfe && third === 0 && fourth === 0) || (first === 0 && second === 0)) {
    throw new EncodingError('the encoding looks like UTF-32; save it as UTF-8');
  }
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0x1f && second === 0x8b) throw new EncodingError('it is compressed with gzip; unpack it first');
  if (first === 0 || second === 0) {
    throw new EncodingError('the encoding looks like UTF-16 with no byte-order mark; save it as UTF-8');
  }
  return 'utf-8';
}

/** Decodes bytes, keeping any byte-order mark. Returns `undefined` if they are invalid in the encoding. */
export function tryDecode(bytes: Uint8Array, encoding: Encoding): string | undefined {
  const decoder = (decoders[encoding] ??= new TextDecoder(encoding, { fatal: true, ignoreBOM: true }));
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export const decodeUtf8 = (bytes: Uint8Array): string | undefined => tryDecode(bytes, 'utf-8');

function unitAt(bytes: Uint8Array, offset: number, encoding: Encoding): number {
  const [first, second] = [bytes[offset]!, bytes[offset + 1]!];
  return encoding === 'utf-16le' ? first | (second << 8) : (first << 8) | second;
}

/** The length of `bytes` without an incomplete multi-byte character at the end. */
export function wholeLength(bytes: Uint8Array, encoding: Encoding): number {
  const { length } = bytes;
  if (encoding !== 'utf-8') {
    const even = length - (length % 2);
    return even > 0 && unitAt(bytes, even - 2, encoding) >> 10 === 0xd800 >> 10 ? even - 2 : even;
  }
  for (let present = 1; present <= 3 && present <= length; present++) {
    // In UTF-8, the leading 1 bits of a lead byte give the character's length. A continuation byte has exactly one.
    const ones = Math.clz32(~bytes[length - present]! << 24);
    if (ones !== 1) return ones > present ? length - present : length;
  }
  return length;
}

/** Marks invalid bytes in decoded text. Unlike U+FFFD, a lone surrogate cannot result from valid input. */
const INVALID_MARKER = '\udcff';

/** Decodes bytes that `tryDecode` rejected, writing a lone surrogate for each invalid sequence. */
export function decodeWithMarkers(bytes: Uint8Array, encoding: Encoding): string {
  let text = '';
  if (encoding !== 'utf-8') {
    for (let offset = 0; offset + 1 < bytes.length; offset += 2)
      text += String.fromCharCode(unitAt(bytes, offset, encoding));
    // The space prevents the marker from forming a pair with a preceding surrogate.
    return bytes.length % 2 === 0 ? text : `${text} ${INVALID_MARKER}`;
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  const decode = (part: Uint8Array): string => decoder.decode(part).replaceAll('\ufffd', INVALID_MARKER);
  let start = 0;
  for (let offset = bytes.indexOf(0xef); offset !== -1; offset = bytes.indexOf(0xef, offset + 1)) {
    if (bytes[offset + 1] !== 0xbf || bytes[offset + 2] !== 0xbd) continue;
    text += `${decode(bytes.subarray(start, offset))}\ufffd`;
    start = offset + 3;
  }
  return text + decode(bytes.subarray(start));
}

/**
 * Returns an error for the first invalid sequence that `decodeWithMarkers` marked, if any. `text` starts at
 * `firstLine`.
 */
export function findEncodingError(text: string, encoding: Encoding, firstLine = 1): EncodingError | undefined {
  const offset = text.search(/\p{Surrogate}/u);
  if (offset === -1) return undefined;
  const line = firstLine + positionOf(text, offset).line - 1;
  const cause = encoding === 'utf-8' ? 'UTF-8 (perhaps a legacy code page such as Windows-1252)' : 'valid UTF-16';
  return new EncodingError(`the encoding is not ${cause} at line ${line}; save it as UTF-8`, line);
}

export const stripByteOrderMark = (text: string): string => (text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);

/**
 * Decodes a text file in UTF-8, or in UTF-16 with a byte-order mark. Throws an `EncodingError` for any other encoding
 * instead of guessing.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  const text = tryDecode(bytes, encoding);
  if (text === undefined) throw findEncodingError(decodeWithMarkers(bytes, encoding), encoding)!;
  return stripByteOrderMark(text);
}

/** Like `decodeText`, for bytes that may be truncated inside a character or a byte-order mark. */
export function decodeTruncated(bytes: Uint8Array): string {
  return decodeText(bytes.subarray(0, wholeLength(bytes, detectEncoding(bytes))));
}
