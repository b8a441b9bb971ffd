import { FormatError } from './format-error';

/** The limit on an expanded value. Without it, lines that each repeat the previous one twice would fill the memory. */
const MAX_LENGTH = 2 ** 20;

/** Matches an escaped `\$`, a supported reference, or the start of an unsupported one such as `$(`. */
const REFERENCE = /\\\$|\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)(?:(:?-)((?:\$\{\w+\}|[^{}])*))?\}|[{(])/g;

const ESCAPE_HINT = 'to keep a $, write \\$ or use single quotes';

/** Replaces `$NAME`, `${NAME}`, `${NAME:-fallback}` and `${NAME-fallback}`. A name that is not set is an error. */
export function expand(text: string, lookUp: (name: string) => string | FormatError | undefined): string | FormatError {
  let result = '';
  let end = 0;
  for (const { 0: match, 1: bare, 2: braced, 3: operator, 4: fallback = '', index } of text.matchAll(REFERENCE)) {
    const name = bare ?? braced;
    if (name === undefined && match !== '\\$')
      return new FormatError(`Only $NAME, \${NAME} and \${NAME:-fallback} are expanded; ${ESCAPE_HINT}`);
    let value = name === undefined ? '$' : lookUp(name);
    if (operator !== undefined && (value === undefined || (value === '' && operator === ':-')))
      value = expand(fallback, lookUp);
    if (value instanceof FormatError) return value;
    // A name without braces is not printed, because it may be the rest of a password that contains a `$`.
    if (value === undefined)
      return new FormatError(
        `${braced ?? 'The name after a $'} is not set in the environment or above; ${ESCAPE_HINT}`,
      );
    result += text.slice(end, index) + value;
    end = index + match.length;
    if (result.length > MAX_LENGTH) return new FormatError(`The value expands to more than ${MAX_LENGTH} characters`);
  }
  return result + text.slice(end);
}
