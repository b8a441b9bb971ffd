// Variables, secret files and flags have flat names such as `DB__HOST`. This file finds the nested setting that such
// a name refers to, its target, and turns the value into a settings tree.
import type { FlatName, Naming } from '../naming';
import type { SettingField } from '../schema/setting-field';
import type { TypeInfo } from '../schema/type-info';
import { buildNodeAt } from '../tree/build';
import type { ErrorNode, SettingNode } from '../tree/nodes';

/** One level on the way from the settings class to a target. */
interface Step {
  readonly key: string;
  /** The type of the object that has this key. */
  readonly parent: TypeInfo;
  /** Whether this is a record key whose real case is unknown, because names are matched case-insensitively. */
  readonly isCaseInsensitive: boolean;
  /** Whether the key is the index of an item, as in `HOSTS__0`. */
  readonly isIndex: boolean;
}

/** The setting that a flat name refers to. */
export interface Target {
  readonly steps: Step[];
  readonly type: TypeInfo;
  readonly subpath: FlatName['subpath'];
  /** If several names set one target, the lowest rank wins: earlier aliases first, then matches in the exact case. */
  rank: number;
  /** Set if the name may as well be a misspelt field, so that it counts only with a JSON object as its value. */
  readonly needsObject?: boolean;
}

const canHaveKeys = (type: TypeInfo): boolean => type.acceptsObject || type.has('any');

const depthOf = ({ steps }: Target): number => steps.length;

/** Whether a target is a field, as opposed to an item, a record's value or an extra key. */
export const isField = ({ steps }: Target): boolean => steps.at(-1)!.parent.fieldAt(steps.at(-1)!.key) !== undefined;

/** Finds the targets of a name: none if it belongs to another program, and several if fields share an alias. */
export function findTargets(name: string, parent: TypeInfo, naming: Naming, isTopLevel = true): Target[] {
  const { delimiter, caseSensitive } = naming;
  const foldCase = (text: string): string => (caseSensitive ? text : text.toLowerCase());

  /** Steps into `key`, and resolves the `rest` of the name there. Without a rest, `key` itself is the target. */
  function descend(key: string, type: TypeInfo, rest?: string, rank = 0, subpath: Target['subpath'] = []): Target[] {
    const isIndex = !canHaveKeys(parent);
    const isCaseInsensitive = !caseSensitive && !isIndex && parent.fieldAt(key) === undefined;
    const step = { key, parent, isCaseInsensitive, isIndex };
    if (rest === undefined) return [{ steps: [step], type, subpath, rank }];
    if (subpath.length > 0 || !(canHaveKeys(type) || type.acceptsList)) return [];
    // These targets are new, so they are extended in place.
    const targets = findTargets(rest, type, naming, false);
    for (const nested of targets) {
      nested.steps.unshift(step);
      nested.rank += rank;
    }
    return targets;
  }

  function targetsIn(field: SettingField): Target[] {
    for (const [index, { name: fieldName, subpath }] of naming.namesOf(field, isTopLevel).entries()) {
      const rank = 2 * index + (name.startsWith(fieldName) ? 0 : 1);
      if (foldCase(name) === foldCase(fieldName)) return descend(field.key, field.type, undefined, rank, subpath);
      const prefix = fieldName + delimiter;
      if (foldCase(name.slice(0, prefix.length)) !== foldCase(prefix)) continue;
      const nested = descend(field.key, field.type, name.slice(prefix.length), rank, subpath);
      if (nested.length > 0) return nested;
    }
    return [];
  }

  /** Steps into the key that ends at a position of the name, or with -1 into the whole name. */
  function descendAt(end: number, valueType: TypeInfo): Target[] {
    const key = foldCase(end > 0 ? name.slice(0, end) : name);
    const declaredKey = parent.keyType.literalValues.map(String).find((literal) => foldCase(literal) === key);
    return descend(declaredKey ?? key, valueType, end > 0 ? name.slice(end + delimiter.length) : undefined);
  }

  /** The delimiter `_` also joins the words of a key, so the key is the shortest one that a field follows. */
  function targetsOfWordKey(valueType: TypeInfo): Target[] {
    const readings = [...name.matchAll(/(?<=.)_/g)].map(({ index }) => descendAt(index, valueType));
    const isDeclared = ([target]: Target[]): boolean => parent.keyType.literalValues.includes(target?.steps[0]!.key);
    const whole = descendAt(-1, valueType);
    const entersField = ([target]: Target[]): boolean => valueType.fieldAt(target?.steps[1]!.key ?? '') !== undefined;
    const found =
      (isDeclared(whole) ? whole : undefined) ??
      readings.find(isDeclared) ??
      readings.find(entersField) ??
      readings[0] ??
      whole;
    return found.length > 0 ? found : whole.map((target) => ({ ...target, needsObject: true }));
  }

  if (!canHaveKeys(parent)) {
    const [index = '', ...rest] = name.split(delimiter);
    if (!/^\d+$/.test(index)) return [];
    return descend(
      String(Number(index)),
      parent.itemType(Number(index)),
      rest.length > 0 ? rest.join(delimiter) : undefined,
    );
  }

  const matches: Target[] = [];
  for (const field of parent.fields) matches.push(...targetsIn(field));
  if (matches.length === 1) return matches;
  if (matches.length > 0) {
    // The shallowest match wins. With `_` as the delimiter, DB_URL sets the field `dbUrl` rather than `db.url`.
    const minDepth = Math.min(...matches.map(depthOf));
    return matches.filter((target) => depthOf(target) === minDepth);
  }

  // No field matches, so the next part of the name is a record key or an extra key.
  if (isTopLevel || name === '' || !parent.usesUnknownKeys) return [];
  const valueType = parent.extraValueType;
  const hasKnownParts = valueType.fields.length > 0 || parent.keyType.literalValues.length > 0;
  if (delimiter === '_' && hasKnownParts && canHaveKeys(valueType)) return targetsOfWordKey(valueType);
  // A key may itself end in digits, so only a delimiter that is no part of words can start an index.
  const setsItem = valueType.acceptsList && delimiter !== '_' && /^\d+$/.test(name.split(delimiter)[1] ?? '');
  return descendAt(canHaveKeys(valueType) || setsItem ? name.indexOf(delimiter) : -1, valueType);
}

/** Parses the value of a variable, secret file or flag for its target. An error from reading it is passed through. */
export function buildForTarget(text: string | ErrorNode, target: Target, origin: string): SettingNode | undefined {
  if (typeof text !== 'string') return text;
  if (target.needsObject === true && !text.trimStart().startsWith('{')) return undefined;
  return buildNodeAt(text, target.subpath, target.type, { origin, isUntypedText: true });
}

/** A parsed value with the setting that it is for. */
export interface Assignment {
  readonly target: Target;
  readonly node: SettingNode;
}

function wrapInObject(child: SettingNode, { key, parent, isCaseInsensitive, isIndex }: Step): SettingNode {
  const children = new Map<string, SettingNode>().set(key, child);
  const caseInsensitiveKeys = isCaseInsensitive ? new Set<string>().add(key) : undefined;
  return {
    kind: 'object',
    children,
    discriminatorKey: parent.discriminatorKey,
    origin: undefined,
    caseInsensitiveKeys,
    items: isIndex ? 'some' : undefined,
  };
}

/**
 * Turns each assignment into a tree of its own, and sorts the trees for merging, lowest priority first. Deeper names
 * win, so that `DB__HOST` overrides the host in `DB`. Among equals the better rank wins, and then the later one.
 */
export function toLayers(assignments: readonly Assignment[]): SettingNode[] {
  return assignments
    .toSorted(({ target: a }, { target: b }) => a.steps.length - b.steps.length || b.rank - a.rank)
    .map(({ target, node }) => target.steps.reduceRight(wrapInObject, node));
}
