// The main-thread half of the HDF5 backend. It maps a dataset's type to a dtype and decodes the raw bytes that
// `service.ts` reads in a worker thread.

import type { Metadata } from 'h5wasm';
import { readShape, sizeOf } from '../../array/layout';
import type { ArraySource, AxisRange, OpenContext } from '../../backend';
import { fileChanged, unreadableFile } from '../../base/errors';
import { formatValue } from '../../base/inspect';
import { decodeElements, type Encoding } from '../../elements/binary';
import { converterOf } from '../../elements/convert';
import { type DataOf, type DatetimeDtype, isDatetime, isDtype } from '../../elements/dtypes';
import { withFile } from '../../files/bytes';
import type { Reference } from '../../files/reference';
import { recheckPath } from '../../files/root';
import { inWorker } from '../../files/worker';
import { checkBitLayout, extractBits } from './bit-layout';
import { hdf5Service } from './service';
import { dtypeNameOf, hasMixedByteOrder, hasUnreadableEnum } from './types';

const callWorker = /* @__PURE__ */ inWorker(
  { name: 'h5wasm', oldest: '0.10.3', below: '0.11', neededBy: 'hdf5' },
  hdf5Service,
);

/** Returns the type and byte offset of the requested field of a compound dataset, or the dataset's own type. */
function selectField(metadata: Metadata, { file, field }: Reference): Metadata & { offset: number } {
  const members = metadata.compound_type?.members ?? [];
  const member = field === undefined ? { ...metadata, offset: 0 } : members.find(({ name }) => name === field);
  const names = members.map(({ name }) => name).join(', ');
  if (member === undefined)
    throw unreadableFile(file.name, `the dataset has no field ${formatValue(field)}${names && `, only ${names}`}`);
  if (field === undefined && dtypeNameOf(member) === 'compound')
    throw unreadableFile(file.name, `the dataset is compound; name one of its fields: ${names}`);
  return member;
}

/** HDF5's `H5T_STR_NULLPAD`: only trailing NUL bytes are padding. In other strings, the first one ends the text. */
const NUL_PADDED = 1;
/** HDF5's `H5T_STR_SPACEPAD`: fixed-width strings are padded with spaces instead of NUL bytes. */
const SPACE_PADDED = 2;

/** Decodes fixed-width UTF-8 strings and removes their padding. */
function decodeStrings(bytes: Uint8Array, { size, strpad }: Metadata, notUtf8Error: () => Error): string[] {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  return (decodeElements(bytes, { dtype: 'bytes', size }) as Uint8Array[]).map((item) => {
    let end = strpad !== NUL_PADDED && item.includes(0) ? item.indexOf(0) : item.length;
    while (strpad === SPACE_PADDED && item[end - 1] === 0x20) end--;
    try {
      return decoder.decode(item.subarray(0, end));
    } catch {
      throw notUtf8Error();
    }
  });
}

/**
 * Presents a dataset of ISO 8601 strings as datetimes, because HDF5 has no usable datetime type. Only the first string
 * is checked during validation. The others are checked when they are read.
 */
function asDatetimes(source: ArraySource, dtype: DatetimeDtype, { file }: Reference): ArraySource {
  const convert = converterOf(dtype, false);
  const read = (region: readonly AxisRange[]): { data: BigInt64Array } => ({
    data: BigInt64Array.from(source.read(region).data as string[], (text) => {
      const count = convert(text) as bigint | undefined;
      if (count === undefined)
        throw unreadableFile(file.name, `it holds ${formatValue(text)}, which is not a valid ${dtype}`);
      return count;
    }),
  });
  if (sizeOf(source.shape) > 0) read(source.shape.map(() => ({ start: 0, count: 1, step: 1 })));
  return { ...source, dtype, read };
}

/**
 * Opens a dataset, or one field of a compound dataset. Strings are read as bytes or datetimes if the field needs that.
 */
export function openHdf5(reference: Reference, { dtypes }: OpenContext): ArraySource {
  const { file, path, field } = reference;
  if (path === undefined || path === '')
    throw unreadableFile(file.name, 'give the path of a dataset too, as in [file, "/data"]');
  const { metadata, storage } = callWorker({ path }, recheckPath(file));
  if (metadata.shape === null) throw unreadableFile(file.name, `the dataset ${formatValue(path)} has no shape`);
  const member = selectField(metadata, reference);
  const name = dtypeNameOf(member);
  if (!isDtype(name)) throw unreadableFile(file.name, `HDF5 ${name} elements are not supported`);
  const { headerFile, headerAddress } = storage!;
  const narrowInteger = withFile({ ...file, path: headerFile }, (bytes) => checkBitLayout(bytes, headerAddress, field));
  const wantsBytes = name === 'str' && !member.vlen && dtypes.includes('bytes') && !dtypes.includes('str');
  // h5wasm converts big-endian data to little-endian, except in a compound type that mixes both byte orders.
  const isBigEndian = !member.littleEndian && field !== undefined && hasMixedByteOrder(metadata);
  const encoding: Encoding = { dtype: wantsBytes ? 'bytes' : name, size: member.size, isBigEndian };
  const column = { offset: member.offset, size: member.size, isPointer: member.vlen };
  const expected = JSON.stringify(metadata);

  function readElements(region: readonly AxisRange[]): DataOf {
    if (hasUnreadableEnum(metadata)) throw unreadableFile(file.name, 'a big-endian HDF5 enum is not supported');
    const { elements } = callWorker({ path: path!, region, expected, column }, recheckPath(file));
    if (elements === undefined) throw fileChanged(file.name);
    if (Array.isArray(elements)) return elements;
    if (narrowInteger !== undefined)
      return extractBits(decodeElements(elements, encoding), encoding.dtype, narrowInteger);
    if (encoding.dtype !== 'str') return decodeElements(elements, encoding);
    return decodeStrings(elements, member, () =>
      unreadableFile(file.name, 'its strings are not UTF-8; declare them as bytes'),
    );
  }

  const source: ArraySource = {
    backend: 'hdf5',
    shape: readShape(metadata.shape),
    dtype: encoding.dtype,
    read: (region) => ({ data: readElements(region) }),
    describe: (context) => ({ file: context.fileName(file), path, field: field ?? null }),
  };
  // Prefer microseconds, the resolution of Python's `datetime`.
  const unit = dtypes.includes('datetime64[us]') ? 'datetime64[us]' : dtypes.find(isDatetime);
  return source.dtype === 'str' && !dtypes.includes('str') && unit !== undefined
    ? asDatetimes(source, unit, reference)
    : source;
}
