import type * as Toml from 'smol-toml';
import { loadPeer, type Peer } from '#shared';
import { FormatError, MARKDOWN_FENCE_REASON, UNUSUAL_SPACE, UNUSUAL_SPACE_REASON } from './format-error';
import { endOfQuoted } from './quotes';
import { attachSourceText } from './scalar';

const PARSER: Peer = { name: 'smol-toml', oldest: '1.4.0', below: '2', neededBy: 'Reading TOML' };

/** A date, time or float in value position. Integers are left out, because the parser returns them exactly. */
const FLOAT_OR_DATE =
  /(?<=[=[,\s])[-+]?\d[\d_]*(?:[-:.]|[eE][-+]?\d)[\w:.+-]*(?: \d\d:[\w:.+-]*)?(?=[ \t]*(?:[,\]}#\n]|$))/;

/** Replaces each string, comment, float and date of a document. Digits inside strings and comments do not match. */
function replaceTokens(text: string, replace: (source: string, isFloatOrDate: boolean) => string): string {
  const token = new RegExp(`("""|'''|"|')|#.*|(${FLOAT_OR_DATE.source})`, 'g');
  let result = '';
  let end = 0;
  for (let match = token.exec(text); match !== null; match = token.exec(text)) {
    const [, quote, floatOrDate] = match;
    if (quote !== undefined) {
      let closing = endOfQuoted(text, token.lastIndex, quote, quote.startsWith('"'));
      if (closing === -1) break;
      // A multi-line string can end in quotes of its own, just before the closing three.
      while (quote.length === 3 && text[closing] === quote[0]) closing++;
      token.lastIndex = closing;
    }
    result +=
      text.slice(end, match.index) + replace(text.slice(match.index, token.lastIndex), floatOrDate !== undefined);
    end = token.lastIndex;
  }
  return result + text.slice(end);
}

/** Explains a syntax error if the line shows a common mistake, such as a decimal comma or unquoted text. */
function explainCommonMistake(line: string): string | undefined {
  if (line.startsWith('```')) return MARKDOWN_FENCE_REASON;
  if (UNUSUAL_SPACE.test(replaceTokens(line, () => ''))) return UNUSUAL_SPACE_REASON;
  if (/=\s*[-+]?\d[\d.]*,\d[\d,.]*\s*(?:#|$)/.test(line))
    return 'TOML has no decimal commas or thousands separators; write a number like 1234.5';
  if (/=\s*\d\d?([./-])\d\d?\1\d{4}\b/.test(line))
    return 'a date cannot start with the day or the month; write it year first, like 2026-12-31';
  if (/=\s*"[A-Za-z]:\\/.test(line)) return 'a backslash in double quotes is an escape; put a path in single quotes';
  if (/=\s*(?!true\b|false\b)[\p{L}/]/u.test(line)) return 'text needs quotes, and true and false are in lower case';
  return undefined;
}

/** Parses TOML with `smol-toml`. Floats, dates and times come back as `Scalar`s that keep their source text. */
export function parseToml(text: string): unknown {
  const { parse, TomlError } = loadPeer(PARSER) as typeof Toml;
  try {
    const withQuotedLiterals = (): string =>
      replaceTokens(text, (source, isFloatOrDate) => (isFloatOrDate ? `"${source}"` : source));
    const options = { integersAsBigInt: 'asNeeded' } as const;
    return attachSourceText(parse(text, options), parse(withQuotedLiterals(), options));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // Only the first line is used. The rest of the library's message quotes the file, which can contain secrets.
    const libraryReason = error.message.split('\n', 1)[0]!.replace(/^Invalid TOML document: /, '');
    const reason = explainCommonMistake(text.split('\n')[error.line - 1] ?? '') ?? libraryReason;
    throw new FormatError(`Not readable as TOML at line ${error.line} column ${error.column}: ${reason}`);
  }
}
