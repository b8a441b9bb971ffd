// Compiles the `pattern` constraint of strings.
import { UsageError } from '../errors/usage-error';

/** Matches an escape, or a hyphen next to a class escape such as `\w`, where it cannot form a range. */
const ESCAPE_OR_HYPHEN = /(\\[dws]|\\p\{[^}]*\})-|-(?=\\[dwsp])|\\(.)/gis;

/** Rewrites what only Unicode mode rejects, but what has one obvious meaning: `\_`, `\-` and `[\w-.]`. */
export const toUnicodeSyntax = (source: string): string =>
  source.replace(ESCAPE_OR_HYPHEN, (match, classEscape = '', escaped?: string) => {
    if (escaped === undefined) return `${classEscape}\\x2d`;
    if (escaped > '~') return escaped;
    return /[ !"#%&',:;<=>@_`~-]/.test(escaped) ? `\\x${escaped.charCodeAt(0).toString(16)}` : match;
  });

/**
 * Whether a pattern has syntax that is silently read as literal text outside Unicode mode: `\p{L}`, `\u{1F600}`, or
 * syntax from other languages such as `\Z` and `[:alpha:]`.
 */
export const needsUnicodeMode = (source: string): boolean =>
  /\\(?:u\{|[aeg-jl-mopqyzACE-RT-VX-Z])|\[:\w+:\]/.test(source.replaceAll('\\\\', '_'));

/**
 * Compiles a pattern without the `g` and `y` flags, which would make `test` depend on earlier calls. A string is read
 * in Unicode mode, as JSON Schema specifies.
 */
export function statelessPattern(pattern: RegExp | string): RegExp {
  if (typeof pattern !== 'string') {
    const source = pattern.sticky ? `(?<![^])(?:${pattern.source})` : pattern.source;
    return new RegExp(source, pattern.flags.replace(/[gy]/g, ''));
  }
  let reason: unknown;
  // The last attempt accepts leftovers such as an unescaped `{`, if dropping the flag cannot change their meaning.
  const attempts = [
    [pattern, 'u'],
    [toUnicodeSyntax(pattern), 'u'],
    ...(needsUnicodeMode(pattern) || /[\ud800-\udbff]/.test(pattern) ? [] : [[pattern]]),
  ];
  for (const [source, flags] of attempts) {
    try {
      return new RegExp(source!, flags);
    } catch (error) {
      reason ??= error;
    }
  }
  throw new UsageError('invalid-option', `"pattern" is no regular expression: ${String(reason)}`);
}
