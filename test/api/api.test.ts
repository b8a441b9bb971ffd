// The public API of every entry, as the built declarations have it. A released name or signature must stay:
// read a difference before you accept it with `npx jest test/api -u`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '../..');
const dist = join(root, 'dist');
const { exports: routes } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.keys(routes).filter((route) => route !== './package.json');
const files = readdirSync(dist).filter((file) => file.endsWith('.d.cts'));
const program = ts.createProgram(
  files.map((file) => join(dist, file)),
  { module: ts.ModuleKind.Node16, types: [] },
);
const checker = program.getTypeChecker();

function exportsOf(route) {
  const source = program.getSourceFile(join(root, routes[route].types.default))!;
  return checker.getExportsOfModule(checker.getSymbolAtLocation(source)!).map((symbol) => ({
    name: symbol.name,
    target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  }));
}

// Only code counts, so that a name such as `text` or `date` is not found in a sentence.
const manual = readdirSync(join(root, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .flatMap((file) => readFileSync(join(root, 'docs', file), 'utf8').match(/```[^]*?```|`[^`\n]+`/g) ?? []);
const namesInManual = new Set(manual.join(' ').match(/[\w$]+/g));

/** The bundled declarations state each builder in `t` as `typeof` the one that has the comment. */
function commentOf(symbol) {
  const type = symbol.valueDeclaration?.type;
  const documented = type && ts.isTypeQueryNode(type) ? checker.getSymbolAtLocation(type.exprName)! : symbol;
  return [symbol, documented].flatMap((each) => each.getDocumentationComment(checker));
}

describe.each(entries)('the entry %s', (route) => {
  test('exports the known names', () => {
    expect(
      exportsOf(route)
        .map(({ name }) => name)
        .sort()
        .join('\n'),
    ).toMatchSnapshot();
  });

  test('has each of them in the manual', () => {
    // A tool loads a default export by the entry's path, so it has no name to look up.
    const names = exportsOf(route).map(({ name }) => name);
    expect(names.filter((name) => name !== 'default' && !namesInManual.has(name))).toEqual([]);
  });

  test('documents each of them', () => {
    const bare = exportsOf(route).filter(
      ({ target }) => !(target.flags & ts.SymbolFlags.Namespace) && commentOf(target).length === 0,
    );
    expect(bare.map(({ name }) => name)).toEqual([]);
  });
});

test('the declarations behind them are the known ones', () => {
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = files.flatMap((file) => {
    const source = program.getSourceFile(join(dist, file))!;
    const own = source.statements.filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node));
    // The bundler numbers names that clash, in an order that means nothing.
    return own.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, source).replace(/(?<=\w)\$\d+/g, ''));
  });
  expect(
    declarations
      .filter((text) => !text.startsWith('declare const t_'))
      .sort()
      .join('\n'),
  ).toMatchSnapshot();
});
