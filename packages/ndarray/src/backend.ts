// The interfaces between array fields and storage. A backend recognizes an input and opens it as a source, which
// reports a shape and a dtype and reads regions on demand.

import type { DataOf, Dtype } from './elements/dtypes';

/** The indices `start`, `start + step` and so on along one axis, `count` in all. `step` is at least 1. */
export interface AxisRange {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

/** Elements in memory. `stride` and `offset` are measured in elements. Without them, `data` is in row-major order. */
export interface Block {
  readonly data: DataOf;
  readonly stride?: readonly number[];
  readonly offset?: number;
}

/** A file or folder that has been checked to be inside the root folder, the only place that input may refer to. */
export interface ResolvedFile {
  /** The name as it appeared in the input, for error messages. */
  readonly name: string;
  /** The absolute path, with symbolic links resolved. */
  readonly path: string;
  /** The absolute path of the root folder, with symbolic links resolved. */
  readonly root: string;
}

/** Helpers for `ArraySource.describe`, which builds the JSON that a `roundTrip: true` dump writes. */
export interface DescribeContext {
  /** The file name to write in the dump, according to the `relativeTo` and `absolutePaths` options. */
  fileName(file: ResolvedFile): string;
  /** Reads the whole array and returns it as the keys `dtype`, `shape` and `value`. */
  contents(): Record<string, unknown>;
}

/** An opened array: its metadata and a way to read its elements. It keeps no file open between calls. */
export interface ArraySource {
  /** The name of the backend. Round-trip dumps write it as `type`. */
  readonly backend: string;
  readonly shape: readonly number[];
  readonly dtype: Dtype;
  /** Reads one range per axis. The ranges are within bounds, and none is empty. */
  read(region: readonly AxisRange[]): Block;
  /** Returns the keys to write beside `type` in a round-trip dump. Without this method, the elements are written. */
  describe?(context: DescribeContext): Record<string, unknown>;
}

/** Information about the field that is being validated, passed to `ArrayBackend.open`. */
export interface OpenContext {
  /** The dtypes that the field accepts. Use them when stored data can be read as more than one dtype. */
  readonly dtypes: readonly Dtype[];
  /** Resolves a file name inside the root folder. Throws if no root is configured or the file is not in it. */
  resolveFile(name: string): ResolvedFile;
}

/** A storage format. Register one with `configureArrays({ backends })`, or per field with `ndarray({ backends })`. */
export interface ArrayBackend {
  readonly name: string;
  /**
   * Opens the array that the input refers to, reading only its metadata. Return `undefined` if the input is not meant
   * for this backend. Throw `ValueError` or `CustomError` if it is, but is invalid.
   */
  open(input: unknown, context: OpenContext): ArraySource | undefined;
}
