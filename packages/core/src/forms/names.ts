// Turns the flat entries of a form or a query string into nested data: `lines[0].sku=A` becomes
// `{ lines: [{ sku: 'A' }] }`. The schema decides where a name is split, because dots and brackets may also be part of
// a field's alias or of a record's key.
import { cached, isIterable, isMap, isPlainObject, isSet, setOwn } from '../base/objects';
import type { Location } from '../errors/location';
import type { CoreSchema } from '../schema/core-schema';
import { inputKeys, inputStructures } from '../schema/input-keys';
import { ANY } from '../schema/scalars';
import type { SchemaStructure } from '../schema/walker';
import { INVALID, type ValidationState } from '../validation/state';

/** How many list positions one form may skip in all. It stops `lines[999999999]` from allocating a huge array. */
const MAX_GAPS = 1000;

/** Matches one segment of a name: `[key]`, `.key`, or the first key. */
const SEGMENT = /\[([^\]]*)\](?=[.[]|$)|\.?([^.[]+)/y;
const INDEX = /^(?:0|[1-9]\d*)$/;
/** A byte-order mark, and the quotes that a CSV parser then fails to remove from the first header. */
const BYTE_ORDER_MARK = /^\ufeff(?:"(.*)"$)?/;
const NEEDS_PARSING = /[.[\ufeff]/;

/** The lists whose items came with explicit indexes, so that their positions matter. */
export const indexedLists = new WeakSet<object>();

/** One value of the result, while the entries are being collected. */
interface Node {
  /** The schemas that may apply to the value. It is empty under a key that the schema does not know. */
  readonly schemas: readonly CoreSchema[];
  readonly values: unknown[];
  /** Whether the values form a list even if there is only one, as with `tags[]=a`. */
  isList?: boolean;
  children?: Map<string, Node>;
  structures?: SchemaStructure[];
}

const structuresOf = (node: Node): SchemaStructure[] => (node.structures ??= node.schemas.flatMap(inputStructures));

const hasForm = (node: Node, form: SchemaStructure['form']): boolean =>
  structuresOf(node).some((structure) => structure.form === form);

const hasField = (node: Node, key: string): boolean =>
  structuresOf(node).some((structure) => structure.form === 'fields' && inputKeys(structure.fields).has(key));

/** Returns the existing child under a key, or a new one that is not attached yet. */
function childOf(node: Node, key: string): Node {
  const existing = node.children?.get(key);
  if (existing !== undefined) return existing;
  const schemas = structuresOf(node).flatMap((structure) => {
    if (structure.form === 'fields') return inputKeys(structure.fields).get(key) ?? structure.extraValues ?? [];
    if (structure.form === 'list') return INDEX.test(key) ? (structure.items[+key] ?? structure.rest ?? []) : [];
    return structure.form === 'mapping' ? structure.values : [];
  });
  return { schemas: isAny(node) ? [ANY] : [...new Set(schemas)], values: [] };
}

const isAny = (node: Node): boolean =>
  node.schemas.some((schema) => ('schema' in schema ? schema.schema : schema).type === 'any');

/** Splits off the key that `name` starts with. A field's key is taken whole, even if it contains dots or brackets. */
function firstKey(node: Node, name: string): [key: string, rest: string] {
  const text = name.replace(/^\./, '');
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
    const isKnown = depth > 0 || hasField(node, key) || (INDEX.test(key) && hasForm(node, 'list'));
    const isNested =
      rest !== '' &&
      (hasForm(child, 'fields') ||
        hasForm(child, 'mapping') ||
        (isKnown && (rest.startsWith('[') || isAny(child) || hasForm(child, 'list'))) ||
        (hasForm(child, 'list') && /^\[\d+\]/.test(rest)));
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

/** Returns the `[name, value]` pairs of a form-like input, or `undefined` if the input needs no parsing. */
function entriesOf(input: unknown): Iterable<unknown> | undefined {
  if (isPlainObject(input))
    return Object.keys(input).some((key) => NEEDS_PARSING.test(key)) ? Object.entries(input) : undefined;
  return isIterable(input) && (isMap(input) || ('get' in input && !isSet(input))) ? input : undefined;
}

/**
 * Converts `URLSearchParams`, `FormData`, `Headers` or a record of strings to nested data. A repeated name, or one that
 * ends in `[]`, gives an array. Other inputs are returned unchanged. Returns `INVALID` if a limit is exceeded.
 */
export function parseNames(input: unknown, schema: CoreSchema, state: ValidationState): unknown {
  const entries = entriesOf(input);
  if (entries === undefined) return input;
  const root: Node = { schemas: state.isForm ? [schema] : [], values: [], children: new Map() };
  // Repeated names are common, and need to be followed only once.
  const nodes = new Map<string, Node | undefined>();
  for (const [name, value] of entries as Iterable<[unknown, unknown]>) {
    const node = cached(nodes, String(name), () => nodeFor(root, String(name), state.maxDepth));
    if (node === undefined) return state.fail('recursion_loop', undefined);
    if (Array.isArray(value)) node.isList = true;
    for (const item of Array.isArray(value) ? value : [value]) node.values.push(item);
  }

  let gapsLeft = MAX_GAPS;
  const path: string[] = [];
  function valueOf(node: Node): unknown {
    const { values, children } = node;
    if (children === undefined) return node.isList === true || values.length > 1 ? values : values[0];
    const keys = [...children.keys()];
    const isList = keys.length > 0 && hasForm(node, 'list') && keys.every((key) => INDEX.test(key));
    if (isList) {
      const maxLength = keys.length + gapsLeft;
      const length = keys.reduce((longest, key) => Math.max(longest, Number(key) + 1), 0);
      if (length > maxLength) return failTooLong(path, maxLength, length, state);
      gapsLeft = maxLength - length;
    }
    const nested = isList ? [] : {};
    for (const [key, child] of children) {
      path.push(key);
      const value = valueOf(child);
      if (value === INVALID) return value;
      path.pop();
      setOwn(nested, key, value);
    }
    if (isList) indexedLists.add(nested);
    // A name that has both a value and nested names keeps both, so that validation sees the conflict.
    return values.every((value) => value === '') ? nested : [values, nested].flat();
  }
  return valueOf(root);
}

function failTooLong(path: readonly string[], maxLength: number, length: number, state: ValidationState): unknown {
  const location: Location = path.map((key) => (INDEX.test(key) ? Number(key) : key));
  state.fail('too_long', undefined, { field_type: 'List', max_length: maxLength, actual_length: length });
  state.locate(location);
  return INVALID;
}
