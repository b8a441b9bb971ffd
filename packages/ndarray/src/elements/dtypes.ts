// The supported dtypes (NumPy's term for element types), their groups, and the JavaScript types that store them.

import type { Complex } from 'modelith';
import { invalidOption } from '../base/errors';
import { formatValue } from '../base/inspect';

const SIGNED = ['int32', 'int64', 'int16', 'int8'] as const;
const UNSIGNED = ['uint32', 'uint64', 'uint16', 'uint8'] as const;
const FLOATS = ['float64', 'float32', 'float16'] as const;
const COMPLEX = ['complex128', 'complex64'] as const;
const DATETIMES = [
  'datetime64[ms]',
  'datetime64[us]',
  'datetime64[ns]',
  'datetime64[s]',
  'datetime64[m]',
  'datetime64[h]',
  'datetime64[D]',
  'datetime64[W]',
  'datetime64[M]',
  'datetime64[Y]',
] as const;
const INTEGERS = [...SIGNED, ...UNSIGNED];
const NUMBERS = [...new Set(['int32', 'int64', 'uint64', ...FLOATS, ...INTEGERS, ...COMPLEX] as const)];

/** Names for sets of dtypes. A list is converted to the first member that can represent it, so order matters. */
const GROUPS = {
  int: INTEGERS,
  signed: SIGNED,
  unsigned: UNSIGNED,
  float: FLOATS,
  complex: COMPLEX,
  number: NUMBERS,
  datetime: DATETIMES,
} as const;

export const ALL_DTYPES = [...NUMBERS, 'bool', 'str', 'bytes', ...DATETIMES, 'object'] as const;

/** The element type of an array, named as in NumPy. */
export type Dtype = (typeof ALL_DTYPES)[number];

/** A dtype, or the name of a group of them. */
export type DtypeName = Dtype | keyof typeof GROUPS;

export type DatetimeDtype = (typeof DATETIMES)[number];

/** Maps each dtype to itself, and each group to the union of its dtypes. */
type Members = { [Name in Dtype]: Name } & { [Name in keyof typeof GROUPS]: (typeof GROUPS)[Name][number] };

/** Maps each dtype to the type of one element and the type of the flat array that stores the elements. */
interface Storage extends Record<DatetimeDtype, [Date, BigInt64Array]> {
  bool: [boolean, Uint8Array];
  int8: [number, Int8Array];
  int16: [number, Int16Array];
  int32: [number, Int32Array];
  int64: [bigint, BigInt64Array];
  uint8: [number, Uint8Array];
  uint16: [number, Uint16Array];
  uint32: [number, Uint32Array];
  uint64: [bigint, BigUint64Array];
  float16: [number, Float32Array];
  float32: [number, Float32Array];
  float64: [number, Float64Array];
  complex64: [Complex, Float32Array];
  complex128: [Complex, Float64Array];
  str: [string, string[]];
  bytes: [Uint8Array, Uint8Array[]];
  object: [unknown, unknown[]];
}

/** The union of the dtypes that a dtype or group name covers. */
export type DtypeOf<Name extends DtypeName> = Members[Name];

/** The type that `NDArray.get` returns for a dtype. */
export type ElementOf<Name extends DtypeName> = Storage[Members[Name]][0];

/** The flat storage of a dtype: a typed array, or a plain one for strings, bytes and objects. */
export type DataOf<Name extends DtypeName = DtypeName> = Storage[Members[Name]][1];

export const isDtype = (name: unknown): name is Dtype => ALL_DTYPES.includes(name as Dtype);
export const isDatetime = (dtype: Dtype): dtype is DatetimeDtype => dtype.startsWith('datetime64');
export const isComplex = (dtype: Dtype): boolean => dtype === 'complex64' || dtype === 'complex128';
export const isFloat = (dtype: Dtype): boolean => dtype.startsWith('float');
export const isInteger = (dtype: Dtype): boolean => dtype.startsWith('int') || dtype.startsWith('uint');

/** Whether every element takes the same number of bytes. */
export const isFixedWidth = (dtype: Dtype): boolean => dtype !== 'str' && dtype !== 'bytes' && dtype !== 'object';

/** The number of storage slots per element: two for complex numbers (real and imaginary), otherwise one. */
export const slotsPerElement = (dtype: Dtype): number => (isComplex(dtype) ? 2 : 1);

/** The size of an element in bits, taken from the dtype's name. `bool` has 8. */
export const bitsOf = (dtype: Dtype): number => Number(/\d+/.exec(dtype)?.[0] ?? 8);

/** The minimum and maximum of an integer dtype. */
export function rangeOf(dtype: Dtype): [bigint, bigint] {
  const count = 1n << BigInt(bitsOf(dtype));
  return dtype.startsWith('u') ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

/** Expands a dtype or group name to dtypes, in order of preference. Throws a usage error for an unknown name. */
export function expandDtype(name: unknown): readonly Dtype[] {
  if (isDtype(name)) return [name];
  if (typeof name === 'string' && Object.hasOwn(GROUPS, name)) return GROUPS[name as keyof typeof GROUPS];
  const known = [...Object.keys(GROUPS), ...ALL_DTYPES].join(', ');
  throw invalidOption(`${formatValue(name)} is not a dtype. Use a model class, a type, or one of: ${known}.`);
}
