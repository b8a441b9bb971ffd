// Converts flat storage to nested lists, within limits that protect the heap.

import { arrayError } from '../base/errors';
import { sizeOf, type Strided } from './layout';

/** Lists of lists, to any depth. */
export type NestedList<Element> = (Element | NestedList<Element>)[];

/** Larger results may exhaust the heap, which kills the process instead of throwing. */
const MAX_ITEMS = 2 ** 25;
/** A list uses as much memory as several items, which matters for a shape such as (60000000, 1). */
const ITEMS_PER_LIST = 4;
/** Without this limit, a tiny input with the shape (1000000000, 0) would produce a billion empty lists. */
const MAX_EMPTY_LISTS = 2 ** 20;

/** Throws if nested lists of this shape would use too much memory. */
export function checkListLimit(shape: readonly number[]): void {
  const lists = shape.reduce((count, _, axis) => count + sizeOf(shape.slice(0, axis)), 0);
  const size = sizeOf(shape);
  if (size === 0 ? lists <= MAX_EMPTY_LISTS : size + lists * ITEMS_PER_LIST <= MAX_ITEMS) return;
  const reason = `shape (${shape.join(', ')}) does not fit in lists; take slices, or use the compact form`;
  throw arrayError('array_too_large', { reason });
}

/** Builds nested lists, calling `read` with each element's flat position. Zero dimensions give a one-element list. */
export function toNestedLists<Element>(
  layout: Omit<Strided, 'data'>,
  read: (position: number) => Element,
): NestedList<Element> {
  const { shape, stride, offset } = layout;
  const build = (axis: number, start: number): NestedList<Element> => {
    // Allocate the exact length. With `push`, V8 reserves room for 17 items even in a very short list.
    const list: NestedList<Element> = new Array<Element>(shape[axis]!);
    const isLast = axis === shape.length - 1;
    for (let index = 0, position = start; index < list.length; index++, position += stride[axis]!)
      list[index] = isLast ? read(position) : build(axis + 1, position);
    return list;
  };
  return shape.length === 0 ? [read(offset)] : build(0, offset);
}
