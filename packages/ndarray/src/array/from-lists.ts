// Converts nested lists to flat storage, checking that they are rectangular and that no value is changed.

import type { Complex } from 'modelith';
import { arrayError, malformedArray } from '../base/errors';
import { formatValue, isList } from '../base/inspect';
import { converterOf } from '../elements/convert';
import { type DataOf, type Dtype, isComplex } from '../elements/dtypes';
import { fastFillOf } from '../elements/fast-fill';
import { allocate } from '../elements/storage';
import { checkElementLimit, indexAt, MAX_RANK, sizeOf } from './layout';

type List = readonly unknown[];

/** Nested lists, their first element, and the shape measured along their first items. The rest is not yet checked. */
export interface Lists {
  readonly root: List;
  readonly shape: readonly number[];
  readonly first: unknown;
}

/** Measures the shape by following the first item at each depth. A value that is not a list has zero dimensions. */
export function measureLists(input: unknown): Lists {
  const shape: number[] = [];
  let first = input;
  // `first[0]` would see both arrays of arrays and arrays of numbers, and V8 would then convert the numeric arrays to a
  // slower, boxed representation. `Reflect.get` avoids that.
  for (; isList(first); first = Reflect.get(first, 0)) {
    if (shape.push(first.length) > MAX_RANK) throw malformedArray(`it has more than ${MAX_RANK} dimensions`);
  }
  return { root: isList(input) ? input : [input], shape, first };
}

const raggedError = (index: readonly number[], expected: string, actual: unknown): Error =>
  arrayError('array_ragged', { index: index.join(', '), expected, actual: formatValue(actual) });

/** Finds the first item that is not a list of the expected length. Returns its path, innermost index first. */
function findRagged(list: List, shape: readonly number[], axis: number, count = list.length): number[] | undefined {
  const length = shape[axis + 1];
  const hasDeeper = axis + 2 < shape.length;
  for (let index = 0; index < count; index++) {
    const item = list[index];
    if (!isList(item) || item.length !== length) return [index];
    const path = hasDeeper ? findRagged(item, shape, axis + 1) : undefined;
    if (path !== undefined) return [...path, index];
  }
  return undefined;
}

const itemAt = (root: List, index: readonly number[]): unknown =>
  index.reduce<unknown>((list, step) => (list as List)[step], root);

/** Throws if the lists are ragged. Only the leading `fraction` of the outermost list is checked. */
function checkRectangular({ root, shape }: Lists, fraction: number): void {
  const index = shape.length > 1 ? findRagged(root, shape, 0, Math.ceil(root.length * fraction))?.reverse() : undefined;
  if (index !== undefined) throw raggedError(index, `a list of ${shape[index.length]}`, itemAt(root, index));
}

/**
 * Calls `fill` with each two-dimensional sublist. Returns false if `fill` does or an outer list has the wrong length.
 */
function everyMatrix({ root, shape }: Lists, fill: (rows: List) => boolean): boolean {
  const visit = (list: unknown, axis: number): boolean => {
    if (!isList(list) || list.length !== shape[axis]) return false;
    if (axis === shape.length - 2) return fill(list);
    for (const item of list) if (!visit(item, axis + 1)) return false;
    return true;
  };
  return shape.length < 2 ? fill([root]) : visit(root, 0);
}

/** The general path: converts elements into `data` until one does not fit, and returns how many were converted. */
function fillWithConverter(lists: Lists, data: unknown[], dtype: Dtype, isRoundTrip: boolean): number {
  const convert = converterOf(dtype, isRoundTrip);
  const hasTwoSlots = isComplex(dtype);
  let count = 0;
  everyMatrix(lists, (rows) => {
    for (const row of rows as List[]) {
      for (let index = 0; index < row.length; index++, count++) {
        const value = convert(row[index]);
        if (value === undefined) return false;
        if (hasTwoSlots) [data[count * 2], data[count * 2 + 1]] = [(value as Complex).real, (value as Complex).imag];
        else data[count] = value;
      }
    }
    return true;
  });
  return count;
}

/** Tries the dtype's fast path, and returns whether it converted every element. */
function fillFast(lists: Lists, data: DataOf, dtype: Dtype): boolean {
  const fill = fastFillOf(dtype);
  const width = lists.shape.at(-1) ?? 1;
  let offset = 0;
  return fill !== undefined && everyMatrix(lists, (rows) => (offset = fill(rows, width, data, offset)) >= 0);
}

/** Converts lists to the first of `dtypes` that represents all values. `expected` names the dtypes in errors. */
export function convertLists(
  lists: Lists,
  dtypes: readonly Dtype[],
  expected: string,
  isRoundTrip = false,
): { dtype: Dtype; data: DataOf } {
  checkElementLimit(lists.shape.filter((length) => length > 0));
  // Ragged input can imply a shape far larger than its real size, so check a part of it before allocating. The fast
  // paths check the rest while copying, which saves a second pass.
  checkRectangular(lists, 1 / 8);
  const size = sizeOf(lists.shape);
  const valueAt = (position: number): unknown =>
    position === 0 ? lists.first : itemAt(lists.root, indexAt(position, lists.shape));
  // The furthest position at which a dtype has failed. The error reports this element.
  let furthest = 0;
  for (const dtype of dtypes) {
    // Skip a dtype that cannot represent the value on which an earlier dtype failed.
    if (size > 0 && converterOf(dtype, isRoundTrip)(valueAt(furthest)) === undefined) continue;
    const data = allocate(dtype, size);
    if (fillFast(lists, data, dtype)) return { dtype, data };
    checkRectangular(lists, 1);
    const count = fillWithConverter(lists, data as unknown[], dtype, isRoundTrip);
    if (count === size) return { dtype, data };
    furthest = Math.max(furthest, count);
  }
  const index = indexAt(furthest, lists.shape);
  const value = valueAt(furthest);
  if (isList(value)) throw raggedError(index, 'an element', value);
  throw arrayError('array_element', { expected, actual: formatValue(value), index: index.join(', ') });
}
