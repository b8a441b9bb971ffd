const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
export const STRING_LITERAL = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|`(?:\\[^]|\$(?!\{)|[^`\\$])*`/;
const PATTERN = /(?<=[=(,:[]\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+\//;
/** A division, or a template whose substitutions hold no text. */
const KEPT = /(?<=\d\s*)\/|\/(?!.*\/)|`(?:\\[^]|\$\{[^{}"'`/]*\}|\$(?!\{)|[^`\\$])*`/;
/** The last alternative keeps all that follows a `/` or a template that only a parser could classify. */
const TOKEN = new RegExp(
  `(${COMMENT.source})|(${STRING_LITERAL.source}|${PATTERN.source})|${KEPT.source}|[/\`][^]*`,
  'g',
);

/** Removes the comments from source text, and empties its strings and regular expressions. No code is ever removed. */
export const codeOnly = (source: string): string =>
  source.replace(TOKEN, (token, comment, text) => (comment ? ' ' : text ? '""' : token));
