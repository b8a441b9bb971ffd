import { isIterable, isMap, isObject } from '../base/objects';
import { preview } from '../errors/preview';
import { UsageError } from '../errors/usage-error';
import type { Selection } from '../options/dump-options';

type Tree = ReadonlyMap<string, Tree | true>;

/** What is left of `include` and `exclude` at one place in a value. */
export interface Filter {
  readonly include: Tree | undefined;
  readonly exclude: Tree | undefined;
}

export const SKIP: unique symbol = Symbol('skip');

function toTree(selection: unknown): Tree {
  if (!isObject(selection) || isMap(selection)) {
    const message = `include and exclude take names, or an object of true and nested selections, not ${preview(selection)}.`;
    throw new UsageError('invalid-option', message);
  }
  if (isIterable(selection)) return new Map(Array.from(selection, (key) => [String(key), true]));
  const picked = Object.entries(selection).filter(([, part]) => part !== false && part !== undefined);
  return new Map(picked.map(([key, part]) => [key, part === true ? true : toTree(part)]));
}

export function toFilter(include: Selection | undefined, exclude: Selection | undefined): Filter | undefined {
  return include || exclude ? { include: include && toTree(include), exclude: exclude && toTree(exclude) } : undefined;
}

export function toSelection(tree: Tree | undefined): Selection | undefined {
  return tree && Object.fromEntries(Array.from(tree, ([key, part]) => [key, part === true || toSelection(part)]));
}

/** What is said of one member outranks what `__all__` says, unless both name parts of it. */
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
