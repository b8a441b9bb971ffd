// Writes values as code. The result is always one line, so that inserting it moves none of the user's lines.
import type { LiteralValue } from '../types/shape';

export const quote = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);

export const printLiteral = (value: LiteralValue): string =>
  typeof value === 'string' ? quote(value) : typeof value === 'bigint' ? `${value}n` : String(value);

const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

export const printMembers = (members: readonly string[]): string =>
  members.map((name) => (isIdentifier(name) ? `.${name}` : `[${quote(name)}]`)).join('');

export const printList = (items: readonly string[]): string => `[${items.join(', ')}]`;

/** Writes an object literal from the code of its values, leaving out those that are `undefined`. */
export function printObject(entries: Iterable<readonly [string, string | undefined]>): string {
  // Only the computed form of `__proto__` defines a property.
  const printKey = (key: string): string =>
    key === '__proto__' ? `[${quote(key)}]` : isIdentifier(key) ? key : quote(key);
  const written = [...entries].flatMap(([key, value]) => (value === undefined ? [] : `${printKey(key)}: ${value}`));
  return written.length === 0 ? '{}' : `{ ${written.join(', ')} }`;
}

/** Hands out identifiers that occur nowhere in a file, so they can neither hide a name nor be hidden. */
export class Identifiers {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(text: string) {
    this.#taken = new Set(text.match(/[\w$]+/g));
  }

  create(stem: string): string {
    let name = stem;
    let count = this.#counts.get(stem) ?? 1;
    while (this.#taken.has(name)) name = `${stem}${++count}`;
    this.#counts.set(stem, count);
    this.#taken.add(name);
    return name;
  }
}

/** Writes an options argument, or `undefined` if no option is set. */
export function printOptions(options: Readonly<Record<string, string | undefined>>): string | undefined {
  return Object.values(options).some((value) => value !== undefined) ? printObject(Object.entries(options)) : undefined;
}
