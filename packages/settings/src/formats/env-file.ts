import { parse } from 'dotenv';
import { FormatError } from './format-error';

/** One `NAME=value` statement of a `.env` file. A line that cannot be parsed has no name, and an error as its value. */
interface Statement {
  readonly line: number;
  readonly name: string | undefined;
  readonly value: string | FormatError;
  /** Whether it is in single quotes, where `$` is never expanded. */
  readonly isLiteral: boolean;
}

const START = /^\s*(?:export\s+)?([\p{L}\p{N}_.:-]+?)(?:\s*=|:\s)(.*)$/su;
const QUOTED_VALUE: Record<string, RegExp> = {
  '"': /^"[^"\\]*(?:\\.[^"\\]*)*"/s,
  "'": /^'[^']*'/,
  '`': /^`[^`]*`/,
};

/**
 * Parses a value with dotenv, hiding the matches of `masked`, which dotenv would misread. Each match is replaced by
 * NUL, which cannot occur in the file, and is restored afterwards as its last character.
 */
function readValue(source: string, masked: RegExp): string {
  const kept: string[] = [];
  const safe = source.replace(masked, (match) => (kept.push(match.at(-1)!), '\0'));
  let index = 0;
  return (parse(`VALUE=${safe}`).VALUE ?? '').replaceAll('\0', () => kept[index++]!);
}

/** dotenv would cut `pass#word` at the `#`. In shells, Docker Compose and Python a comment starts after a space. */
const readUnquoted = (source: string): string => readValue(source, /(?<!\s)#|[\u2028\u2029]/g);

function readQuoted(source: string): string | FormatError {
  const quote = source[0]!;
  const inside = source.slice(1, -1);
  // dotenv strips quotes from each line of a value, and leaves \" and \\ as they are.
  if (quote !== '"') return readValue(source, /(?<!^)['"`\\](?!$)/g);
  const escapes: string[] = inside.match(/\\./gs) ?? [];
  const isKnown = (escape: string): boolean => /[nr"\\]/.test(escape[1]!);
  const isPath = /^(?:[A-Za-z]:|\.\.?)\\[^\\]|^\\\\[\w.-]{2,}\\\w{3}/.test(inside);
  if (escapes.some(isKnown) && (isPath || !escapes.every((escape) => isKnown(escape) || escape === '\\$')))
    return new FormatError('In double quotes \\n, \\r and \\\\ are escapes; put a path or a pattern in single quotes');
  return readValue(source, /\\["\\]|['`]/g);
}

/** Splits a `.env` file into statements. dotenv alone would silently skip every line that it cannot parse. */
export function parseEnvFile(text: string): Statement[] {
  const lines = text.split('\n');
  const statements: Statement[] = [];
  for (let index = 0; index < lines.length; index++) {
    if (/^\s*(?:#|$)/.test(lines[index]!)) continue;
    const line = index + 1;
    const [, name, rest = ''] = START.exec(lines[index]!) ?? [];
    const quote = rest.trimStart().charAt(0);
    const add = (name: string | undefined, value: Statement['value']): number =>
      statements.push({ line, name, value, isLiteral: quote === "'" });
    const closed = QUOTED_VALUE[quote];
    if (name === undefined) {
      add(undefined, new FormatError('Expected NAME=value, or a comment that starts with #'));
    } else if (/[‘’“”„]/.test(quote)) {
      add(name, new FormatError('Typographic quotes do not quote; use straight ones'));
    } else if (closed === undefined) {
      add(name, readUnquoted(rest));
    } else {
      const opening = rest.trimStart();
      const remainder = closed.test(opening) ? opening : [opening, ...lines.slice(line)].join('\n');
      const [source = ''] = closed.exec(remainder) ?? [];
      const length = source.split('\n').length;
      if (source !== '' && /^(?:[^\S\n]+#|[^\S\n]*(?:\n|$))/.test(remainder.slice(source.length))) {
        add(name, readQuoted(source));
        index += length - 1;
      } else if (source !== '' && length === 1) {
        add(name, new FormatError('Text follows the closing quote; put the whole value in quotes of the other kind'));
      } else {
        // The following lines may belong to this value, so this is an error even if the name is not one of our settings.
        add(undefined, new FormatError(`The quote that opens the value of ${name} is not closed`));
      }
    }
  }
  return statements;
}
