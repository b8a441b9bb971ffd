// Recognizes input that refers to an array in a file, and detects the file's format. A reference is a file name, a
// `[file, path, field]` list or a `{ file, path, field }` object.

import { CustomError } from 'modelith';
import type { OpenContext, ResolvedFile } from '../backend';
import { malformedArray, unreadableFile } from '../base/errors';
import { formatValue, type InputObject, isList, isRecord } from '../base/inspect';
import { ALL_DTYPES } from '../elements/dtypes';
import { withFile } from './bytes';
import { builtin } from './node';
import { isFolder, MAX_NAME_LENGTH } from './root';

export const NPY_SIGNATURE = '\x93NUMPY';

export type FileFormat = 'npy' | 'hdf5' | 'zarr' | 'video';

/** A parsed reference. `path` locates the array inside the file, and `field` is a column of a compound HDF5 dataset. */
export interface Reference {
  readonly format: FileFormat;
  readonly file: ResolvedFile;
  readonly path?: string;
  readonly field?: string;
}

const EXTENSIONS: Readonly<Record<FileFormat, RegExp>> = {
  npy: /\.npy$/i,
  hdf5: /\.(h5|hdf5?|he5|h5ad|nwb|nxs)$/i,
  zarr: /\.zarr(\.zip|[\\/].*)?$/i,
  video: /\.(mp4|avi|mov|mkv|webm|m4v)$/i,
};
const FORMATS = Object.keys(EXTENSIONS) as FileFormat[];

const formatByName = (name: string): FileFormat | undefined =>
  name.length > MAX_NAME_LENGTH ? undefined : FORMATS.find((format) => EXTENSIONS[format].test(name));

/** Detects a format from a file's signature or a folder's metadata files. Videos are only detected by name. */
function formatByContent(file: ResolvedFile): FileFormat | undefined {
  if (isFolder(file)) {
    const contains = (name: string): boolean =>
      builtin('node:fs').existsSync(builtin('node:path').join(file.path, name));
    return ['.zarray', '.zgroup', 'zarr.json'].some(contains) ? 'zarr' : undefined;
  }
  return withFile(file, (reader) => {
    const contains = (signature: string, position: number): boolean =>
      position + signature.length <= reader.length &&
      String.fromCharCode(...reader.read(new Uint8Array(signature.length), position)) === signature;
    if (contains(NPY_SIGNATURE, 0)) return 'npy';
    if (contains('PK\x03\x04', 0)) return 'zarr';
    // The HDF5 signature can follow a user block, so it may be at offset 0, 512, 1024, 2048 and so on.
    for (let position = 0; position < reader.length; position = position * 2 || 512)
      if (contains('\x89HDF\r\n\x1a\n', position)) return 'hdf5';
    return undefined;
  });
}

function optionalString(form: InputObject, key: string): string | undefined {
  const value = form[key] ?? undefined;
  if (value === undefined || (typeof value === 'string' && !value.includes('\0'))) return value;
  throw malformedArray(`its ${key} must be one name, but is ${formatValue(value)}`);
}

/** Resolves a file and picks its format: the one declared in the input, or else by content, or else by extension. */
function resolveWithFormat(
  name: string,
  context: OpenContext,
  declared?: FileFormat,
): Pick<Reference, 'format' | 'file'> {
  const file = context.resolveFile(name);
  const format = declared ?? formatByContent(file) ?? formatByName(name);
  if (format === undefined) throw unreadableFile(name, 'it is no .npy, HDF5, Zarr or video file');
  return { format, file };
}

/** Whether `name` is an existing array file in the root folder. */
function isArrayFile(name: string, context: OpenContext): boolean {
  try {
    return formatByContent(context.resolveFile(name)) !== undefined;
  } catch (error) {
    if (error instanceof CustomError) return false;
    throw error;
  }
}

/**
 * Decides whether one to three strings are a file reference or the elements of a string array. A known extension
 * indicates a reference. Other path-like names do only if the field does not explicitly ask for strings.
 */
function isReference([name = '', path]: readonly string[], context: OpenContext): boolean {
  const format = formatByName(name);
  const acceptsStrings = context.dtypes.includes('str') || context.dtypes.includes('object');
  // A field without a declared dtype accepts strings, but does not ask for them.
  const declaresStrings = acceptsStrings && context.dtypes.length < ALL_DTYPES.length;
  const hasExtension = /\.[a-z]\w{0,9}$/i.test(name);
  if (path === undefined)
    return format !== undefined || (!declaresStrings && (acceptsStrings || hasExtension || name.includes('/')));
  // Two file names in a row are data, not a file and a path inside it.
  if (formatByName(path) !== undefined) return false;
  if (format !== undefined) return format === 'hdf5' || format === 'zarr' || path.startsWith('/');
  return (!declaresStrings && hasExtension && path.startsWith('/')) || isArrayFile(name, context);
}

/** Parses a file reference. Returns `undefined` if the input is not one. */
export function readReference(input: unknown, context: OpenContext): Reference | undefined {
  if (isRecord(input)) {
    const declared = FORMATS.find((format) => format === input.type);
    const hasOnlyReferenceKeys = Object.keys(input).every((key) => ['file', 'path', 'field'].includes(key));
    const name = declared !== undefined || hasOnlyReferenceKeys ? optionalString(input, 'file') : undefined;
    if (name === undefined) return undefined;
    const [path, field] = [optionalString(input, 'path'), optionalString(input, 'field')];
    return { ...resolveWithFormat(name, context, declared), path, field };
  }
  const parts = isList(input) && (input.length === 2 || input.length === 3) ? input : [input];
  // Python writes `[file, path, null]` when there is no field.
  const texts = parts[2] === null ? parts.slice(0, 2) : parts;
  if (!texts.every((part) => typeof part === 'string') || !isReference(texts, context)) return undefined;
  const [file, path, field] = texts;
  return readReference({ file, path, field }, context);
}
