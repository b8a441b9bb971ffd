import { getOwn, type Properties, setOwn } from '../base/objects';

/** Stands for the fields validated so far. They are only gathered when a callback asks. */
export interface EarlierFields {
  readonly holder: object;
  readonly names: readonly string[];
  /** How many of the names come before the current field. */
  readonly count: number;
}

/** A field that failed holds `undefined`, so it is left out like an absent one. */
export function dataOf({ holder, names, count }: EarlierFields): Properties {
  const data = {};
  for (const name of names.slice(0, count)) {
    const value = getOwn(holder, name);
    if (value !== undefined) setOwn(data, name, value);
  }
  return data;
}
