// Reads one array of a `.npz` file, which is a zip archive with a member `NAME.npy` for each array.

import { shapeOfRegion, sizeOf } from '../../array/layout';
import type { ArraySource } from '../../backend';
import { FormatError } from '../../base/errors';
import { formatValue } from '../../base/inspect';
import { checkInflatedSize } from '../../config/settings';
import { type ByteReader, memoryReader, readAll, withFile } from '../../files/bytes';
import type { Reference } from '../../files/reference';
import { isCompressed, listZip, openMember, openMemberStart, type ZipMember } from '../../files/zip';
import { readNpyHeader } from './header';
import { checkUnchanged } from './open';
import { readNpyRegion } from './region';

const MAX_LISTED_NAMES = 10;

/** Finds an array by its name, with or without `.npy`. The name may be omitted if the archive has only one array. */
function findArray(archive: ByteReader, path: string | undefined): ZipMember {
  const members = listZip(archive);
  // The archiver of macOS adds a metadata file for each member under `__MACOSX/`.
  const arrays = [...members.values()].filter(({ name }) => /\.npy$/i.test(name) && !name.startsWith('__MACOSX/'));
  if (arrays.length === 0) throw new FormatError('it contains no .npy arrays');
  if (path === undefined && arrays.length === 1) return arrays[0]!;
  const keyOf = ({ name }: ZipMember): string => name.slice(0, -'.npy'.length);
  const found =
    arrays.find((member) => member.name === path) ??
    arrays.find((member) => keyOf(member) === path) ??
    arrays.find((member) => `/${keyOf(member)}` === path);
  if (found !== undefined) return found;
  const listed = arrays.slice(0, MAX_LISTED_NAMES).map((member) => formatValue(keyOf(member)));
  const names = `${listed.join(', ')}${arrays.length > listed.length ? ', …' : ''}`;
  throw new FormatError(
    path === undefined
      ? `it contains ${arrays.length} arrays; name one as in [file, name]: ${names}`
      : `it has no array ${formatValue(path)}, only ${names}`,
  );
}

/** Opens an array of a `.npz` file. As for a `.npy` file, round-trip dumps contain the elements. */
export function openNpz({ file, path }: Reference): ArraySource {
  const { name, validated } = withFile(file, (archive) => {
    const member = findArray(archive, path);
    return { name: member.name, validated: readNpyHeader(openMemberStart(archive, member)) };
  });
  // A loop of `get` calls should not decompress the member each time, but the array should not pin it in memory.
  let cached: { readonly crc32: number; readonly reader: WeakRef<ByteReader> } | undefined;

  function openCompressed(archive: ByteReader, member: ZipMember): ByteReader {
    checkInflatedSize(member.size);
    const reader = (cached?.crc32 === member.crc32 ? cached.reader.deref() : undefined) ?? openMember(archive, member);
    cached = { crc32: member.crc32, reader: new WeakRef(reader) };
    return reader;
  }

  return {
    backend: 'npz',
    shape: validated.shape,
    dtype: validated.encoding.dtype,
    read: (region) =>
      withFile(file, (archive) => {
        const member = findArray(archive, name);
        let reader = (isCompressed(member) ? openCompressed : openMember)(archive, member);
        // When all elements are needed anyway, read a stored member in one piece, which verifies its CRC-32.
        if (!isCompressed(member) && sizeOf(shapeOfRegion(region)) === sizeOf(validated.shape))
          reader = memoryReader(readAll(reader));
        const header = readNpyHeader(reader);
        checkUnchanged(file.name, header, validated);
        return readNpyRegion(reader, header, region);
      }),
  };
}
