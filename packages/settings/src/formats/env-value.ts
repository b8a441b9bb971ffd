// Evaluates a value from a `.env` file. Escapes and `$NAME` references are replaced in a single pass, so that the
// backslash that `\\` produces cannot escape a `$` after it.
import { isConventionalName, type RawValue } from './env-file';
import { FormatError } from './format-error';

/** Finds the value of a referenced name. An error means that the referenced line could not be read. */
export type LookUp = (name: string) => string | FormatError | undefined;

/** Limits the text that references add. Lines that each repeat the previous one twice would fill the memory. */
const MAX_EXPANSION = 2 ** 20;

const DOUBLE_QUOTE_ESCAPES: Readonly<Record<string, string>> = { '\\n': '\n', '\\r': '\r', '\\"': '"', '\\\\': '\\' };

const ESCAPE = /\\[nr"\\$]/g;

const NAME = String.raw`[A-Za-z_]\w*`;
const FALLBACK = String.raw`[^{}]*(?:(?<=\$)\{\w+\}[^{}]*){0,100}`;

/** Matches an escape, a supported reference, or the start of an unsupported one such as `$(`. */
const ESCAPE_OR_REFERENCE = new RegExp(
  String.raw`${ESCAPE.source}|\$(?:(${NAME})|\{(${NAME})(?:(:?-)(${FALLBACK}))?\}|[{(])`,
  'g',
);

const ESCAPE_HINT = 'to keep a $, write \\$ or use single quotes';

/** Outside double quotes a backslash is an ordinary character, so the text of the escape is kept. */
const unescape = (escape: string, quote: RawValue['quote']): string =>
  quote === '"' ? (DOUBLE_QUOTE_ESCAPES[escape] ?? escape) : escape;

/** Resolves a match of `$NAME`, `${NAME}`, `${NAME:-fallback}` or `${NAME-fallback}`. An unset name is an error. */
function resolveReference(match: RegExpExecArray, quote: RawValue['quote'], lookUp: LookUp): string | FormatError {
  const [, bareName, bracedName, operator, fallback = ''] = match;
  const name = bareName ?? bracedName;
  if (name === undefined)
    return new FormatError(`Only $NAME, \${NAME} and \${NAME:-fallback} are expanded; ${ESCAPE_HINT}`);
  const value = lookUp(name);
  if (operator !== undefined && (value === undefined || (value === '' && operator === ':-')))
    return evaluate({ text: fallback, quote }, lookUp);
  // Only `${LIKE_THIS}` is named in the message. Anything else may be the rest of a password that contains a `$`.
  const subject = bracedName !== undefined && isConventionalName(name) ? name : 'The name after a $';
  return value ?? new FormatError(`${subject} is not set in the environment or above; ${ESCAPE_HINT}`);
}

/** Replaces the escapes in a value, and also its references if `lookUp` is given. Single quotes prevent both. */
export function evaluate({ text, quote }: RawValue, lookUp: LookUp | undefined): string | FormatError {
  if (quote === "'") return text;
  if (lookUp === undefined) return text.replace(ESCAPE, (escape) => unescape(escape, quote));
  let result = '';
  let end = 0;
  let expansion = 0;
  for (const match of text.matchAll(ESCAPE_OR_REFERENCE)) {
    const [source] = match;
    let replacement: string | FormatError;
    if (source.startsWith('\\')) {
      replacement = source === '\\$' ? '$' : unescape(source, quote);
    } else {
      replacement = resolveReference(match, quote, lookUp);
      if (replacement instanceof FormatError) return replacement;
      expansion += replacement.length;
      if (expansion > MAX_EXPANSION)
        return new FormatError(`The value expands to more than ${MAX_EXPANSION} characters`);
    }
    result += text.slice(end, match.index) + replacement;
    end = match.index + source.length;
  }
  return result + text.slice(end);
}
