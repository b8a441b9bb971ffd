// Variables, secret files and flags have flat names such as `DB__HOST`. This file finds the nested setting that such
// a name refers to, its target, and turns the value into a settings tree.
import type { FlatName, Naming } from '../naming';
import type { SettingField } from '../schema/setting-field';
import type { TypeInfo } from '../schema/type-info';
import { buildNodeAt } from '../tree/build';
import { errorNode, type ErrorNode, type SettingNode } from '../tree/nodes';

/** One level on the way from the settings class to a target. */
interface Step {
  readonly key: string;
  /** The type of the object that has this key. */
  readonly parent: TypeInfo;
  /** Whether this is a record key whose real case is unknown, because names are matched case-insensitively. */
  readonly isCaseInsensitive: boolean;
}

/** The setting that a flat name refers to. */
export interface Target {
  readonly steps: Step[];
  readonly type: TypeInfo;
  readonly subpath: FlatName['subpath'];
  /** If several names set one target, the lowest rank wins: earlier aliases first, then matches in the exact case. */
  rank: number;
  /** Whether the name addresses an item of a list, like `HOSTS__0`. That is not supported, and gets an error. */
  readonly isListItem: boolean;
}

const canHaveKeys = (type: TypeInfo): boolean => type.acceptsObject || type.has('any');

const depthOf = ({ steps, isListItem }: Target): number => steps.length + Number(isListItem);

/** Finds the targets of a name: none if it belongs to another program, and several if fields share an alias. */
export function findTargets(name: string, parent: TypeInfo, naming: Naming, isTopLevel = true): Target[] {
  const { delimiter, caseSensitive } = naming;
  const foldCase = (text: string): string => (caseSensitive ? text : text.toLowerCase());

  /** Steps into `key`, and resolves the `rest` of the name there. Without a rest, `key` itself is the target. */
  function descend(key: string, type: TypeInfo, rest?: string, rank = 0, subpath: Target['subpath'] = []): Target[] {
    const step = { key, parent, isCaseInsensitive: !caseSensitive && parent.fieldAt(key) === undefined };
    const target: Target = { steps: [step], type, subpath, rank, isListItem: false };
    if (rest === undefined) return [target];
    if (subpath.length > 0) return [];
    if (!canHaveKeys(type)) return type.acceptsList && /^\d/.test(rest) ? [{ ...target, isListItem: true }] : [];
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
  const end = canHaveKeys(valueType) ? name.indexOf(delimiter) : -1;
  const key = foldCase(end > 0 ? name.slice(0, end) : name);
  const declaredKey = parent.keyType.literalValues.map(String).find((literal) => foldCase(literal) === key);
  return descend(declaredKey ?? key, valueType, end > 0 ? name.slice(end + delimiter.length) : undefined);
}

/** Parses the value of a variable, secret file or flag for its target. An error from reading it is passed through. */
export function buildForTarget(text: string | ErrorNode, target: Target, origin: string): SettingNode | undefined {
  if (target.isListItem) return errorNode('A list is set as a whole, as a,b or as JSON, and not item by item', origin);
  if (typeof text !== 'string') return text;
  return buildNodeAt(text, target.subpath, target.type, { origin, isUntypedText: true });
}

/** A parsed value with the setting that it is for. */
export interface Assignment {
  readonly target: Target;
  readonly node: SettingNode;
}

function wrapInObject(child: SettingNode, { key, parent, isCaseInsensitive }: Step): SettingNode {
  const children = new Map<string, SettingNode>().set(key, child);
  const caseInsensitiveKeys = isCaseInsensitive ? new Set<string>().add(key) : undefined;
  return {
    kind: 'object',
    children,
    discriminatorKey: parent.discriminatorKey,
    origin: undefined,
    caseInsensitiveKeys,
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
