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
