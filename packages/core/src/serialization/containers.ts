import { isObject, setOwn } from '../base/objects';
import { prependPath, SerializationError } from '../errors/serialization-error';
import { type Filter, select, SKIP } from './filter';
import { checkItemFilter } from './filter-warnings';
import { dumpValue, type Serializer } from './serializer';
import type { SerializationState } from './state';

/** Dumps one member of a container, adding its key to the path of any error. */
export function dumpMember(
  serializer: Serializer,
  value: unknown,
  key: string | number,
  state: SerializationState,
  filter: Filter | undefined,
): unknown {
  try {
    return dumpValue(serializer, value, state, filter);
  } catch (error) {
    throw prependPath(key, error);
  }
}

/** Dumps the items of an array, tuple, set or iterable, applying `include` and `exclude`. */
export function dumpItems(
  items: readonly unknown[],
  serializerAt: (index: number) => Serializer,
  state: SerializationState,
  filter: Filter | undefined,
): unknown[] {
  if (filter !== undefined) checkItemFilter(items, serializerAt, filter, state);
  state.enter();
  const result: unknown[] = [];
  for (let index = 0; index < items.length; index++) {
    const inner = select(filter, index, items.length);
    if (inner === SKIP) continue;
    const item = dumpMember(serializerAt(index), items[index], index, state, inner);
    result.push(state.json ? (item ?? null) : item);
  }
  state.depth--;
  return result;
}

/** Dumps the entries of a record or a map. The result is a `Map` only for a map in object mode. */
export function dumpEntries(
  entries: Iterable<readonly [unknown, unknown]>,
  [keys, values]: readonly [keys: Serializer | undefined, values: Serializer],
  asMap: boolean,
  state: SerializationState,
  filter: Filter | undefined,
): object {
  state.enter();
  const map = asMap && !state.json ? new Map<unknown, unknown>() : undefined;
  const record = {};
  for (const [key, value] of entries) {
    const place = isObject(key) ? '[key]' : String(key);
    const inner = select(filter, place);
    if (inner === SKIP || value === undefined) continue;
    const dumpedKey = keys === undefined ? key : dumpMember(keys, key, place, state, undefined);
    const dumped = dumpMember(values, value, place, state, inner);
    if (map !== undefined) {
      map.set(dumpedKey, dumped);
      continue;
    }
    if (isObject(dumpedKey)) throw new SerializationError('its key is an object, which JSON cannot hold', [place]);
    const name = String(dumpedKey);
    if (keys !== undefined && Object.hasOwn(record, name))
      throw new SerializationError('two keys are written the same', [name]);
    setOwn(record, name, dumped);
  }
  state.depth--;
  return map ?? record;
}
