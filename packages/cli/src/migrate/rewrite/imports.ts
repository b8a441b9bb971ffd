import { referencesIn, type TS, ts } from '../project/typescript';
import { type Edit, itemRemoval, removal } from './edits';
import type { NewImport } from './scope';
import type { Style } from './style';

/** The names that a file refers to outside its imports. */
export const usedNames = (nodes: readonly TS.Node[]): Set<string> =>
  new Set(nodes.flatMap((node) => (ts.isImportDeclaration(node) ? [] : referencesIn(node).map(({ text }) => text))));

function namedImports(specifiers: readonly string[], around: number, style: Style): string {
  const flat = `{${style.padding}${specifiers.join(', ')}${style.padding}}`;
  if (around + flat.length <= style.width || specifiers.length === 1) return flat;
  const lines = specifiers.map((specifier) => style.indent + specifier).join(`,${style.newline}`);
  return `{${style.newline}${lines}${style.trailingComma}${style.newline}}`;
}

const specifierOf = ({ name, local }: NewImport): string => (name === local ? name : `${name} as ${local}`);

const sorted = (imports: readonly NewImport[]): string[] =>
  imports.map(specifierOf).sort((a, b) => a.localeCompare(b, 'en'));

/** Adds the new imports, and removes those whose names are no longer needed. */
export function importEdits(
  source: TS.SourceFile,
  added: readonly NewImport[],
  isObsolete: (name: string) => boolean,
  style: Style,
): Edit[] {
  const declarations = source.statements.filter(ts.isImportDeclaration);
  const pending = new Map<string, NewImport[]>();
  for (const item of added) pending.set(item.from, [...(pending.get(item.from) ?? []), item]);
  const edits: Edit[] = [];
  const emptied: TS.ImportDeclaration[] = [];
  for (const declaration of declarations) {
    const clause = declaration.importClause;
    const bindings = clause?.namedBindings;
    if (clause === undefined) continue;
    const elements = bindings !== undefined && ts.isNamedImports(bindings) ? bindings.elements : undefined;
    const from = (declaration.moduleSpecifier as TS.StringLiteral).text;
    const joining =
      elements !== undefined && !ts.isTypeOnlyImportDeclaration(clause) && !/^import type\b/.test(declaration.getText())
        ? (pending.get(from) ?? [])
        : [];
    if (joining.length > 0) pending.delete(from);
    const locals = [
      clause.name,
      ...(elements?.map(({ name }) => name) ?? [(bindings as TS.NamespaceImport | undefined)?.name]),
    ].filter((name) => name !== undefined);
    if (joining.length === 0 && locals.length > 0 && locals.every(({ text }) => isObsolete(text))) {
      emptied.push(declaration);
      continue;
    }
    const obsolete = elements?.filter(({ name }) => isObsolete(name.text)) ?? [];
    if (elements === undefined || obsolete.length + joining.length === 0) continue;
    if (joining.length === 0 && /\/[/*]/.test(bindings!.getText())) {
      edits.push(...obsolete.map((element) => itemRemoval(source.text, element)));
    } else {
      const kept = elements.filter((element) => !obsolete.includes(element)).map((element) => element.getText());
      const around = declaration.getWidth() - bindings!.getWidth();
      edits.push({
        start: bindings!.getStart(),
        end: bindings!.end,
        text: namedImports([...kept, ...sorted(joining)], around, style),
      });
    }
  }

  const lines = [...pending]
    .sort(([a], [b]) => Number(a.startsWith('.')) - Number(b.startsWith('.')) || a.localeCompare(b, 'en'))
    .map(([from, items]) => {
      const end = ` from ${style.quote}${from}${style.quote}${style.semicolon}`;
      return `import ${namedImports(sorted(items), 'import '.length + end.length, style)}${end}`;
    });
  const text = lines.join(style.newline);
  // The new imports take the place of an old one, preferably of class-validator's.
  const replaced =
    lines.length === 0
      ? undefined
      : (emptied.find((declaration) => /class-validator/.test(declaration.moduleSpecifier.getText())) ?? emptied[0]);
  for (const declaration of emptied) {
    const start = declaration.getStart();
    edits.push(
      declaration === replaced ? { start, end: declaration.end, text } : removal(source.text, start, declaration.end),
    );
  }
  if (lines.length === 0 || replaced !== undefined) return edits;
  const anchor =
    declarations.find(({ moduleSpecifier }) => /^.\./.test(moduleSpecifier.getText())) ?? declarations.at(-1);
  if (anchor === undefined) {
    const start = source.statements[0]!.getStart(source, true);
    return [...edits, { start, end: start, text: text + style.newline + style.newline }];
  }
  const isFirst = anchor === declarations[0] || !/^.\./.test(anchor.moduleSpecifier.getText());
  const previous = isFirst ? anchor : declarations[declarations.indexOf(anchor) - 1]!;
  const lineEnd = previous.end + /^[ \t]*(?:\/\/[^\r\n]*)?/.exec(source.text.slice(previous.end))![0].length;
  return [...edits, { start: lineEnd, end: lineEnd, text: style.newline + text }];
}
