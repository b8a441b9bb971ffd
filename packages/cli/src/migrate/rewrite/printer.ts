import { type TS, ts, walk } from '../project/typescript';
import type { Code, Entry } from '../translate/code';
import type { Scope } from './scope';
import type { Style } from './style';

export const indentationAt = (source: TS.SourceFile, position: number): string =>
  /^[ \t]*/.exec(source.text.slice(position - source.getLineAndCharacterOfPosition(position).character, position))![0];

const LINE_BREAK = /\r\n|\r|\n/;

const lastLineOf = (text: string): string => text.split(LINE_BREAK).at(-1)!;

/** Whether the text of a node must not be touched, because a string or a comment in it spans or ends a line. */
function isRigid(node: TS.Node): { hasMultilineString: boolean; hasComment: boolean } {
  let hasMultilineString = false;
  let hasComment = false;
  walk(node, (inner) => {
    hasMultilineString ||=
      (ts.isTemplateLiteral(inner) || ts.isStringLiteral(inner)) && LINE_BREAK.test(inner.getText());
    hasComment ||= /\/[/*]/.test(inner.getFullText().slice(0, inner.getLeadingTriviaWidth())) && inner !== node;
  });
  // A comment just before a closing bracket leads no node, so the walk does not see it.
  return { hasMultilineString, hasComment: hasComment || /\/\/[^'"`\n]*\n\s*[\]})]/.test(node.getText()) };
}

/** Lays out code as Prettier would: on one line if it fits, and otherwise with one argument on each line. */
export class Printer {
  constructor(
    readonly scope: Scope,
    readonly style: Style,
  ) {}

  /** Turns the application's literals and short functions into trees, so that they are laid out again too. */
  #open(code: Code): Code {
    if (typeof code === 'string' || code.kind !== 'copy' || isRigid(code.node).hasComment) return code;
    const { node } = code;
    const copy = (inner: TS.Node): Code => ({ kind: 'copy', node: inner });
    if (ts.isArrayLiteralExpression(node)) return { kind: 'array', items: node.elements.map(copy) };
    if (ts.isObjectLiteralExpression(node) && node.properties.every(ts.isPropertyAssignment))
      return {
        kind: 'object',
        entries: node.properties
          .filter(ts.isPropertyAssignment)
          .map(({ name, initializer }) => [name.getText(), copy(initializer)]),
      };
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && !node.typeArguments && !node.questionDotToken)
      return { kind: 'call', callee: copy(node.expression), args: node.arguments.map(copy) };
    return code;
  }

  #copied(node: TS.Node, indent: string): string {
    const text = node.getText();
    if (isRigid(node).hasMultilineString) return text;
    const original = indentationAt(node.getSourceFile(), node.getStart());
    const [first, ...rest] = text.split(LINE_BREAK);
    const moved = rest.map((line) =>
      line.trim() === '' ? '' : indent + (line.startsWith(original) ? line.slice(original.length) : line.trimStart()),
    );
    return [first, ...moved].join(this.style.newline);
  }

  #string(value: string): string {
    const escaped = JSON.stringify(value);
    if (this.style.quote === '"' || (value.includes("'") && !value.includes('"'))) return escaped;
    // Inside single quotes, `"` needs no backslash and `'` needs one. Other escapes stay.
    return `'${escaped.slice(1, -1).replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}'`;
  }

  #entry([key, value]: Entry): Code {
    const isShorthand = typeof value === 'object' && value.kind === 'copy' && value.node.getText() === key;
    return isShorthand && /^\w+$/.test(key)
      ? key
      : { kind: 'prefix', text: key === undefined ? '...' : `${key}: `, code: value };
  }

  /** Prints code with no line breaks of its own. Copied code may still have some. */
  flat(given: Code, indent: string): string {
    const code = this.#open(given);
    if (typeof code === 'string') return code;
    const list = (items: readonly Code[]): string => items.map((item) => this.flat(item, indent)).join(', ');
    const { padding } = this.style;
    switch (code.kind) {
      case 'import':
        return this.scope.import(code.from, code.name) + (code.member === undefined ? '' : `.${code.member}`);
      case 'string':
        return this.#string(code.value);
      case 'copy':
        return this.#copied(code.node, indent);
      case 'call':
        return `${this.flat(code.callee, indent)}(${list(code.args)})`;
      case 'method':
        return `${this.flat(code.target, indent)}.${code.name}(${list(code.args)})`;
      case 'array':
        return `[${list(code.items)}]`;
      case 'object':
        return code.entries.length === 0
          ? '{}'
          : `{${padding}${list(code.entries.map((entry) => this.#entry(entry)))}${padding}}`;
      case 'prefix':
        return code.text + this.flat(code.code, indent);
    }
  }

  /** Prints code that starts at `column` of a line with this indentation, and is followed by `trailing` characters. */
  print(given: Code, indent: string, column: number, trailing = 0): string {
    const flat = this.flat(given, indent);
    const code = this.#open(given);
    if (typeof code === 'string' || (!LINE_BREAK.test(flat) && column + flat.length + trailing <= this.style.width))
      return flat;
    switch (code.kind) {
      case 'call':
        return this.#call(this.flat(code.callee, indent), code.args, indent, column, trailing);
      case 'method': {
        const target = this.print(code.target, indent, column, code.name.length + 2);
        const start = LINE_BREAK.test(target) ? lastLineOf(target).length : column + target.length;
        const rest = `.${code.name}(${code.args.map((argument) => this.flat(argument, indent)).join(', ')})`;
        const fits = !LINE_BREAK.test(rest) && start + rest.length + trailing <= this.style.width;
        return target + (fits ? rest : this.#call(`.${code.name}`, code.args, indent, start, trailing));
      }
      case 'array':
        return this.#lines('[', code.items, ']', indent);
      case 'object':
        return this.#lines(
          '{',
          code.entries.map((entry) => this.#entry(entry)),
          '}',
          indent,
        );
      case 'prefix':
        return code.text + this.print(code.code, indent, column + code.text.length, trailing);
      default:
        return flat;
    }
  }

  #call(callee: string, args: readonly Code[], indent: string, column: number, trailing: number): string {
    const last = args.length === 0 ? '' : this.#open(args.at(-1)!);
    const head = `${callee}(${args
      .slice(0, -1)
      .map((argument) => `${this.flat(argument, indent)}, `)
      .join('')}`;
    // Copied code whose first line ends in `{`, such as a function with a body.
    const isBlock = typeof last === 'object' && last.kind === 'copy' && /^[^\n\r]*\{[\r\n]/.test(last.node.getText());
    // A last argument with brackets of its own can start on the first line.
    if (
      typeof last === 'object' &&
      (last.kind === 'object' || last.kind === 'array' || isBlock) &&
      !LINE_BREAK.test(head)
    ) {
      const rest = this.print(last, indent, column + head.length, trailing + 1);
      if (column + head.length + rest.split(LINE_BREAK)[0]!.length <= this.style.width) return `${head}${rest})`;
    }
    return this.#lines(`${callee}(`, args, ')', indent);
  }

  #lines(open: string, items: readonly Code[], close: string, indent: string): string {
    if (items.length === 0) return open + close;
    const { newline, trailingComma } = this.style;
    const inner = indent + this.style.indent;
    const lines = items.map((item) => inner + this.print(item, inner, inner.length, 1));
    return `${open}${newline}${lines.join(`,${newline}`)}${trailingComma}${newline}${indent}${close}`;
  }
}
