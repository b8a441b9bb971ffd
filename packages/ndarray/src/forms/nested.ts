// Reads input that is nested lists or a single value, and chooses its dtype.

import { Complex } from 'modelith';
import { tagOf } from '#shared';
import { convertLists, type Lists } from '../array/from-lists';
import { readShape, sameShape, sizeOf } from '../array/layout';
import { type MemorySource, rowMajorSource } from '../array/memory-source';
import { malformedArray } from '../base/errors';
import { isRecord } from '../base/inspect';
import type { Constraints } from '../constraints/constraints';
import { checkShape, completeEmptyShape } from '../constraints/shape';
import { ALL_DTYPES, type Dtype, isComplex, isDatetime } from '../elements/dtypes';

/** Whether a dtype corresponds directly to a value's JavaScript type, such as `str` for a string. */
function matchesValueType(dtype: Dtype, value: unknown): boolean {
  if (typeof value === 'string') return dtype === 'str';
  if (typeof value === 'bigint') return dtype === 'int64' || dtype === 'uint64';
  if (typeof value === 'number') return dtype === 'int32';
  if (typeof value === 'boolean') return dtype === 'bool';
  if (value instanceof Complex) return isComplex(dtype);
  if (tagOf(value) === 'Uint8Array') return dtype === 'bytes';
  return tagOf(value) === 'Date' ? isDatetime(dtype) : dtype === 'object' && isRecord(value);
}

/** The dtypes to try for a field that declares none, based on the first element. */
function inferDtypes({ first, shape }: Lists): readonly Dtype[] {
  if (shape.includes(0)) return ['float64'];
  const matching = ALL_DTYPES.filter((dtype) => matchesValueType(dtype, first));
  const isNumeric = typeof first === 'number' || typeof first === 'bigint';
  return isNumeric ? [...new Set([...matching, 'int64', 'uint64', 'float64', 'complex128'] as const)] : matching;
}

/** Converts lists to an array with the first of the field's dtypes that represents all values exactly. */
export function readLists(lists: Lists, constraints: Constraints, shape = lists.shape): MemorySource {
  const { shape: pattern, dtypes, names, expected } = constraints;
  const completed = shape.at(-1) === 0 ? completeEmptyShape(pattern, shape) : shape;
  // A zero-dimensional array is dumped as a one-element list, so accept that list for a field with the shape `[]`.
  const isScalar = pattern.dimensions.length === 0 && !pattern.isOpen && sameShape(shape, [1]);
  const actual = isScalar ? [] : completed;
  checkShape(pattern, actual);
  const inferred = names === undefined ? inferDtypes(lists) : undefined;
  // If the field accepts strings, prefer `str` even when the text could be parsed as a number or a date.
  const isText = typeof lists.first === 'string' && dtypes.includes('str');
  const { dtype, data } = convertLists(
    lists,
    inferred ?? (isText ? ['str', ...dtypes] : dtypes),
    inferred?.join(' or ') || expected,
  );
  return rowMajorSource(dtype, data, actual);
}

/** Checks a declared shape against the lists. Nested lists must match it, and a flat list must have the same size. */
export function checkDeclaredShape(lists: Lists, declared: unknown): readonly number[] {
  const shape = readShape(declared);
  if (
    sizeOf(shape) === sizeOf(lists.shape) &&
    (lists.shape.length <= 1 || sizeOf(shape) === 0 || sameShape(shape, lists.shape))
  )
    return shape;
  throw malformedArray(`its values, of shape (${lists.shape.join(', ')}), do not fill the shape (${shape.join(', ')})`);
}
