// Splits a `.env` file into statements. The dotenv package is not used because it silently skips lines that it cannot
// parse, and cuts `pass#word` at the `#`.
import { FormatError } from './format-error';
import { endOfQuoted } from './quotes';

/** A value as it is written, before escapes and references are replaced. */
export interface RawValue {
  /** The text, without its quotes or a trailing comment. */
  readonly text: string;
  readonly quote: '"' | "'" | '`' | undefined;
}

/** One `NAME=value` statement. A line that cannot be parsed has no name, and an error as its value. */
interface Statement {
  readonly line: number;
  readonly name: string | undefined;
  readonly value: RawValue | FormatError;
}

/** Matches a line up to its `=` or `: `, and captures the name. Without the limit, a huge line overflows the stack. */
const START = /^\s*(?:export\s+)?([\p{L}\p{N}_.:-]{1,4096}?)(?:\s*=|:(?=\s))/u;

/** A name is quoted in a message only if it looks like one. Anything else may be a piece of a secret value. */
export const isConventionalName = (name: string): boolean => /^[A-Z][A-Z\d_]{0,63}$/.test(name);

const isBlankOrComment = (text: string): boolean => /^\s*(?:#|$)/.test(text);

/** As in shells and Docker Compose, a `#` in an unquoted value starts a comment only after a space. */
function parseUnquoted(source: string): RawValue {
  const comment = source.search(/\s#/);
  return { text: (comment === -1 ? source : source.slice(0, comment)).trim(), quote: undefined };
}

/** Detects double-quoted text such as `"C:\new"`, in which `\n` was probably not meant as a line break. */
function hasUnintendedEscapes(text: string): boolean {
  let hasKnownEscape = false;
  let hasLiteralBackslash = /^(?:[A-Za-z]:|\.\.?)\\[^\\]|^\\\\[\w.-]{2,255}\\\w{3}/.test(text);
  for (let index = text.indexOf('\\'); index !== -1; index = text.indexOf('\\', index + 2)) {
    const escaped = text.charAt(index + 1);
    if ('nr"\\'.includes(escaped)) hasKnownEscape = true;
    else if (escaped !== '$') hasLiteralBackslash = true;
  }
  return hasKnownEscape && hasLiteralBackslash;
}

function parseQuoted(text: string, quote: RawValue['quote']): RawValue | FormatError {
  return quote === '"' && hasUnintendedEscapes(text)
    ? new FormatError('In double quotes \\n, \\r and \\\\ are escapes; put a path or a pattern in single quotes')
    : { text, quote };
}

/** Parses a file whose line breaks are `\n`. A bad line becomes an error statement, and parsing continues after it. */
export function parseEnvFile(file: string): Statement[] {
  const statements: Statement[] = [];
  const endOfLine = (from: number): number => (file.includes('\n', from) ? file.indexOf('\n', from) : file.length);
  let hasSyntaxError = false;

  for (let start = 0, line = 1, end; start < file.length; start = end + 1, line++) {
    end = endOfLine(start);
    const source = file.slice(start, end);
    if (isBlankOrComment(source)) continue;
    const add = (name: string | undefined, value: Statement['value']): void => {
      statements.push({ line, name, value });
      hasSyntaxError ||= name === undefined;
    };

    const [head = '', name] = START.exec(source) ?? [];
    const rest = source.slice(head.length);
    const quote = rest.trimStart().charAt(0);
    if (name === undefined) {
      add(undefined, new FormatError('Expected NAME=value, or a comment that starts with #'));
    } else if (/[‘’“”„]/.test(quote)) {
      add(name, new FormatError('Typographic quotes do not quote; use straight ones'));
    } else if (quote !== '"' && quote !== "'" && quote !== '`') {
      add(name, parseUnquoted(rest));
    } else {
      const valueStart = end - rest.trimStart().length + 1;
      const valueEnd = endOfQuoted(file, valueStart, quote, quote === '"');
      if (valueEnd !== -1 && isBlankOrComment(file.slice(valueEnd, endOfLine(valueEnd)))) {
        const text = file.slice(valueStart, valueEnd - 1);
        add(name, parseQuoted(text, quote));
        line += text.split('\n').length - 1;
        end = endOfLine(valueEnd);
      } else if (valueEnd !== -1 && valueEnd <= end) {
        add(name, new FormatError('Text follows the closing quote; put the whole value in quotes of the other kind'));
      } else {
        // The next lines may belong to this value, so this is an error even if the name is not one of our settings.
        // After an earlier syntax error, what looks like a name may itself be a line of a secret.
        const subject = isConventionalName(name) && !hasSyntaxError ? `the value of ${name}` : 'a value';
        add(undefined, new FormatError(`The quote that opens ${subject} is not closed`));
      }
    }
  }
  return statements;
}
