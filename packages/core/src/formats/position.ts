/** A place in a text, counted from 1. Columns are UTF-16 units, as in most editors. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Converts an offset to a line and column. LF, CRLF and CR each end a line. */
export function positionOf(text: string, offset: number): Position {
  let line = 1;
  let lineStart = 0;
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x0a || (code === 0x0d && text.charCodeAt(index + 1) !== 0x0a)) {
      line++;
      lineStart = index + 1;
    }
  }
  return { line, column: offset - lineStart + 1 };
}

/** Converts a position within an excerpt to a position in the whole text, given the excerpt's start. */
export function positionFrom(start: Position, { line, column }: Position): Position {
  return { line: start.line + line - 1, column: line === 1 ? start.column + column - 1 : column };
}
