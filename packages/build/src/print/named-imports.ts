import type { ImportDeclaration, ImportSpecifier } from 'oxc-parser';
import { entryOf } from '../base/caching';
import type { Edit } from '../base/edits';
import { keyName } from '../base/syntax';
import { Scope } from '../source/scope';
import type { SourceFile } from '../source/source-file';
import { type Identifiers, quote } from './code';

const namedEntriesOf = ({ specifiers }: ImportDeclaration): ImportSpecifier[] =>
  specifiers.filter((entry) => entry.type === 'ImportSpecifier');

/** The imports that expanded code needs. They reuse and extend the file's own statements. */
export class NamedImports {
  /** The local names to add, by specifier and export. */
  readonly #added = new Map<string, Map<string, string>>();
  readonly #statements: ImportDeclaration[];
  /** The names that the file declares below its top level, where they could hide an import. */
  readonly #declared = new Set<string>();

  constructor(
    private readonly file: SourceFile,
    private readonly identifiers: Identifiers,
  ) {
    this.#statements = file.program.body.filter((statement) => statement.type === 'ImportDeclaration');
    Scope.of(file).walk((node, scope) => {
      const isHiding =
        node.type === 'Identifier' && scope.parent !== undefined && scope.bindingsOf(node.name).length > 0;
      if (isHiding) this.#declared.add(node.name);
      return true;
    });
  }

  /** Returns the local name of an export, and notes it if it must be imported. */
  nameOf(specifier: string, name: string): string {
    const existing = this.#valueImportsOf(specifier)
      .flatMap(namedEntriesOf)
      .find((entry) => entry.importKind !== 'type' && keyName(entry.imported) === name);
    if (existing !== undefined) return existing.local.name;
    const isFree = name !== 'default' && Scope.of(this.file).bindingsOf(name).length === 0 && !this.#declared.has(name);
    const isAdded = [...this.#added.values()].some((locals) => [...locals.values()].includes(name));
    const locals = entryOf(this.#added, specifier, () => new Map<string, string>());
    return entryOf(locals, name, () => (isFree && !isAdded ? name : this.identifiers.create(`${name}Value`)));
  }

  /** The edits that add the noted imports, and remove the given exports of modelith from the file's imports. */
  edits(unused: readonly string[]): Edit[] {
    return [...new Set(['modelith', ...this.#added.keys()])].flatMap((specifier): Edit[] => {
      const added = Array.from(
        this.#added.get(specifier) ?? [],
        ([name, local]) =>
          // `Type` is exported only as a type.
          `${specifier === 'modelith' && name === 'Type' ? 'type ' : ''}${name === local ? name : `${name} as ${local}`}`,
      );
      const entries = this.#valueImportsOf(specifier)
        .map(namedEntriesOf)
        .find((list) => list.length > 0);
      if (entries === undefined) {
        const text = `\nimport { ${added.join(', ')} } from ${quote(specifier)};`;
        return added.length === 0 ? [] : [{ start: this.#statements.at(-1)?.end ?? 0, text }];
      }
      const kept = entries.filter((entry) => specifier !== 'modelith' || !unused.includes(keyName(entry.imported)!));
      const text = [...kept.map(({ start, end }) => this.file.text.slice(start, end)), ...added].join(', ');
      return [{ start: entries[0]!.start, end: entries.at(-1)!.end, text }];
    });
  }

  #valueImportsOf(specifier: string): ImportDeclaration[] {
    return this.#statements.filter(({ source, importKind }) => source.value === specifier && importKind !== 'type');
  }
}
