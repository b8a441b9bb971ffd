// All text from a schema reaches the output through this file, so that it cannot end a string or a comment.
import { escapeControlCharacters } from '../../base/terminal';
import { braces, type Layout, LINE_WIDTH, list } from './layout';

export function quote(text: string): string {
  const escaped = escapeControlCharacters(JSON.stringify(text));
  if (text.includes("'") && !text.includes('"')) return escaped;
  return `'${escaped.slice(1, -1).replace(/\\.|'/g, (match) => (match === "'" ? "\\'" : match === '\\"' ? '"' : match))}'`;
}

export function objectLiteral(entries: readonly (readonly [key: string, value: Layout])[]): Layout {
  // A plain `__proto__` key would set the object's prototype, but a computed one defines a property.
  const keyOf = (key: string): string =>
    key === '__proto__' ? "['__proto__']" : /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key);
  return braces(entries.map(([key, value]) => [`${keyOf(key)}: `, value]));
}

export function jsonLiteral(value: unknown): Layout {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return list(value.map(jsonLiteral));
  if (typeof value !== 'object' || value === null) return String(value);
  return objectLiteral(Object.entries(value).map(([key, item]) => [key, jsonLiteral(item)]));
}

/** A last argument of options, or `undefined` if none is set. */
export function optionsLiteral(options: Readonly<Record<string, Layout | undefined>>): Layout | undefined {
  const entries = Object.entries(options).filter((entry): entry is [string, Layout] => entry[1] !== undefined);
  return entries.length === 0 ? undefined : objectLiteral(entries);
}

export const lineComment = (text: string): string => `// ${escapeControlCharacters(text)}`;

function wrap(line: string, width: number): string[] {
  const lines: string[] = [];
  let rest = line;
  while (rest.length > width) {
    const before = rest.lastIndexOf(' ', width);
    const end = before > rest.search(/\S/) ? before : rest.indexOf(' ', width);
    if (end === -1) break;
    lines.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end + 1);
  }
  return [...lines, rest];
}

/** Escapes the end of a comment, and `@`, with which text could become a directive such as `@internal`. */
const escapeDocText = (line: string): string =>
  escapeControlCharacters(line.replaceAll('\t', '  '))
    .replaceAll('*/', '*\\/')
    .replace(/(?<![\w`])@(?=\w)|@(?=internal|ts-|jsx)/g, '&#64;');

/** A JSDoc comment as lines, from free text and tags such as `['default', '1']`. */
export function docComment(
  text: string,
  tags: readonly (readonly [tag: string, value: string])[],
  indent: string,
): string[] {
  const width = LINE_WIDTH - indent.length;
  const prose = text.trim() === '' ? [] : text.trim().split(/\r\n|[\n\r\u2028\u2029]/);
  const lines = [
    ...prose.flatMap((line) => wrap(escapeDocText(line.trimEnd()), width - ' * '.length)),
    ...tags.map(([tag, value]) => `@${tag} ${escapeDocText(value)}`.trimEnd()),
  ];
  if (lines.length === 0) return [];
  if (lines.length === 1 && lines[0]!.length <= width - '/**  */'.length) return [`${indent}/** ${lines[0]} */`];
  return [`${indent}/**`, ...lines.map((line) => `${indent} * ${line}`.trimEnd()), `${indent} */`];
}
