/** Replaces a range of a file's text. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const inOrder = (edits: readonly Edit[]): Edit[] => edits.toSorted((a, b) => a.start - b.start || a.end - b.end);

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let position = 0;
  for (const edit of inOrder(edits)) {
    result += text.slice(position, Math.max(position, edit.start)) + edit.text;
    position = Math.max(position, edit.end);
  }
  return result + text.slice(position);
}

/** Removes a range with the spaces after it, or with its whole lines if nothing else is on them. */
export function removal(text: string, start: number, end: number): Edit {
  let lineStart = start;
  while (text[lineStart - 1] === ' ' || text[lineStart - 1] === '\t') lineStart--;
  const after = /[ \t]*(\r\n|\r|\n)?/y;
  after.lastIndex = end;
  const [matched, lineBreak] = after.exec(text)!;
  const startsLine = lineStart === 0 || /[\r\n]/.test(text[lineStart - 1]!);
  if (lineBreak === undefined) return { start, end: end + matched.length, text: '' };
  return startsLine ? { start: lineStart, end: end + matched.length, text: '' } : { start: lineStart, end, text: '' };
}

/** Removes an item of a list with its comma. The comments between the items stay. */
export function itemRemoval(text: string, item: { getStart(): number; readonly end: number }): Edit {
  const comma = /^\s*,/.exec(text.slice(item.end, item.end + 40))?.[0].length ?? 0;
  return removal(text, item.getStart(), item.end + comma);
}
