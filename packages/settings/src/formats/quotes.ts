/**
 * Finds the end of quoted text: the index just after the first `quote` at or after `start`, or -1 if there is none.
 * With `hasEscapes`, a quote that a backslash escapes is skipped.
 *
 * This is a loop because a regular expression for it overflows the stack on a value of several megabytes.
 */
export function endOfQuoted(text: string, start: number, quote: string, hasEscapes: boolean): number {
  for (let index = start; index < text.length; index++) {
    if (hasEscapes && text[index] === '\\') index++;
    else if (text[index] === quote[0] && text.startsWith(quote, index)) return index + quote.length;
  }
  return -1;
}
