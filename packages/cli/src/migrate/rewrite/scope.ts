import type { Module } from '../project/module';
import { bindingsOf, isSameTarget, type Names } from '../project/names';
import { type TS, ts, walk } from '../project/typescript';

export interface NewImport {
  readonly from: string;
  readonly name: string;
  readonly local: string;
}

/** Gives new code the names that it needs in one file, and records the imports for them. */
export class Scope {
  readonly imports: NewImport[] = [];
  readonly #taken = new Set<string>();

  constructor(
    readonly names: Names,
    readonly module: Module,
  ) {
    // New code stands in the scope of a class or of a shared decorator, so the names of every scope are avoided.
    walk(module.source, (node: TS.Node) => {
      if (!ts.isSourceFile(node) && ts.findAncestor(node, ts.isClassElement)) return;
      for (const name of bindingsOf(node).keys()) this.#taken.add(name);
    });
  }

  #existing(from: string, name: string): string | undefined {
    for (const [local, binding] of bindingsOf(this.module.source))
      if (!ts.isTypeOnlyImportDeclaration(binding) && isSameTarget(this.names.follow(binding), { from, name }))
        return local;
    return undefined;
  }

  /** The local name of an export. It gets another name if its own is already in use. */
  import(from: string, name: string): string {
    const found =
      this.#existing(from, name) ?? this.imports.find((other) => other.from === from && other.name === name)?.local;
    if (found !== undefined) return found;
    const renamed = /^[A-Z]/.test(name) ? `Modelith${name}` : name === 't' ? 'types' : `${name}Type`;
    let local = this.#taken.has(name) ? renamed : name;
    for (let count = 2; this.#taken.has(local); count++) local = `${name}${count}`;
    this.#taken.add(local);
    this.imports.push({ from, name, local });
    return local;
  }
}
