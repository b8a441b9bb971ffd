// Recognizes input that refers to an array in a file. A reference is a file name, a `[file, path, field]` list or
// a `{ file, path, field }` object.

import { CustomError } from 'modelith';
import type { OpenContext, ResolvedFile } from '../backend';
import { malformedArray, unreadableFile } from '../base/errors';
import { formatValue, type InputObject, isList, isRecord } from '../base/inspect';
import { ALL_DTYPES } from '../elements/dtypes';
import { type FileFormat, formatByContent, formatByName, FORMATS } from './formats';

/** A parsed reference. `path` locates the array inside the file, and `field` is a column of a compound HDF5 dataset. */
export interface Reference {
  readonly format: FileFormat;
  readonly file: ResolvedFile;
  readonly path?: string;
  readonly field?: string;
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
  if (format === undefined) throw unreadableFile(name, 'it is not a .npy, .npz, HDF5, Zarr or video file');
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

/** Whether a root folder is configured and `name` is inside it. The file need not exist. */
function isInRoot(name: string, context: OpenContext): boolean {
  try {
    context.resolveFile(name);
    return true;
  } catch (error) {
    if (error instanceof CustomError) return error.type !== 'array_file_refused';
    throw error;
  }
}

/** How a field treats strings. One without a declared dtype accepts them, but does not ask for them. */
function stringPolicyOf({ dtypes }: OpenContext): 'rejected' | 'accepted' | 'declared' {
  if (!dtypes.includes('str') && !dtypes.includes('object')) return 'rejected';
  return dtypes.length < ALL_DTYPES.length ? 'declared' : 'accepted';
}

/** Whether `[name]` is a reference. It is also a valid list of file names, so a field of strings keeps it as data. */
function isOneItemReference(name: string, context: OpenContext): boolean {
  const policy = stringPolicyOf(context);
  if (policy === 'declared') return false;
  if (formatByName(name) !== undefined) return policy === 'rejected' || isInRoot(name, context);
  return policy === 'rejected' && isArrayFile(name, context);
}

/** Whether `[name, path]` refers to a `.npz` member. Member names are arbitrary text, so this depends on the field. */
function isNpzReference(name: string, path: string, context: OpenContext): boolean {
  const policy = stringPolicyOf(context);
  if (policy === 'rejected') return true;
  // Two file names in a row are data, unless the second is a member's full name in an archive that exists.
  if (formatByName(path) !== undefined)
    return policy === 'accepted' && formatByName(path) === 'npy' && isArrayFile(name, context);
  return policy === 'accepted' ? path.startsWith('/') || isInRoot(name, context) : isArrayFile(name, context);
}

/**
 * Decides whether a string, or a list of two or three, is a file reference or the elements of a string array. A known
 * extension indicates a reference. Other path-like names do only if the field does not explicitly ask for strings.
 */
function isReference([name = '', path]: readonly string[], context: OpenContext): boolean {
  const format = formatByName(name);
  const policy = stringPolicyOf(context);
  const hasExtension = /\.[a-z]\w{0,9}$/i.test(name);
  if (path === undefined) {
    if (policy !== 'declared')
      return policy === 'accepted' || format !== undefined || hasExtension || name.includes('/');
    return format === 'npz' ? isArrayFile(name, context) : format !== undefined;
  }
  if (format === 'npz') return isNpzReference(name, path, context);
  // Two file names in a row are data, not a file and a path inside it.
  if (formatByName(path) !== undefined) return false;
  if (format !== undefined) return format === 'hdf5' || format === 'zarr' || path.startsWith('/');
  return (policy !== 'declared' && hasExtension && path.startsWith('/')) || isArrayFile(name, context);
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
  if (isList(input) && input.length === 1) {
    const [file] = input;
    return typeof file === 'string' && isOneItemReference(file, context) ? readReference({ file }, context) : undefined;
  }
  const parts = isList(input) && (input.length === 2 || input.length === 3) ? input : [input];
  // Python writes `[file, path, null]` when there is no field.
  const texts = parts[2] === null ? parts.slice(0, 2) : parts;
  if (!texts.every((part) => typeof part === 'string') || !isReference(texts, context)) return undefined;
  const [file, path, field] = texts;
  return readReference({ file, path, field }, context);
}
