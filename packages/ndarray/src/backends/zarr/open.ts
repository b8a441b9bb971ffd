// The Zarr backend. Validation parses the array's metadata and builds a reader for its codecs. Reads assemble a region
// from the chunks that it overlaps.

import { readChunkedRegion, regularChunks } from '../../array/chunks';
import { sameShape } from '../../array/layout';
import type { ArraySource } from '../../backend';
import { fileChanged, forbiddenFile, FormatError } from '../../base/errors';
import { formatValue } from '../../base/inspect';
import { readAll } from '../../files/bytes';
import type { Reference } from '../../files/reference';
import { filledRegion } from './codecs/chunk';
import { parseMetadata, parseVersion2, parseVersion3, type ZarrArray } from './metadata';
import { type Store, withStore } from './store';

interface MetadataFile {
  readonly version: 2 | 3;
  readonly bytes: Uint8Array;
}

const groupError = (path: string): Error =>
  new FormatError(`${formatValue(path)} is a group; give the path of an array`);

function readMetadataFile(store: Store, path: string): MetadataFile {
  const version3 = store('zarr.json', readAll);
  const bytes = version3 ?? store('.zarray', readAll);
  if (bytes !== undefined) return { version: version3 === undefined ? 2 : 3, bytes };
  throw store('.zgroup', () => groupError(path)) ?? new FormatError(`it has no Zarr array at ${formatValue(path)}`);
}

/** Opens the array at `path` in a Zarr store, which is a folder or a zip file. */
export function openZarr({ file, path: givenPath = '' }: Reference): ArraySource {
  const names = givenPath.split(/[\\/]/).filter((name) => name !== '');
  if (names.includes('..') || names.includes('.'))
    throw forbiddenFile(file.name, `the path ${formatValue(givenPath)} has "." or ".." in it`);
  const path = `/${names.join('/')}`;
  const prefix = names.map((name) => `${name}/`).join('');
  let cached: { readonly bytes: Uint8Array; readonly array: ZarrArray } | undefined;

  /** Reads the metadata at every access, to detect changes, but parses it only when it has changed. */
  function loadArray(store: Store): ZarrArray {
    const { version, bytes } = readMetadataFile(store, path);
    if (cached !== undefined && Buffer.compare(cached.bytes, bytes) === 0) return cached.array;
    const metadata = parseMetadata(bytes, version);
    if (metadata.node_type === 'group') throw groupError(path);
    cached = { bytes, array: (version === 2 ? parseVersion2 : parseVersion3)(metadata, file) };
    return cached.array;
  }

  const { shape, chunk } = withStore(file, prefix, loadArray);
  const { dtype } = chunk.encoding;
  return {
    backend: 'zarr',
    shape,
    dtype,
    read: (region) =>
      withStore(file, prefix, (store) => {
        const array = loadArray(store);
        if (array.chunk.encoding.dtype !== dtype || !sameShape(array.shape, shape)) throw fileChanged(file.name);
        return readChunkedRegion(dtype, region, array.chunk.shape.map(regularChunks), (extents, part) => {
          const index = extents.map((extent) => extent.index);
          try {
            const stored = store(array.keyOf(index), (value) => array.readChunk(value, part));
            return stored ?? filledRegion(array.chunk, part);
          } catch (error) {
            if (!(error instanceof FormatError)) throw error;
            throw new FormatError(`in its chunk [${index.join(', ')}], ${error.message}`);
          }
        });
      }),
    describe: (context) => ({ info: {}, file: context.fileName(file), ...(names.length > 0 && { path }), dtype }),
  };
}
