// Detects the format of an array file from its name or its content.

import type { ResolvedFile } from '../backend';
import { type ByteReader, withFile } from './bytes';
import { builtin } from './node';
import { isFolder, MAX_NAME_LENGTH } from './root';
import { listZip } from './zip';

export const NPY_SIGNATURE = '\x93NUMPY';

export type FileFormat = 'npy' | 'npz' | 'hdf5' | 'zarr' | 'video';

const EXTENSIONS: Readonly<Record<FileFormat, RegExp>> = {
  npy: /\.npy$/i,
  npz: /\.npz$/i,
  hdf5: /\.(h5|hdf5?|he5|h5ad|nwb|nxs)$/i,
  zarr: /\.zarr(\.zip|[\\/].*)?$/i,
  video: /\.(mp4|avi|mov|mkv|webm|m4v)$/i,
};
const ZARR_METADATA_FILES = ['.zarray', '.zgroup', 'zarr.json'];
export const FORMATS = Object.keys(EXTENSIONS) as FileFormat[];

export const formatByName = (name: string): FileFormat | undefined =>
  name.length > MAX_NAME_LENGTH ? undefined : FORMATS.find((format) => EXTENSIONS[format].test(name));

const hasSignature = (reader: ByteReader, signature: string, position = 0): boolean =>
  position + signature.length <= reader.length &&
  String.fromCharCode(...reader.read(new Uint8Array(signature.length), position)) === signature;

/** Returns the offset of the HDF5 signature. It can follow a user block, so it is at 0, 512, 1024, 2048 and so on. */
export function findHdf5Signature(reader: ByteReader): number | undefined {
  for (let position = 0; position < reader.length; position = position * 2 || 512)
    if (hasSignature(reader, '\x89HDF\r\n\x1a\n', position)) return position;
  return undefined;
}

/** A zip archive is a Zarr store unless it has `.npy` members and no Zarr metadata. */
function formatOfZip(members: Iterable<string>): FileFormat {
  const names = [...members];
  const isZarr = names.some((name) => ZARR_METADATA_FILES.includes(name.slice(name.lastIndexOf('/') + 1)));
  return !isZarr && names.some((name) => EXTENSIONS.npy.test(name)) ? 'npz' : 'zarr';
}

/** Detects a format from a file's signature or a folder's metadata files. Videos are only detected by name. */
export function formatByContent(file: ResolvedFile): FileFormat | undefined {
  if (isFolder(file)) {
    const contains = (name: string): boolean =>
      builtin('node:fs').existsSync(builtin('node:path').join(file.path, name));
    return ZARR_METADATA_FILES.some(contains) ? 'zarr' : undefined;
  }
  return withFile(file, (reader) => {
    if (hasSignature(reader, NPY_SIGNATURE)) return 'npy';
    if (hasSignature(reader, 'PK\x03\x04')) return formatOfZip(listZip(reader).keys());
    return findHdf5Signature(reader) === undefined ? undefined : 'hdf5';
  });
}
