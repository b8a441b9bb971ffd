import { Unsupported } from '../classes/findings';
import { type Module, parse, syntaxErrorOf } from '../project/module';
import { ANY_PACKAGE, type Names } from '../project/names';
import { decoratorsOf, type TS, ts } from '../project/typescript';
import { partsOfCode } from '../translate/code';
import type { Conversion, Replacement } from '../translate/model';
import { applyEdits, type Edit, removal } from './edits';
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
  function visit(node: TS.Node, decorator: TS.Decorator): void {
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

function replacementEdits(replacement: Replacement, printer: Printer): Edit[] {
  const { node, added, removed } = replacement;
  const source = node.getSourceFile();
  const { newline } = printer.style;
  // Class decorators go first, because they run bottom-up and the bridge must see the finished class.
  const [replaced] = added.length === 0 ? [] : removed;
  const start = (replaced ?? decoratorsOf(node)[0] ?? node).getStart();
  const indent = indentationAt(source, start);
  const column = source.getLineAndCharacterOfPosition(start).character;
  const lines = [
    ...orphanedComments(replacement),
    ...added.map((code) => `@${printer.print(code, indent, column + 1)}`),
  ];
  const text = lines.join(newline + indent);
  const edits = removed
    .filter((decorator) => decorator !== replaced)
    .map((decorator) => removal(source.text, decorator.getStart(), decorator.end));
  if (replaced !== undefined) return [...edits, { start, end: replaced.end, text }];
  return lines.length === 0 ? edits : [...edits, { start, end: start, text: text + newline + indent }];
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

/** Throws if the conversion needs a name that its file cannot import. */
export function assertPrintable(names: Names, { owner, replacements }: Conversion): void {
  const copied = replacements
    .flatMap(({ added }) => added.flatMap(partsOfCode))
    .flatMap((part) => (typeof part === 'object' && part.kind === 'copy' ? [part.node] : []));
  const foreign = copied.filter((node) => node.getSourceFile() !== owner.module.source);
  const scope = foreign.length === 0 ? undefined : new Scope(names, owner.module);
  for (const node of foreign) scope!.textOf(node);
}

/** Computes the edits for the converted classes of one file. */
export function rewriteFile(names: Names, module: Module, conversions: readonly Conversion[]): FileChange {
  const { source } = module;
  const style = detectStyle(module);
  const mappedTypes = conversions.flatMap((conversion) => conversion.mappedTypes);
  const scope = new Scope(names, module, new Set(mappedTypes));
  const printer = new Printer(scope, style);
  const body = [
    ...conversions.flatMap(({ replacements }) =>
      replacements.flatMap((each) => joinRemovals(source.text, replacementEdits(each, printer))),
    ),
    ...mappedTypes.map((node) => ({
      start: node.getStart(),
      end: node.end,
      text: scope.import('modelith/nestjs', names.exportName(node, ANY_PACKAGE)!),
    })),
  ];
  const before = usedNames(source.statements);
  const after = usedNames(parse(module.path, applyEdits(source.text, body)).statements);
  const reused = new Set(scope.imports.map(({ local }) => local));
  const isObsolete = (name: string): boolean => reused.has(name) || (before.has(name) && !after.has(name));
  const edits = [...importEdits(source, scope.imports, isObsolete, style), ...body];
  const syntaxError = syntaxErrorOf(parse(module.path, applyEdits(source.text, edits)));
  if (syntaxError !== undefined)
    throw new Unsupported(conversions[0]!.owner.node, `the converted file would have ${syntaxError}`);
  return { module, edits, packages: scope.imports.map(({ from }) => from) };
}
