/** Replaces the text from `start` to `end`. Without `end`, it is an insertion. */
export interface Edit {
  readonly start: number;
  readonly end?: number;
  readonly text: string;
}

/** Applies edits that do not overlap. Those with the same start keep their order. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  let result = '';
  let copied = 0;
  for (const { start, end = start, text } of edits.toSorted((left, right) => left.start - right.start)) {
    result += source.slice(copied, start) + text;
    copied = end;
  }
  return result + source.slice(copied);
}
