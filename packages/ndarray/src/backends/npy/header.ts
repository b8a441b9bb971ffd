// The header of NumPy's `.npy` format: a signature, two version bytes, a length, and a Python dict literal with the
// keys `descr` (the dtype), `fortran_order` and `shape`. The elements follow it.

import { readShape, sizeOf } from '../../array/layout';
import { FormatError, unsupported } from '../../base/errors';
import { formatValue } from '../../base/inspect';
import { type Encoding, parseDescriptor } from '../../elements/binary';
import type { ByteReader } from '../../files/bytes';
import { NPY_SIGNATURE } from '../../files/formats';

export interface NpyHeader {
  readonly encoding: Encoding;
  readonly shape: readonly number[];
  readonly isFortran: boolean;
  /** The byte offset of the first element. */
  readonly start: number;
}

const MAX_HEADER_LENGTH = 65_535;
const ALIGNMENT = 64;

const KEYS = ['descr', 'fortran_order', 'shape'];
/** One `'key': value` entry, whose value is a string, a tuple or a word. Python 2 could prefix strings with `u`. */
const ENTRY = /\s*u?(['"])(\w+)\1\s*:\s*(u?'[^']*'|u?"[^"]*"|\([^()]*\)|\w+)\s*(?:,|$)/gy;
/** One size of a shape. Python 2 wrote long integers with an `L`. */
const SIZE = /^(?:0|[1-9]\d*)L?$/;

const invalidHeader = (): Error => new FormatError('its header lacks a valid descr, fortran_order or shape');

/** Splits the dict literal into the source text of each value. Unknown and repeated keys are errors. */
function parseEntries(text: string): Map<string, string> {
  if (/['"]descr['"]\s*:\s*[[(]/.test(text)) throw new FormatError('structured dtypes are not supported');
  const literal = text.trim();
  if (!literal.startsWith('{') || !literal.endsWith('}')) throw invalidHeader();
  const body = literal.slice(1, -1).trim();
  const entries = new Map<string, string>();
  let parsedLength = 0;
  for (const [entry, , key = '', value = ''] of body.matchAll(ENTRY)) {
    if (!KEYS.includes(key)) throw unsupported(`the header key ${formatValue(key)}`);
    if (entries.has(key)) throw new FormatError(`its header repeats the key ${formatValue(key)}`);
    entries.set(key, value);
    parsedLength += entry.length;
  }
  if (parsedLength < body.length) throw invalidHeader();
  return entries;
}

function parseShapeTuple(text = ''): number[] {
  const sizes = text
    .slice(1, -1)
    .split(',')
    .map((size) => size.trim());
  if (sizes.at(-1) === '') sizes.pop();
  if (!text.startsWith('(') || !sizes.every((size) => SIZE.test(size))) throw invalidHeader();
  return readShape(sizes.map((size) => parseInt(size, 10)));
}

function parseEncoding(text = ''): Encoding {
  const descriptor = /^u?['"](.*)['"]$/.exec(text)?.[1];
  if (descriptor === undefined) throw invalidHeader();
  if (/O\d*$/.test(descriptor)) throw new FormatError('it contains pickled Python objects, which are never loaded');
  const encoding = parseDescriptor(descriptor);
  if (encoding === undefined || encoding.size === 0) throw unsupported(`its dtype ${formatValue(descriptor)}`);
  return encoding;
}

/** Parses the header and checks that the file is long enough for the declared shape. Throws a `FormatError`. */
export function readNpyHeader(reader: ByteReader): NpyHeader {
  const prefix = reader.read(new Uint8Array(Math.min(reader.length, 12)), 0);
  if (prefix.length < 12 || String.fromCharCode(...prefix.subarray(0, 6)) !== NPY_SIGNATURE)
    throw new FormatError('it is not a .npy file');
  const [major, minor] = [prefix[6]!, prefix[7]!];
  if (major < 1 || major > 3 || minor !== 0) throw unsupported(`version ${major}.${minor} of the .npy format`);
  const view = new DataView(prefix.buffer);
  const [textStart, textLength] = major === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const start = textStart + textLength;
  if (textLength > MAX_HEADER_LENGTH || start > reader.length)
    throw new FormatError('its header is cut off or too long');

  const text = new TextDecoder().decode(reader.read(new Uint8Array(textLength), textStart));
  // The header ends in LF. If a tool has converted that to CRLF or CR, it has changed the elements too.
  if (text.endsWith('\r')) throw new FormatError('its line endings were converted, which corrupts a binary file');
  const entries = parseEntries(text);
  const order = entries.get('fortran_order');
  if (order !== 'True' && order !== 'False') throw invalidHeader();
  const encoding = parseEncoding(entries.get('descr'));
  const shape = parseShapeTuple(entries.get('shape'));
  const [needed, available] = [sizeOf(shape) * encoding.size, reader.length - start];
  if (needed > available)
    throw new FormatError(`its shape (${shape.join(', ')}) needs ${needed} bytes, but it holds ${available}`);
  return { encoding, shape, isFortran: order === 'True', start };
}

/** Builds a version 1 header for a row-major array, padded so that the elements start at a multiple of 64 bytes. */
export function writeNpyHeader(descriptor: string, shape: readonly number[]): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${descriptor}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const start = Math.ceil((10 + fields.length + 1) / ALIGNMENT) * ALIGNMENT;
  const length = String.fromCharCode((start - 10) % 256, (start - 10) >> 8);
  const header = `${`${NPY_SIGNATURE}\x01\x00${length}${fields}`.padEnd(start - 1)}\n`;
  return Uint8Array.from(header, (character) => character.charCodeAt(0));
}
