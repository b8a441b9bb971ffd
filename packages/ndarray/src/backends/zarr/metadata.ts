// Parses the metadata of a Zarr array: `.zarray` in version 2 and `zarr.json` in version 3.

import { decodeText, EncodingError } from 'modelith/core';
import { readShape, sizeOf } from '../../array/layout';
import type { ResolvedFile } from '../../backend';
import { FormatError, unsupported } from '../../base/errors';
import { formatValue, type InputObject, isList, isRecord } from '../../base/inspect';
import { isFloat } from '../../elements/dtypes';
import type { ChunkReader, ChunkSpec } from './codecs/chunk';
import { Extension } from './codecs/extension';
import { parsePythonJson } from './codecs/json';
import { version2Reader, version3Reader } from './codecs/pipeline';
import { version2Encoding, version3Encoding } from './data-types';
import { parseFillValue } from './fill-value';

/** Everything that is needed to read an array's chunks. */
export interface ZarrArray {
  readonly shape: readonly number[];
  readonly chunk: ChunkSpec;
  readonly readChunk: ChunkReader;
  /** The store key of the chunk at an index of the chunk grid. */
  keyOf(index: readonly number[]): string;
}

const SEPARATORS = ['.', '/'];

export function parseMetadata(bytes: Uint8Array, version: 2 | 3): InputObject {
  const name = version === 2 ? '.zarray' : 'zarr.json';
  let metadata: unknown;
  try {
    metadata = parsePythonJson(decodeText(bytes));
  } catch (error) {
    throw new FormatError(`its ${name} is not valid ${error instanceof EncodingError ? 'Unicode text' : 'JSON'}`);
  }
  if (!isRecord(metadata)) throw new FormatError(`its ${name} is not a JSON object`);
  if ((metadata.zarr_format ?? version) !== version)
    throw unsupported(`zarr_format ${formatValue(metadata.zarr_format)} in ${name}`);
  return metadata;
}

function readChunkShape(declared: unknown, shape: readonly number[]): number[] {
  if (!isList(declared)) throw new FormatError(`its chunk shape must be a list, but is ${formatValue(declared)}`);
  const chunkShape = readShape(declared);
  if (chunkShape.length === shape.length && (sizeOf(chunkShape) > 0 || sizeOf(shape) === 0)) return chunkShape;
  throw new FormatError(`its chunks (${chunkShape.join(', ')}) do not fit its shape (${shape.join(', ')})`);
}

function listOf(metadata: InputObject, key: string): readonly unknown[] {
  const value = metadata[key] ?? [];
  if (!isList(value)) throw new FormatError(`its ${key} must be a list, but is ${formatValue(value)}`);
  return value;
}

function choiceOf(metadata: InputObject, key: string, choices: readonly string[]): string {
  const value = metadata[key] ?? choices[0];
  if (!choices.includes(value as string)) throw unsupported(`its ${key} ${formatValue(value)}`);
  return value as string;
}

/**
 * Builds a function now, but holds an error about the file back until the function is called. The shape and the dtype of
 * an array can then be validated even if its values cannot be read.
 */
function failingOnUse<Arguments extends unknown[], Result>(
  build: () => (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return () => {
      throw error;
    };
  }
}

/** Version 2 names the only chunk of a zero-dimensional array `0`. */
const version2Key = (separator: string) => (index: readonly number[]) => index.join(separator) || '0';

export function parseVersion2(metadata: InputObject, file: ResolvedFile): ZarrArray {
  const shape = readShape(metadata.shape);
  const codecs = [...listOf(metadata, 'filters'), metadata.compressor ?? []]
    .flat()
    .map((codec) => Extension.fromVersion2(codec));
  const encoding = version2Encoding(metadata.dtype, codecs[0]?.name);
  const fill = () => parseFillValue(metadata.fill_value, encoding);
  const chunk = { encoding, fill, file, shape: readChunkShape(metadata.chunks, shape) };
  return {
    shape,
    chunk,
    readChunk: failingOnUse(() => version2Reader(codecs, chunk, choiceOf(metadata, 'order', ['C', 'F']) === 'F')),
    keyOf: failingOnUse(() => version2Key(choiceOf(metadata, 'dimension_separator', SEPARATORS))),
  };
}

const VERSION_3_OBJECT_KEYS = ['attributes', 'data_type', 'chunk_grid', 'chunk_key_encoding', 'fill_value'];

/** Rejects the extensions that change how an array is stored. The specification lets optional ones be ignored. */
function rejectExtensions(metadata: InputObject): void {
  const [transformer] = listOf(metadata, 'storage_transformers');
  if (transformer !== undefined) throw Extension.fromVersion3('storage transformer', transformer).unsupported();
  for (const [key, value] of Object.entries(metadata)) {
    if (isRecord(value) && value.must_understand !== false && !VERSION_3_OBJECT_KEYS.includes(key))
      throw unsupported(`the extension ${formatValue(key)}`);
  }
}

function version3Key(metadata: InputObject): ZarrArray['keyOf'] {
  rejectExtensions(metadata);
  const keys = Extension.fromVersion3('chunk key encoding', metadata.chunk_key_encoding);
  if (keys.name !== 'default' && keys.name !== 'v2') throw keys.unsupported();
  keys.allowOptions('separator');
  const separator = keys.choice('separator', SEPARATORS, keys.name === 'v2' ? '.' : '/');
  return keys.name === 'v2' ? version2Key(separator) : (index) => ['c', ...index].join(separator);
}

export function parseVersion3(metadata: InputObject, file: ResolvedFile): ZarrArray {
  const shape = readShape(metadata.shape);
  const grid = Extension.fromVersion3('chunk grid', metadata.chunk_grid);
  if (grid.name !== 'regular') throw grid.unsupported();
  grid.allowOptions('chunk_shape');
  const encoding = version3Encoding(metadata.data_type);
  // Version 3 has no `null` here. `JSON.stringify` writes it for NaN, and a zero would pass for a measured value.
  const fill = () => parseFillValue(metadata.fill_value ?? (isFloat(encoding.dtype) ? 'NaN' : null), encoding);
  const chunk = { encoding, fill, file, shape: readChunkShape(grid.options.chunk_shape, shape) };
  const codecs = listOf(metadata, 'codecs').map((codec) => Extension.fromVersion3('codec', codec));
  return {
    shape,
    chunk,
    readChunk: failingOnUse(() => version3Reader(codecs, chunk)),
    keyOf: failingOnUse(() => version3Key(metadata)),
  };
}
