// Query parsers and form libraries hand over data that is nested already, in shapes of their own. This file brings it
// into the shape that `names.ts` gives for the same form.
import { isObject, isPlainObject, setOwn } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { keyedGroups } from '../validation/items';
import { INVALID, type ValidationState } from '../validation/state';
import { INDEX, indexedLists, ListMaker } from './lists';
import { childOf, hasField, hasForm, hasKeys, type Node, rootOf } from './node';

/** Ends the quick search in cyclic data. */
const MAX_SEARCH_DEPTH = 8;

const isFileList = (value: object): boolean => Reflect.get(value, Symbol.toStringTag) === 'FileList';

/** A quick test that is false if the data has no `FileList`, and no object that starts with an index or with a row. */
function mayNeedRepair(value: unknown, depth: number): boolean {
  if (!isObject(value)) return false;
  if (depth > MAX_SEARCH_DEPTH) return true;
  if (Array.isArray(value)) return value.some((item) => mayNeedRepair(item, depth + 1));
  if (!isPlainObject(value)) return isFileList(value);
  let isFirst = true;
  for (const key in value) {
    const item = value[key];
    // Indexes are listed first, and digits sort before ':'.
    if (isFirst && (key < ':' || (depth > 0 && isPlainObject(item)))) return true;
    if (typeof item !== 'string' && mayNeedRepair(item, depth + 1)) return true;
    isFirst = false;
  }
  return false;
}

/** Whether the keys of an object that stands for a list name its rows, as in `lines[new][sku]`, and not one row's fields. */
function namesRows(list: Node, group: object): boolean {
  const row = childOf(list, '0');
  const [first] = Object.entries(group);
  if (first === undefined || !(INDEX.test(first[0]) || isPlainObject(first[1]))) return false;
  return hasForm(row, 'fields') && !hasForm(row, 'mapping') && !Object.keys(group).some((key) => hasField(row, key));
}

/**
 * Returns the data with the lists that qs turned into objects of indexes, as it does from 21 items on, and with the
 * files of each `FileList`. The input is left as it is.
 */
export function repairParsed(data: unknown, schema: CoreSchema, state: ValidationState): unknown {
  if (!isObject(data) || !mayNeedRepair(data, 0)) return data;
  const lists = new ListMaker(state);

  function repair(value: unknown, parent: Node, key: string, depth: number): unknown {
    if (!isObject(value)) return value;
    if (!isFileList(value)) return repairGroup(value, childOf(parent, key), depth);
    const files = Array.from(value as ArrayLike<unknown>);
    return files.length > 1 ? files : (files[0] ?? new File([], ''));
  }

  function repairGroup(value: object, node: Node, depth: number): unknown {
    const isArray = Array.isArray(value);
    if ((!isArray && !isPlainObject(value)) || (!hasKeys(node) && !hasForm(node, 'list'))) return value;
    if (depth > state.maxDepth) return state.fail('recursion_loop', undefined);
    const keys = Object.keys(value);
    const isMeantAsList = !isArray && !hasKeys(node) && !keyedGroups.has(value);
    const hasIndexes = isMeantAsList && keys.length > 0 && keys.every((key) => INDEX.test(key));
    if (isMeantAsList && !hasIndexes && !namesRows(node, value))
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
