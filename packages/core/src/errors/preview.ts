import { isBytes, isDate, isMap, isPlainObject, isSet } from '../base/objects';

const LONGEST_STRING = 60;
const MAX_ITEMS = 4;

export const truncate = (text: string, longest: number): string =>
  text.length > longest ? `${text.slice(0, longest)}…` : text;

/**
 * Escapes the characters that could rewrite a terminal or reorder a log line, except line feeds and tabs.
 * The escapes are JSON's, so JSON text keeps its meaning.
 */
export const escapeControls = (text: string): string =>
  text.replace(
    /(?![\n\t])[\p{Cc}\p{Bidi_C}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** The name of a value's class, for messages. */
export function classNameOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
  return prototype?.constructor?.name || 'Object';
}

function previewItems<Item>(items: readonly Item[], show: (item: Item) => string): string {
  return items.slice(0, MAX_ITEMS).map(show).join(', ') + (items.length > MAX_ITEMS ? ', …' : '');
}

/**
 * Formats any value as one short line for a message, even if it is huge or cyclic. Class instances show only their
 * class name, since their properties may be private.
 */
export function preview(value: unknown, levels = 1): string {
  if (typeof value === 'string') {
    return escapeControls(JSON.stringify(value.slice(0, LONGEST_STRING))) + (value.length > LONGEST_STRING ? '…' : '');
  }
  if (typeof value === 'function') return value.name === '' ? 'a function' : `function ${value.name}`;
  if (typeof value !== 'object' || value === null) return truncate(String(value), LONGEST_STRING);
  if (Array.isArray(value)) {
    return levels === 0 ? '[…]' : `[${previewItems(value, (item) => preview(item, levels - 1))}]`;
  }
  if (isPlainObject(value)) {
    if (levels === 0) return '{…}';
    return `{${previewItems(Object.keys(value), (key) => `${preview(key)}: ${preview(value[key], levels - 1)}`)}}`;
  }
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString();
  if (isBytes(value)) return `${value.length} bytes`;
  if (isMap(value) || isSet(value)) return `${classNameOf(value)}(${value.size})`;
  // Decimals and Temporal values are safe to print: their string form is their whole content.
  const tag: unknown = Reflect.get(value, Symbol.toStringTag);
  if (typeof tag === 'string' && /^(?:Decimal$|Temporal\.)/.test(tag))
    return truncate((value as { toString(): string }).toString(), LONGEST_STRING);
  return `an instance of ${classNameOf(value)}`;
}

/** Formats choices as `'a', 'b' or 3`, which is how Pydantic's clients expect them in `ctx`. */
export function listChoices(choices: readonly unknown[], lastSeparator = ' or '): string {
  const shown = choices.map((choice) => (typeof choice === 'string' ? `'${choice}'` : String(choice)));
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')}${lastSeparator}${shown.at(-1)}`;
}
