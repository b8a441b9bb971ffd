// Query parsers and form libraries hand over data that is nested already, in shapes of their own. This file brings it
// into the shape that `names.ts` gives for the same form.
import { isObject, isPlainObject, setOwn } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { keyedGroups } from '../validation/items';
import { INVALID, type ValidationState } from '../validation/state';
import { INDEX, indexedLists, ListMaker } from './lists';
import { childOf, hasField, hasForm, hasKeys, type Node, rootOf } from './node';

/** Whether a value holds an object. A record of texts and lists of texts, as most queries are, needs no repair. */
function holdsObject(value: object): boolean {
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    if (isObject(item) && (!Array.isArray(item) || item.some(isObject))) return true;
  }
  return false;
}

/** Whether the keys of an object that stands for a list name its rows, as in `lines[new][sku]`, and not one row's fields. */
function namesRows(list: Node, keys: readonly string[]): boolean {
  const row = childOf(list, '0');
  return (
    hasForm(row, 'fields') && !hasForm(row, 'mapping') && keys.length > 0 && !keys.some((key) => hasField(row, key))
  );
}

/**
 * Returns the data with the lists that qs turned into objects of indexes, as it does from 21 items on, and with the
 * files of each `FileList`. The input is left as it is.
 */
export function repairParsed(data: unknown, schema: CoreSchema, state: ValidationState): unknown {
  if (!isObject(data) || !holdsObject(data)) return data;
  const lists = new ListMaker(state);

  function repair(value: unknown, parent: Node, key: string, depth: number): unknown {
    // Deeper data fails validation anyway.
    if (!isObject(value) || depth > state.maxDepth) return value;
    if (Reflect.get(value, Symbol.toStringTag) !== 'FileList') return repairGroup(value, childOf(parent, key), depth);
    const files = Array.from(value as ArrayLike<unknown>);
    return files.length > 1 ? files : (files[0] ?? new File([], ''));
  }

  function repairGroup(value: object, node: Node, depth: number): unknown {
    const isArray = Array.isArray(value);
    if ((!isArray && !isPlainObject(value)) || (!hasKeys(node) && !hasForm(node, 'list'))) return value;
    const keys = Object.keys(value);
    const isMeantAsList = !isArray && !hasKeys(node) && !keyedGroups.has(value);
    const hasIndexes = isMeantAsList && keys.length > 0 && keys.every((key) => INDEX.test(key));
    if (isMeantAsList && !hasIndexes && !namesRows(node, keys))
      return repairGroup(value, childOf(node, '0'), depth + 1);
    const copy = hasIndexes ? lists.create(node, keys) : isArray ? new Array<unknown>(value.length) : {};
    if (copy === INVALID) return copy;
    if (indexedLists.has(value)) indexedLists.add(copy);
    if (keyedGroups.has(value) || (isMeantAsList && !hasIndexes)) keyedGroups.add(copy);
    for (const key of keys) {
      const item = repair(Reflect.get(value, key), node, key, depth + 1);
      if (item === INVALID) return item;
      setOwn(copy, key, item);
    }
    return copy;
  }
  return repairGroup(data, rootOf([schema]), 0);
}
