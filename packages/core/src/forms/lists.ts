import type { Invalid, ValidationState } from '../validation/state';
import type { Node } from './node';

export const INDEX = /^(?:0|[1-9]\d*)$/;

/** How many list positions one form may skip in all. It stops `lines[999999999]` from allocating a huge array. */
const MAX_GAPS = 1000;

/** The lists whose items came with explicit indexes, so that their positions matter. */
export const indexedLists = new WeakSet<object>();

const pathOf = ({ parent, key }: Node): (string | number)[] =>
  parent === undefined ? [] : [...pathOf(parent), INDEX.test(key) ? Number(key) : key];

export function failAt(node: Node, failure: Invalid, state: ValidationState): Invalid {
  state.locate(pathOf(node));
  return failure;
}

/** Creates the lists of one form whose items have indexes. */
export class ListMaker {
  #gapsLeft = MAX_GAPS;

  constructor(private readonly state: ValidationState) {}

  /** Returns an empty list for items at these indexes, unless they skip too many positions. */
  create(node: Node, indexes: readonly string[]): unknown[] | Invalid {
    const maxLength = indexes.length + this.#gapsLeft;
    const length = indexes.reduce((longest, index) => Math.max(longest, Number(index) + 1), 0);
    if (length > maxLength) {
      const ctx = { field_type: 'List', max_length: maxLength, actual_length: length };
      return failAt(node, this.state.fail('too_long', undefined, ctx), this.state);
    }
    this.#gapsLeft = maxLength - length;
    const list: unknown[] = [];
    indexedLists.add(list);
    return list;
  }
}

/** Divides the texts of a list that has a `separator`. A blank text holds no items, and an indexed one exactly one. */
export function splitItems(given: unknown[], separator: string): unknown[] {
  if (indexedLists.has(given)) return given;
  return given.flatMap((text) => (typeof text !== 'string' ? [text] : text === '' ? [] : text.split(separator)));
}
