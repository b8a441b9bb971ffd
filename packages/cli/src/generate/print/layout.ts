// A minimal pretty-printer. A group goes on one line if it fits, and otherwise has one item on each line.

export const LINE_WIDTH = 120;

interface Group {
  readonly open: string;
  readonly close: string;
  readonly items: readonly Layout[];
  /** The group as one line. It has a line break if the group, or one inside it, is `expanded`. */
  readonly flat: string;
}

export type Layout = string | Group | readonly Layout[];

const isSequence = (layout: Layout): layout is readonly Layout[] => Array.isArray(layout);

export function flat(layout: Layout): string {
  if (typeof layout === 'string') return layout;
  return isSequence(layout) ? layout.map(flat).join('') : layout.flat;
}

function group(open: string, items: readonly Layout[], close: string, padding = ''): Layout {
  if (items.length === 0) return open + close;
  return { open, close, items, flat: `${open}${padding}${items.map(flat).join(', ')}${padding}${close}` };
}

export const list = (items: readonly Layout[]): Layout => group('[', items, ']');
export const braces = (items: readonly Layout[]): Layout => group('{', items, '}', ' ');

/** Puts each item of a group on its own line even if they would fit on one, so that a diff shows which changed. */
export const expanded = (layout: Layout): Layout =>
  typeof layout === 'string' || isSequence(layout) ? layout : { ...layout, flat: `${layout.flat}\n` };

/** A call. Brackets or braces in its only argument open on the line of the call, as in `t.union([`. */
export function call(callee: string, ...args: readonly (Layout | undefined)[]): Layout {
  const given = args.filter((argument) => argument !== undefined);
  const hugs = given.length === 1 && /^[[{]/.test(flat(given[0]!));
  return hugs ? [`${callee}(`, given[0]!, ')'] : group(`${callee}(`, given, ')');
}

/** Renders a layout whose first line starts at `indent`. */
export function render(layout: Layout, indent = ''): string {
  let output = indent;
  let column = indent.length;
  function write(part: Layout, margin: string, trailing: number): void {
    if (isSequence(part)) {
      part.forEach((item, index) => write(item, margin, trailing + widthBeforeBreak(part.slice(index + 1))));
    } else if (
      typeof part === 'string' ||
      (column + part.flat.length + trailing <= LINE_WIDTH && !part.flat.includes('\n'))
    ) {
      output += flat(part);
      column += flat(part).length;
    } else {
      output += part.open;
      for (const item of part.items) {
        output += `\n${margin}  `;
        column = margin.length + 2;
        write(item, `${margin}  `, 1);
        output += ',';
      }
      output += `\n${margin}${part.close}`;
      column = margin.length + part.close.length;
    }
  }
  write(layout, indent, 0);
  return output;
}

function widthBeforeBreak(parts: readonly Layout[]): number {
  const end = parts.findIndex((part) => typeof part !== 'string');
  return flat(end === -1 ? parts : parts.slice(0, end)).length;
}
