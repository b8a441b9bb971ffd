import { getOwn, type Properties, setOwn } from '../base/objects';

/** A reference to the fields validated so far. `info.data` is built from it only when a callback reads it. */
export interface EarlierFields {
  readonly holder: object;
  readonly names: readonly string[];
  /** How many of the names come before the current field. */
  readonly count: number;
  /** What the fields are read from. An assignment has no such input. */
  readonly input?: object;
  /** Set inside a caching union once a callback has access to these fields, so that its result may depend on them. */
  isUsed?: boolean;
}

/** Builds `info.data`. Invalid and absent fields hold `undefined` and are omitted. */
export function dataOf({ holder, names, count }: EarlierFields): Properties {
  const data = {};
  for (const name of names.slice(0, count)) {
    const value = getOwn(holder, name);
    if (value !== undefined) setOwn(data, name, value);
  }
  return data;
}

/** The objects that a callback has seen as `info.parent`, whose fields must therefore not be moved to another. */
export const exposedHolders = /* @__PURE__ */ new WeakSet<object>();
/** Leads from a discarded object to the one that its fields were moved to, for a callback that runs later. */
export const MOVED_TO: unique symbol = Symbol('movedTo');

/** Returns the object that validation will return, or has returned, for the holder of some fields. */
export function expose(holder: object): object {
  exposedHolders.add(holder);
  return (getOwn(holder, MOVED_TO) as object | undefined) ?? holder;
}
