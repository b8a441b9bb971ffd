import { Unsupported } from '../classes/findings';
import { type Module, parse, syntaxErrorOf } from '../project/module';
import type { Names } from '../project/names';
import { decoratorsOf, type TS, ts } from '../project/typescript';
import { partsOfCode, type Replacement } from '../translate/code';
import { applyEdits, type Edit, itemRemoval, removal } from './edits';
import { importEdits, usedNames } from './imports';
import { indentationAt, Printer } from './printer';
import { Scope } from './scope';
import { detectStyle } from './style';

/** The edits to one file. */
export interface FileChange {
  readonly module: Module;
  readonly edits: readonly Edit[];
  /** The packages that the new code imports. */
  readonly packages: readonly string[];
}

/** The comments inside removed decorators, except those in code that is copied. */
function orphanedComments({ added, removed }: Replacement): string[] {
  const copied = added
    .flatMap(partsOfCode)
    .flatMap((part) => (typeof part === 'object' && part.kind === 'copy' ? [part.node] : []));
  const comments = new Map<number, string>();
  function visit(node: TS.Node, decorator: TS.Node): void {
    const { text } = node.getSourceFile();
    if (node.pos > decorator.getStart())
      for (const { pos, end } of [
        ...(ts.getTrailingCommentRanges(text, node.pos) ?? []),
        ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
      ])
        comments.set(pos, text.slice(pos, end));
    if (!copied.includes(node)) for (const child of node.getChildren()) visit(child, decorator);
  }
  for (const decorator of removed) if (/\/[/*]/.test(decorator.getText())) visit(decorator, decorator);
  return [...comments.values()];
}

/** Puts new items at the start of an array or object literal. */
function prependingEdits({ node, added }: Replacement, first: TS.Node | undefined, printer: Printer): Edit[] {
  const source = node.getSourceFile();
  const start = node.getStart() + 1;
  const isMultiline = first !== undefined && /[\r\n]/.test(source.text.slice(start, first.getStart()));
  const indent = indentationAt(source, (first ?? node).getStart());
  const gap = isMultiline ? printer.style.newline + indent : '';
  const text = added.map((code) => gap + printer.flat(code, indent)).join(',');
  return [{ start, end: start, text: first === undefined ? text : `${text},${isMultiline ? '' : ' '}` }];
}

function replacementEdits(replacement: Replacement, printer: Printer): Edit[] {
  const { node, added, removed } = replacement;
  if (ts.isArrayLiteralExpression(node)) return prependingEdits(replacement, node.elements[0], printer);
  if (ts.isObjectLiteralExpression(node)) return prependingEdits(replacement, node.properties[0], printer);
  const source = node.getSourceFile();
  const { newline } = printer.style;
  const [replaced, ...others] = removed;
  const start = (replaced ?? decoratorsOf(node)[0] ?? node).getStart();
  const indent = indentationAt(source, start);
  const column = source.getLineAndCharacterOfPosition(start).character;
  const sign = ts.isCallExpression(node) ? '' : '@';
  const text = [
    ...orphanedComments(replacement),
    ...added.map((code) => sign + printer.print(code, indent, column + sign.length)),
  ].join(newline + indent);
  return [
    ...others.map((other) =>
      ts.isDecorator(other) ? removal(source.text, other.getStart(), other.end) : itemRemoval(source.text, other),
    ),
    replaced === undefined ? { start, end: start, text: text + newline + indent } : { start, end: replaced.end, text },
  ];
}

/** Adjacent removals on one line leave that line blank, so they are joined first. */
function joinRemovals(text: string, edits: readonly Edit[]): Edit[] {
  const joined: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    const isSameLine =
      last?.text === '' && edit.text === '' && edit.start <= last.end && !/[\r\n]/.test(text[last.end - 1]!);
    if (isSameLine) joined[joined.length - 1] = removal(text, last.start, edit.end);
    else if (last !== undefined && last.text !== '' && edit.text === '' && edit.start < last.end)
      joined.push({ ...edit, start: last.end });
    else joined.push(edit);
  }
  return joined;
}

/** Computes the edits to one file. */
export function rewriteFile(names: Names, module: Module, replacements: readonly Replacement[]): FileChange {
  const { source } = module;
  const style = detectStyle(module);
  const scope = new Scope(names, module);
  const printer = new Printer(scope, style);
  const body = replacements.flatMap((each) => joinRemovals(source.text, replacementEdits(each, printer)));
  const before = usedNames(source.statements);
  const after = usedNames(parse(module.path, applyEdits(source.text, body)).statements);
  const isObsolete = (name: string): boolean => before.has(name) && !after.has(name);
  const edits = [...importEdits(source, scope.imports, isObsolete, style), ...body];
  const syntaxError = syntaxErrorOf(parse(module.path, applyEdits(source.text, edits)));
  if (syntaxError !== undefined)
    throw new Unsupported(replacements[0]!.node, `the converted file would have ${syntaxError}`);
  return { module, edits, packages: scope.imports.map(({ from }) => from) };
}
