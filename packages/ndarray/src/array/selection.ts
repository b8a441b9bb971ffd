// Converts the arguments of `NDArray.slice` to index ranges, following Python's slicing rules.

import type { AxisRange } from '../backend';
import { formatValue, isList } from '../base/inspect';

type Bound = number | null | undefined;

/** The selection for one axis in `slice`: an index (which drops the axis), `[start, stop, step]`, or `null` for all. */
export type AxisSelection = number | null | undefined | readonly [start?: Bound, stop?: Bound, step?: Bound];

/** Returns `index` if it is an integer from `min` to `length - 1`, and throws a `RangeError` otherwise. */
export function checkIndex(index: unknown, axis: number, length: number, min = 0): number {
  if (typeof index === 'number' && Number.isInteger(index) && index >= min && index < length) return index;
  throw new RangeError(`The index ${formatValue(index)} is out of bounds for axis ${axis}, whose length is ${length}.`);
}

function rangeOf(selection: AxisSelection, axis: number, length: number): AxisRange {
  const bounds = selection ?? [];
  if (!isList(bounds)) {
    const index = checkIndex(bounds, axis, length, -length);
    return { start: index < 0 ? index + length : index, count: 1, step: 1 };
  }
  const step = bounds[2] ?? 1;
  if (bounds.length > 3 || step < 1 || !bounds.every((bound) => Number.isSafeInteger(bound ?? 0)))
    throw new RangeError(`The range of axis ${axis} must be [start, stop, step] in integers, with a positive step.`);
  const clamp = (bound: number): number => (bound < 0 ? Math.max(bound + length, 0) : Math.min(bound, length));
  const start = clamp(bounds[0] ?? 0);
  const count = Math.max(Math.ceil((clamp(bounds[1] ?? length) - start) / step), 0);
  return { start, count, step: count > 1 ? step : 1 };
}

/** Returns one range per axis. Axes that the selection omits are selected in full. */
export function regionOf(selection: readonly AxisSelection[], shape: readonly number[]): AxisRange[] {
  if (selection.length > shape.length)
    throw new RangeError(`Cannot slice ${selection.length} axes of an array of shape (${shape.join(', ')}).`);
  return shape.map((length, axis) => rangeOf(selection[axis], axis, length));
}
