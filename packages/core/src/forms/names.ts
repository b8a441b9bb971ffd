// Turns the flat entries of a form or a query string into nested data: `lines[0].sku=A` becomes
// `{ lines: [{ sku: 'A' }] }`. The schema decides where a name is split, because dots and brackets may also be part of
// a field's alias or of a record's key.
import { cached, getOwn, isIterable, isMap, isPlainObject, isSet, setOwn } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { inputKeys, inputStructures } from '../schema/input-keys';
import { keyedGroups } from '../validation/items';
import { INVALID, type ValidationState } from '../validation/state';
import { failAt, INDEX, ListMaker } from './lists';
import { childOf, hasField, hasForm, hasKeys, hasRawValidator, isAny, type Node, rootOf, structuresOf } from './node';

/** Matches one segment of a name: `[key]`, `.key`, or the first key. */
const SEGMENT = /\[([^\]]*)\](?=[.[]|$)|\.?([^.[]+)/y;
/** A byte-order mark, and the quotes that a CSV parser then fails to remove from the first header. */
const BYTE_ORDER_MARK = /^\ufeff(?:"(.*)"$)?/;
const NEEDS_PARSING = /[.[\ufeff]/;

const needsParsing = (name: string): boolean => NEEDS_PARSING.test(name);

/** Splits off the key that `name` starts with. A field's key is taken whole, even if it contains dots or brackets. */
function firstKey(node: Node, name: string): [key: string, rest: string] {
  const text = name.startsWith('.') ? name.slice(1) : name;
  if (hasField(node, text)) return [text, ''];
  SEGMENT.lastIndex = 0;
  const match = SEGMENT.exec(name);
  if (match === null) return [text, ''];
  const key = match[1] ?? match[2]!;
  if (!hasField(node, key)) {
    for (const structure of structuresOf(node)) {
      if (structure.form !== 'fields') continue;
      for (const known of inputKeys(structure.fields).keys() as Iterable<string>) {
        if (text.startsWith(`${known}.`) || text.startsWith(`${known}[`)) return [known, text.slice(known.length)];
      }
    }
  }
  return [key, name.slice(match[0].length)];
}

/** Whether the rest of a name leads into a field. If it does not, the whole name is an unknown one. */
function entersField(field: Node, rest: string): boolean {
  if (rest === '[]') return true;
  if (field.isClosed === true) return false;
  if (hasKeys(field) || isAny(field)) return true;
  if (!hasForm(field, 'list')) return rest.startsWith('[') && hasRawValidator(field);
  // A bad index, or a row under a key as in `lines[new].sku`, was meant for the list and must be reported there.
  const [key, further] = firstKey(field, rest);
  return /^-?\d*$/.test(key) || (further !== '' && hasKeys(childOf(field, '0'))) || hasRawValidator(field);
}

/** Whether the rest of a name leads into a value that is not a field, such as an item or the value of a record. */
function entersMember(member: Node, rest: string, isKnown: boolean): boolean {
  if (hasKeys(member)) return true;
  if (isKnown) return rest.startsWith('[') || isAny(member) || hasForm(member, 'list');
  return hasForm(member, 'list') && /^\[\d+\]/.test(rest);
}

/** Follows a name from the root and returns its node, or `undefined` if it is nested more than `maxDepth` deep. */
function nodeFor(root: Node, written: string, maxDepth: number): Node | undefined {
  let name = hasField(root, written) ? written : written.replace(BYTE_ORDER_MARK, '$1');
  let node = root;
  for (let depth = 0; depth < maxDepth; depth++) {
    let [key, rest] = firstKey(node, name);
    // An empty index in the middle, as in `lines[][sku]`, can only mean the first item.
    if (name.startsWith('[]') && hasForm(node, 'list')) key = '0';
    let child = childOf(node, key);
    // At the root, an unknown name or a record's key is kept as it is, unless only nested data would be valid there.
    const isField = hasField(node, key);
    const isKnown = depth > 0 || isField || (INDEX.test(key) && hasForm(node, 'list'));
    const isNested = rest !== '' && (isField ? entersField(child, rest) : entersMember(child, rest, isKnown));
    if (!isNested && (rest !== '' || !isKnown)) {
      rest = name.endsWith('[]') ? '[]' : '';
      key = name.slice(Number(depth > 0 && name.startsWith('.')), name.length - rest.length);
      child = childOf(node, key);
    }
    (node.children ??= new Map()).set(key, child);
    node = child;
    if (rest === '[]') node.isList = true;
    if (rest === '' || rest === '[]') return node;
    name = rest;
  }
  return undefined;
}

const hasIndexes = (node: Node): boolean =>
  hasForm(node, 'list') && [...node.children!.keys()].every((key) => INDEX.test(key));

/** Whether a field has both nested names and a value of its own. A blank one is usually a framework's hidden input. */
function hasConflict(node: Node): boolean {
  if (node.children === undefined || !hasField(node.parent!, node.key) || hasIndexes(node)) return false;
  return node.values.some((value) => value !== '') || !(hasKeys(node) || isAny(node) || hasForm(node, 'list'));
}

const isInsideClosed = ({ parent }: Node): boolean =>
  parent !== undefined && (parent.isClosed === true || isInsideClosed(parent));

/** Whether a name such as `.id` or `[id]` stands beside the field `id`, which makes it an unknown name. */
function isSecondSpelling(root: Node, name: string, names: ReadonlySet<string>): boolean {
  if (!/^[.[]/.test(name) || hasField(root, name)) return false;
  const [key, rest] = firstKey(root, name);
  return rest === '' && hasField(root, key) && names.has(key);
}

function addChild(parent: Node, key: string): Node {
  const child = childOf(parent, key);
  (parent.children ??= new Map()).set(key, child);
  return child;
}

/** Adds entries to the tree. Returns `false` if a name is nested too deeply. */
function collectNested(root: Node, entries: readonly [string, unknown][], maxDepth: number): boolean {
  // Repeated names are common, and need to be followed only once.
  const nodes = new Map<string, Node | undefined>();
  const names = new Set(entries.map(([name]) => name));
  for (const [name, value] of entries) {
    const node = cached(nodes, name, () =>
      isSecondSpelling(root, name, names) ? addChild(root, name) : nodeFor(root, name, maxDepth),
    );
    if (node === undefined) return false;
    if (Array.isArray(value)) node.isList = true;
    for (const item of Array.isArray(value) ? value : [value]) node.values.push(item);
  }
  // A field's own value wins, whichever came first. The longer names are then collected again, as unknown ones.
  const conflicts = [...(nodes.values() as Iterable<Node>)].filter(hasConflict);
  if (conflicts.length === 0) return true;
  for (const node of conflicts) Object.assign(node, { isClosed: true, children: undefined });
  const displaced = entries.filter(([name]) => isInsideClosed(nodes.get(name)!));
  return collectNested(root, displaced, maxDepth);
}

/** Collects entries whose names need no parsing, as in most query strings. It is several times faster than the tree. */
function collectFlat(entries: readonly [string, unknown][]): object {
  const data = {};
  for (const [name, value] of entries) {
    const earlier = getOwn(data, name);
    if (Array.isArray(earlier)) earlier.push(value);
    else setOwn(data, name, earlier === undefined ? value : [earlier, value]);
  }
  return data;
}

/**
 * Converts `URLSearchParams`, `FormData`, `Headers` or a record of strings to nested data. A repeated name, or one that
 * ends in `[]`, gives an array. A list of records is converted row by row, and other inputs are returned unchanged.
 * Returns `INVALID` if the names exceed a limit or contradict each other.
 */
export function parseNames(input: unknown, schema: CoreSchema, state: ValidationState): unknown {
  let entries: [string, unknown][];
  if (isPlainObject(input)) {
    if (!Object.keys(input).some(needsParsing)) return input;
    entries = Object.entries(input);
  } else if (isIterable(input) && (isMap(input) || ('get' in input && !isSet(input)))) {
    entries = [];
    for (const [name, value] of input as Iterable<[unknown, unknown]>) entries.push([String(name), value]);
    if (!entries.some(([name, value]) => needsParsing(name) || Array.isArray(value))) return collectFlat(entries);
  } else {
    return Array.isArray(input) && state.isForm ? parseRows(input, schema, state) : input;
  }

  const root = rootOf(state.isForm ? [schema] : []);
  if (!collectNested(root, entries, state.maxDepth)) return state.fail('recursion_loop', undefined);

  const lists = new ListMaker(state);
  function valueOf(node: Node): unknown {
    const { values, children } = node;
    if (children === undefined) return node.isList || values.length > 1 ? values : values[0];
    const isList = hasIndexes(node);
    const hasValue = values.some((value) => value !== '');
    // The values that came without an index have no position among the others.
    if (isList && hasValue) return failAt(node, state.fail('list_type', values), state);
    const nested = isList ? lists.create(node, [...children.keys()]) : {};
    if (nested === INVALID) return nested;
    for (const [key, child] of children) {
      const value = valueOf(child);
      if (value === INVALID) return value;
      setOwn(nested, key, value);
    }
    if (!isList) keyedGroups.add(nested);
    // An item or a record's value that has both a value and nested names keeps both, so that validation sees the conflict.
    return hasValue ? [...values, nested] : nested;
  }
  return valueOf(root);
}

/** Parses the names of each row of a list of models or objects, as a CSV parser returns it. */
function parseRows(rows: readonly unknown[], schema: CoreSchema, state: ValidationState): unknown {
  const item = inputStructures(schema).find((structure) => structure.form === 'list')?.rest;
  if (item === undefined || !inputStructures(item).some(({ form }) => form === 'fields')) return rows;
  const parsed: unknown[] = [];
  for (const row of rows) {
    const data = isPlainObject(row) ? parseNames(row, item, state) : row;
    if (data === INVALID) return state.label(0, parsed.length);
    parsed.push(data);
  }
  return parsed;
}
