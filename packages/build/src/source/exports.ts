import { entryOf } from '../base/caching';
import { keyName } from '../base/syntax';
import { declaredBy, type Import } from './scope';
import type { SourceFile } from './source-file';

/** An export of a name from the file's own top level. */
interface LocalExport {
  readonly kind: 'local';
  readonly local: string;
  readonly isTypeOnly: boolean;
}

/** What the export statements of a file say. */
export interface Exports {
  readonly named: ReadonlyMap<string, readonly (LocalExport | Import)[]>;
  /** The statements `export * from`. */
  readonly stars: readonly Import[];
  /** The name in `export = name`, whose members are then the exports. */
  readonly assigned: string | undefined;
}

function collectExports({ program, isDeclarationFile }: SourceFile): Exports {
  const named = new Map<string, (LocalExport | Import)[]>();
  const stars: Import[] = [];
  let assigned: string | undefined;
  const add = (name: string, entry: LocalExport | Import): unknown => entryOf(named, name, () => []).push(entry);
  const local = (name: string, isTypeOnly = false): LocalExport => ({ kind: 'local', local: name, isTypeOnly });
  // A declaration file exports everything that it declares, unless it has a list of exports.
  const exportsAll =
    isDeclarationFile && !program.body.some((node) => node.type === 'ExportNamedDeclaration' && !node.declaration);

  for (const statement of program.body) {
    const declared = declaredBy(statement).map(([name]) => name);
    if (statement.type === 'ExportDefaultDeclaration') {
      const name = statement.declaration.type === 'Identifier' ? statement.declaration.name : declared[0];
      if (name !== undefined) add('default', local(name));
    } else if (statement.type === 'ExportAllDeclaration') {
      const { source, exported, exportKind } = statement;
      const all: Import = { kind: 'import', specifier: source.value, imported: '*', isTypeOnly: exportKind === 'type' };
      if (exported === null) stars.push(all);
      else add(keyName(exported)!, all);
    } else if (statement.type === 'ExportNamedDeclaration') {
      for (const name of declared) add(name, local(name));
      for (const entry of statement.specifiers) {
        const isTypeOnly = statement.exportKind === 'type' || entry.exportKind === 'type';
        const [specifier, imported] = [statement.source?.value, keyName(entry.local)!];
        add(
          keyName(entry.exported)!,
          specifier === undefined ? local(imported, isTypeOnly) : { kind: 'import', specifier, imported, isTypeOnly },
        );
      }
    } else if (statement.type === 'TSExportAssignment') {
      if (statement.expression.type === 'Identifier') assigned = statement.expression.name;
    } else if (exportsAll) {
      for (const name of declared) add(name, local(name));
    }
  }
  return { named, stars, assigned };
}

const known = new WeakMap<SourceFile, Exports>();

export const exportsOf = (file: SourceFile): Exports => entryOf(known, file, () => collectExports(file));
