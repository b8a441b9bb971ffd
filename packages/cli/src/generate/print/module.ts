import type { Declaration } from '../convert/type-node';
import type { Problem } from '../source/schema-node';
import { printAlias } from './aliases';
import { printClass } from './classes';
import { baseOf } from './inheritance';
import { braces, render } from './layout';
import { lineComment } from './literals';
import { sortDeclarations } from './order';
import { isItsClass, Symbols } from './symbols';
import { TypePrinter } from './type-printer';

/** What generated code can import, by entry. */
const IMPORTS = {
  modelith: ['aliasChoices', 'BaseModel', 'type ModelDefinition', 't', 'type Type', 'type UploadedFile'],
  'modelith/keywords': [
    'dateTime',
    'format',
    'integer',
    'Keywords',
    'namedEnum',
    'never',
    'oneOf',
    'type SchemaKeywords',
    'Subtypes',
    'tagAt',
    'withKeywords',
  ],
  'modelith/temporal': ['duration', 'Temporal'],
};

function printImports({ imports, symbols }: TypePrinter): string {
  function specifier(written: string): string[] {
    const name = written.replace('type ', '');
    if (!imports.has(name)) return [];
    return [symbols.ofImport(name) === name ? written : `${written} as ${symbols.ofImport(name)}`];
  }
  return Object.entries(IMPORTS)
    .map(([entry, names]) => [entry, names.flatMap(specifier)] as const)
    .filter(([, names]) => names.length > 0)
    .map(([entry, names]) => render(['import ', braces(names), ` from '${entry}';`]))
    .join('\n');
}

export function printModule(
  declarations: readonly Declaration[],
  header: string,
  isStrict: boolean,
): { source: string; ignored: readonly Problem[] } {
  const symbols = new Symbols(declarations);
  const printer = new TypePrinter(symbols, isStrict);
  const bases = new Map(
    declarations.filter((declaration) => declaration.kind === 'class').map((model) => [model, baseOf(model, symbols)]),
  );
  const blocks = sortDeclarations(declarations, bases).flatMap((declaration) => {
    if (declaration.kind === 'alias' && isItsClass(declaration)) return [];
    const block =
      declaration.kind === 'alias'
        ? printAlias(declaration, printer)
        : printClass(
            declaration,
            bases.get(declaration),
            declaration.owner && isItsClass(declaration.owner) ? declaration.owner : undefined,
            printer,
          );
    printer.defined.add(declaration);
    return [block];
  });
  const renamed = symbols.extraExports.map(([identifier, name]) => `${identifier} as ${name}`);
  if (renamed.length > 0)
    blocks.push(
      `// The same definitions under the names that the schema uses.\n${render(['export ', braces(renamed), ';'])}`,
    );
  // Without an import or an export, TypeScript would not take the file for a module.
  const source = `${[`${lineComment(header)}\n${printImports(printer) || 'export {};'}`, ...blocks].join('\n\n')}\n`;
  return { source, ignored: printer.ignored };
}
