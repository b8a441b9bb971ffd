import { isIterable, isMap, isObject } from '../base/objects';
import { preview } from '../errors/preview';
import { UsageError } from '../errors/usage-error';
import type { Selection } from '../options/dump-options';

type Tree = ReadonlyMap<string, Tree | true>;

/** The parts of `include` and `exclude` that apply to the value being dumped. */
export interface Filter {
  readonly include: Tree | undefined;
  readonly exclude: Tree | undefined;
}

/** Returned by `select` for a member that must be left out. */
export const SKIP: unique symbol = Symbol.for('modelith.skip');

function toTree(selection: unknown): Tree {
  if (!isObject(selection) || isMap(selection)) {
    const message = `include and exclude take names, or an object of true and nested selections, not ${preview(selection)}.`;
    throw new UsageError('invalid-option', message);
  }
  if (isIterable(selection)) return new Map(Array.from(selection, (key) => [String(key), true]));
  const picked = Object.entries(selection).filter(([, part]) => part !== false && part !== undefined);
  return new Map(picked.map(([key, part]) => [key, part === true ? true : toTree(part)]));
}

/** Normalizes the `include` and `exclude` options of a call. */
function toFilter(include: Selection | undefined, exclude: Selection | undefined): Filter | undefined {
  return include || exclude ? { include: include && toTree(include), exclude: exclude && toTree(exclude) } : undefined;
}

/** Converts a normalized selection back to the form of the option, for `info.include` and `info.exclude`. */
export function toSelection(tree: Tree | undefined): Selection | undefined {
  return tree && Object.fromEntries(Array.from(tree, ([key, part]) => [key, part === true || toSelection(part)]));
}

/** Combines a member's own selection with that of `__all__`. Nested selections are merged; otherwise its own wins. */
function merge(own: Tree | true | undefined, all: Tree | true | undefined): Tree | true | undefined {
  if (typeof own !== 'object' || typeof all !== 'object') return own ?? all;
  return new Map([...own.keys(), ...all.keys()].map((key) => [key, merge(own.get(key), all.get(key))!]));
}

function partOf(tree: Tree, key: unknown, length: number | undefined): Tree | true | undefined {
  const fromEnd = length === undefined ? undefined : tree.get(String(Number(key) - length));
  return merge(tree.get(String(key)) ?? fromEnd, tree.get('__all__'));
}

/** The filter for one member, or `SKIP`. `length` is given for the items of an array. */
export function select(filter: Filter | undefined, key: unknown, length?: number): Filter | undefined | typeof SKIP {
  if (filter === undefined) return undefined;
  const exclude = filter.exclude && partOf(filter.exclude, key, length);
  const include = filter.include ? partOf(filter.include, key, length) : true;
  if (exclude === true || include === undefined) return SKIP;
  return include === true && exclude === undefined
    ? undefined
    : { include: include === true ? undefined : include, exclude };
}

const isSameList = (given: Selection | undefined, kept: readonly unknown[] | undefined): boolean =>
  given === undefined || kept === undefined
    ? given === kept
    : Array.isArray(given) && given.length === kept.length && given.every((name, index) => name === kept[index]);

/**
 * Returns a `toFilter` that gives the same object while it is given the same lists of names. Generated code caches
 * what a filter selects by that identity.
 */
export function cachingToFilter(): typeof toFilter {
  let last: { include?: unknown[]; exclude?: unknown[]; filter?: Filter } = {};
  const copyOf = (selection: Selection | undefined): unknown[] | undefined =>
    selection && [...(selection as unknown[])];
  return (include, exclude) => {
    if (isSameList(include, last.include) && isSameList(exclude, last.exclude)) return last.filter;
    const filter = toFilter(include, exclude);
    if (filter !== undefined && Array.isArray(include ?? []) && Array.isArray(exclude ?? []))
      last = { include: copyOf(include), exclude: copyOf(exclude), filter };
    return filter;
  };
}
