import { BYTE_ORDER_MARK } from '../project/module';
import { applyEdits, type Edit, inOrder } from './edits';
import type { FileChange } from './file';

const CONTEXT = 3;

/** Replaces the lines from `start` up to, but not including, `end`. */
interface LineChange {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly string[];
}

/** Splits after each line feed, as `patch` and `git apply` do. */
const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function lineChanges(lines: readonly string[], edits: readonly Edit[]): LineChange[] {
  const offsets = [0];
  for (const line of lines) offsets.push(offsets.at(-1)! + line.length);
  let cursor = 0;
  const lineAt = (position: number): number => {
    while (cursor < lines.length - 1 && offsets[cursor + 1]! <= position) cursor++;
    return cursor;
  };
  const blocks: { start: number; end: number; edits: Edit[] }[] = [];
  for (const edit of inOrder(edits)) {
    const [start, end] = [lineAt(edit.start), lineAt(edit.end) + 1];
    const last = blocks.at(-1);
    if (last === undefined || start >= last.end) blocks.push({ start, end, edits: [edit] });
    else Object.assign(last, { end, edits: [...last.edits, edit] });
  }
  return blocks.flatMap(({ start, end, edits: own }) => {
    const shift = offsets[start]!;
    const shifted = own.map((edit) => ({ ...edit, start: edit.start - shift, end: edit.end - shift }));
    const added = linesOf(applyEdits(lines.slice(start, end).join(''), shifted));
    while (start < end && added[0] === lines[start]) [start] = [start + 1, added.shift()];
    while (start < end && added.at(-1) === lines[end - 1]) [end] = [end - 1, added.pop()];
    return start === end && added.length === 0 ? [] : [{ start, end, lines: added }];
  });
}

const marked = (mark: string, lines: readonly string[]): string[] =>
  lines.map((line) => mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`));

/** Formats the change as a unified diff. */
export function formatDiff(name: string, { module, edits }: FileChange): string {
  const mark = module.hasByteOrderMark ? BYTE_ORDER_MARK : '';
  const lines = linesOf(mark + module.source.text);
  const changes = lineChanges(
    lines,
    edits.map((edit) => ({ ...edit, start: edit.start + mark.length, end: edit.end + mark.length })),
  );
  const hunks: LineChange[][] = [];
  for (const change of changes) {
    const last = hunks.at(-1);
    if (last !== undefined && change.start - last.at(-1)!.end <= 2 * CONTEXT) last.push(change);
    else hunks.push([change]);
  }
  let result = `--- a/${name}\n+++ b/${name}\n`;
  let growth = 0;
  for (const hunk of hunks) {
    const first = Math.max(hunk[0]!.start - CONTEXT, 0);
    const last = Math.min(hunk.at(-1)!.end + CONTEXT, lines.length);
    let position = first;
    const body = hunk.flatMap(({ start, end, lines: added }) => {
      const unchanged = lines.slice(position, start);
      position = end;
      return [...marked(' ', unchanged), ...marked('-', lines.slice(start, end)), ...marked('+', added)];
    });
    const added = hunk.reduce((sum, change) => sum + change.lines.length - (change.end - change.start), 0);
    result += `@@ -${first + 1},${last - first} +${first + 1 + growth},${last - first + added} @@\n`;
    result += [...body, ...marked(' ', lines.slice(position, last))].join('');
    growth += added;
  }
  return result;
}
