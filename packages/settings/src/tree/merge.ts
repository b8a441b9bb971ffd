import { normalizeKey } from '../naming';
import { asItems } from './list-items';
import { type ObjectNode, type SettingNode, tagOf } from './nodes';

/** One key of an object that is being merged, with the nodes that the layers have for it, lowest priority first. */
interface Entry {
  key: string;
  isCaseInsensitive: boolean;
  readonly layers: SettingNode[];
}

/**
 * Groups the children of several objects by key. A case-insensitive key joins a key that differs from it only in
 * case and separators, and takes its spelling: `LIMITS__FREE_TIER` overrides `freeTier` from a file.
 */
function groupByKey(objects: readonly ObjectNode[]): Entry[] {
  const entries: Entry[] = [];
  const byKey = new Map<string, Entry>();
  const byNormalizedKey = new Map<string, Entry[]>();
  for (const { children, caseInsensitiveKeys } of objects) {
    for (const [key, child] of children) {
      const isCaseInsensitive = caseInsensitiveKeys?.has(key) ?? false;
      let entry = byKey.get(key);
      if (entry !== undefined) {
        entry.isCaseInsensitive &&= isCaseInsensitive;
        entry.layers.push(child);
        continue;
      }
      const normalizedKey = normalizeKey(key);
      const similar = byNormalizedKey.get(normalizedKey) ?? [];
      entry = similar.find((other) => other.isCaseInsensitive !== isCaseInsensitive && !children.has(other.key));
      if (entry === undefined) {
        entry = { key, isCaseInsensitive, layers: [] };
        entries.push(entry);
        similar.push(entry);
        byNormalizedKey.set(normalizedKey, similar);
      } else if (!isCaseInsensitive) {
        byKey.delete(entry.key);
        entry.key = key;
        entry.isCaseInsensitive = false;
      }
      byKey.set(entry.key, entry);
      entry.layers.push(child);
    }
  }
  return entries;
}

function mergeObjects(objects: readonly ObjectNode[]): ObjectNode {
  const entries = groupByKey(objects);
  return {
    ...objects.at(-1)!,
    items: objects[0]!.items,
    children: new Map(entries.map(({ key, layers }) => [key, merge(layers)])),
    caseInsensitiveKeys: new Set(entries.filter((entry) => entry.isCaseInsensitive).map(({ key }) => key)),
    origin: objects.findLast(({ origin }) => origin !== undefined)?.origin,
  };
}

/**
 * Merges one or more trees, given lowest priority first. Objects merge key by key, single items merge into a list, and
 * any other node replaces everything below it. All layers are merged in one pass: each variable is a layer, so merging them in pairs would
 * take quadratic time.
 */
export function merge(layers: readonly SettingNode[]): SettingNode {
  if (layers.length === 1) return layers[0]!;
  const lastNonObject = layers.findLastIndex(({ kind }) => kind !== 'object');
  const base = layers[lastNonObject];
  // An object does not replace a parse error, because the unparsed value may have had keys that the object lacks.
  if (base !== undefined && (base.kind === 'error' || lastNonObject === layers.length - 1)) return base;

  const setsItems = base?.kind === 'list' && (layers[lastNonObject + 1] as ObjectNode).items !== undefined;
  let objects: ObjectNode[] = setsItems ? [asItems(base)] : [];
  let currentTag: string | undefined;
  for (const object of layers.slice(lastNonObject + 1) as ObjectNode[]) {
    const tag = tagOf(object);
    // A layer that selects another member of a discriminated union inherits nothing from the layers below it.
    if (tag !== undefined && currentTag !== undefined && tag !== currentTag) objects = [];
    if ((object.items === undefined) !== (objects[0]?.items === undefined)) objects = [];
    currentTag = tag ?? currentTag;
    objects.push(object);
  }
  return objects.length === 1 ? objects[0]! : mergeObjects(objects);
}
