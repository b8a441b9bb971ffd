// Converts JavaScript regular expressions to JSON Schema patterns, which have no flags and run in Unicode mode.
import { needsUnicodeMode, toUnicodeSyntax } from '#core';

/** Replaces each escape and character class with `_`, so that a search for `^`, `.` or `(?=` finds only operators. */
const withoutLiterals = (pattern: string): string => pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, '_');

/** Whether a pattern has a lookahead or a lookbehind. */
export const hasLookaround = (pattern: string): boolean => /\(\?<?[=!]/.test(withoutLiterals(pattern));

/**
 * Returns the JSON Schema pattern for a regular expression, or `undefined` if its meaning depends on a flag or it is
 * invalid in Unicode mode. `original` is the pattern as the user wrote it, and is kept unchanged where possible.
 */
export function portablePattern({ source, flags }: RegExp, original: string | RegExp): string | undefined {
  const syntax = withoutLiterals(source);
  if (flags.includes('i') || (flags.includes('m') && /[$^]/.test(syntax))) return undefined;
  if (flags.includes('s') && syntax.includes('.')) return undefined;
  if (!/[uv]/.test(flags) && needsUnicodeMode(source)) return undefined;
  return [typeof original === 'string' ? original : source, toUnicodeSyntax(source)].find((text) => {
    try {
      return new RegExp(text, 'u');
    } catch {
      return false;
    }
  });
}
