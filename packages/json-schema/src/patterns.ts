// Converts JavaScript regular expressions to JSON Schema patterns, which have no flags and run in Unicode mode.

/** Replaces each escape and character class with `_`, so that a search for `^`, `.` or `(?=` finds only operators. */
export const withoutLiterals = (pattern: string): string => pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, '_');

/**
 * Returns the JSON Schema pattern for a regular expression, or `undefined` if its meaning depends on a flag or it is
 * invalid in Unicode mode. `original` is the pattern as the user wrote it, and is kept unchanged where possible.
 */
export function portablePattern({ source, flags }: RegExp, original: string | RegExp): string | undefined {
  const syntax = withoutLiterals(source);
  if (flags.includes('i') || (flags.includes('m') && /[$^]/.test(syntax))) return undefined;
  if (flags.includes('s') && syntax.includes('.')) return undefined;
  // Unicode mode rejects an unnecessary escape such as `\-`, but accepts the same character as `\x2d`.
  const withHexEscapes = source.replace(/\\(.)/g, (escape, character: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
  );
  return [typeof original === 'string' ? original : source, withHexEscapes].find((text) => {
    try {
      return new RegExp(text, 'u');
    } catch {
      return false;
    }
  });
}
