import { decodeUtf8 } from './decode';

export type BytesEncoding = 'utf8' | 'base64' | 'base64url' | 'hex';

/** Decodes bytes from their JSON form, or returns an error message. Accepts standard and URL-safe base64. */
export function bytesFromText(text: string, encoding: BytesEncoding): Uint8Array | string {
  if (encoding === 'utf8') {
    return /\p{Surrogate}/u.test(text)
      ? 'it has half of a surrogate pair'
      : new Uint8Array(new TextEncoder().encode(text));
  }
  if (encoding === 'hex') {
    if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return 'write pairs of the digits 0-9 and a-f';
    return new Uint8Array(text.length / 2).map((_, index) => parseInt(text.slice(index * 2, index * 2 + 2), 16));
  }
  const digits = text.replace(/==?$/, '');
  const isPaddedWrongly = digits.length !== text.length && text.length % 4 !== 0;
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1 || isPaddedWrongly)
    return 'it has a wrong character or length';
  const binary = atob(digits.replaceAll('-', '+').replaceAll('_', '/'));
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

/** The number of bytes passed to one `String.fromCharCode` call. Many more would overflow the stack. */
const CHUNK = 8192;

/** Encodes bytes for JSON. Returns `undefined` if the encoding is UTF-8 and the bytes are invalid. */
export function bytesToText(bytes: Uint8Array, encoding: BytesEncoding): string | undefined {
  if (encoding === 'utf8') return decodeUtf8(bytes);
  if (encoding === 'hex') return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  let binary = '';
  for (let start = 0; start < bytes.length; start += CHUNK)
    binary += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  return encoding === 'base64' ? btoa(binary) : btoa(binary).replaceAll('+', '-').replaceAll('/', '_');
}
