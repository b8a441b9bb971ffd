import { isList } from '../base/inspect';
import type { DataOf, Dtype } from './dtypes';
import { keepsDigits } from './floats';

// Fast paths that copy rows of plain numbers or booleans into a typed array. Each loop bails out on any other value,
// and the caller then falls back to the converters in `convert.ts`.
// The loops are duplicated on purpose. V8 optimizes a loop for the array types that it has seen, so one shared loop
// runs about three times slower and also converts the caller's arrays to a slower internal representation.

type Rows = readonly unknown[];

/** Copies rows of `width` values into `data`, starting at `offset`. Returns the next offset, or -1 to bail out. */
export type Fill<Data = DataOf> = (rows: Rows, width: number, data: Data, offset: number) => number;

/** For 8-bit and 16-bit integers. A typed array wraps or truncates a value that does not fit, so each is read back. */
const fillSmallIntegers: Fill<Uint8Array> = (rows, width, data, offset) => {
  for (let rowIndex = 0; rowIndex < rows.length; rowIndex++) {
    const row = rows[rowIndex];
    if (!isList(row) || row.length !== width) return -1;
    for (let index = 0; index < row.length; index++) {
      const value = row[index];
      if (typeof value !== 'number') return -1;
      data[offset] = value;
      if (data[offset++] !== value) return -1;
    }
  }
  return offset;
};

const fill32BitIntegers = (rows: Rows, width: number, data: Int32Array, offset: number, isSigned: boolean): number => {
  for (let rowIndex = 0; rowIndex < rows.length; rowIndex++) {
    const row = rows[rowIndex];
    if (!isList(row) || row.length !== width) return -1;
    for (let index = 0; index < row.length; index++) {
      const value = row[index];
      if (typeof value !== 'number' || (isSigned ? value | 0 : value >>> 0) !== value) return -1;
      data[offset++] = value;
    }
  }
  return offset;
};

const fill64BitIntegers = (
  rows: Rows,
  width: number,
  data: BigInt64Array,
  offset: number,
  isSigned: boolean,
): number => {
  for (let rowIndex = 0; rowIndex < rows.length; rowIndex++) {
    const row = rows[rowIndex];
    if (!isList(row) || row.length !== width) return -1;
    for (let index = 0; index < row.length; index++) {
      const value = row[index] as number;
      if (!Number.isSafeInteger(value) || (!isSigned && value < 0)) return -1;
      data[offset++] = BigInt(value);
    }
  }
  return offset;
};

const fillFloats = (rows: Rows, width: number, data: Float64Array, offset: number, isFloat32: boolean): number => {
  for (let rowIndex = 0; rowIndex < rows.length; rowIndex++) {
    const row = rows[rowIndex];
    if (!isList(row) || row.length !== width) return -1;
    for (let index = 0; index < row.length; index++) {
      const value = row[index];
      if (typeof value !== 'number') return -1;
      if (isFloat32 && Math.fround(value) !== value && !keepsDigits(value, Math.fround(value))) return -1;
      data[offset++] = value;
    }
  }
  return offset;
};

const fillBooleans: Fill<Uint8Array> = (rows, width, data, offset) => {
  for (let rowIndex = 0; rowIndex < rows.length; rowIndex++) {
    const row = rows[rowIndex];
    if (!isList(row) || row.length !== width) return -1;
    for (let index = 0; index < row.length; index++) {
      const value = row[index];
      if (typeof value !== 'boolean') return -1;
      data[offset++] = +value;
    }
  }
  return offset;
};

/** The last parameter means "signed" for integers and "float32" for floats. */
const FILLS: Partial<Record<Dtype, (rows: Rows, width: number, data: never, offset: number, flag: boolean) => number>> =
  {
    int8: fillSmallIntegers,
    uint8: fillSmallIntegers,
    int16: fillSmallIntegers,
    uint16: fillSmallIntegers,
    int32: fill32BitIntegers,
    uint32: fill32BitIntegers,
    int64: fill64BitIntegers,
    uint64: fill64BitIntegers,
    float32: fillFloats,
    float64: fillFloats,
    bool: fillBooleans,
  };

/** Returns the fast path for a dtype, if there is one. */
export function fastFillOf(dtype: Dtype): Fill | undefined {
  const fill = FILLS[dtype];
  const isSignedOrFloat32 = dtype.startsWith('int') || dtype === 'float32';
  return fill && ((rows, width, data, offset) => fill(rows, width, data as never, offset, isSignedOrFloat32));
}
