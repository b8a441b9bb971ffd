import { dirname, relative, sep } from 'node:path';
import { Unsupported } from '../classes/findings';
import type { Module } from '../project/module';
import {
  bindingsOf,
  findBinding,
  isExported,
  isExternal,
  isNode,
  isSameTarget,
  type Names,
  type Target,
} from '../project/names';
import { hasModifier, nameOf, referencesIn, type TS, ts, walk } from '../project/typescript';

export interface NewImport {
  readonly from: string;
  readonly name: string;
  readonly local: string;
}

/** Gives new code the names that it needs in one file, and records the imports for them. */
export class Scope {
  readonly imports: NewImport[] = [];
  readonly #taken = new Set<string>();

  /** `replaced` holds the references that are about to be removed, whose names can therefore be reused. */
  constructor(
    readonly names: Names,
    readonly module: Module,
    replaced: ReadonlySet<TS.Node> = new Set(),
  ) {
    const freed = new Set([...replaced].map((node) => node.getText()));
    for (const statement of module.source.statements)
      if (!ts.isImportDeclaration(statement))
        for (const use of referencesIn(statement)) if (!replaced.has(use)) freed.delete(use.text);
    walk(module.source, (node) => {
      // Only the scopes around a class matter, not those of the functions inside it.
      if (!ts.isClassDeclaration(node)) return;
      for (let scope: TS.Node | undefined = node; scope !== undefined; scope = scope.parent)
        for (const name of bindingsOf(scope).keys()) if (!freed.has(name)) this.#taken.add(name);
    });
  }

  #existing(target: Target): string | undefined {
    for (const [name, binding] of bindingsOf(this.module.source)) {
      const isValue =
        !ts.isTypeOnlyImportDeclaration(binding) ||
        (isNode(target) && (ts.isTypeAliasDeclaration(target) || ts.isInterfaceDeclaration(target)));
      if (isValue && isSameTarget(this.names.follow(binding), target)) return name;
    }
    return undefined;
  }

  /** The local name of an export. It gets another name if its own is already in use. */
  import(from: string, name: string, preferred = name): string {
    const found =
      this.#existing({ from, name }) ?? this.imports.find((other) => other.from === from && other.name === name)?.local;
    if (found !== undefined) return found;
    const renamed = /^[A-Z]/.test(preferred)
      ? `Modelith${preferred}`
      : preferred === 't'
        ? 'types'
        : `${preferred}Type`;
    let local = this.#taken.has(preferred) && from.startsWith('modelith') ? renamed : preferred;
    for (let count = 2; this.#taken.has(local); count++) local = `${preferred}${count}`;
    this.#taken.add(local);
    this.imports.push({ from, name, local });
    return local;
  }

  /** The specifier that imports a declaration. It is `undefined` if another package has it, and keeps it private. */
  #specifierOf(declaration: TS.Node, name: string): string | undefined {
    const { project } = this.names;
    const holder = project.packageOf(project.moduleOf(declaration));
    if (holder !== undefined && holder !== project.packageOf(this.module))
      return this.names.exportOf(holder.entry, name) === declaration ? holder.name : undefined;
    const path = relative(dirname(this.module.path), declaration.getSourceFile().fileName).replaceAll(sep, '/');
    const hasExtensions = /from ['"]\.[^'"]*\.[cm]?js['"]/.test(this.module.source.text);
    return (path.startsWith('.') ? path : `./${path}`).replace(/\.([cm]?)tsx?$/, hasExtensions ? '.$1js' : '');
  }

  /** The name, in this file, of what a reference in an inherited or expanded decorator refers to. */
  #adopt(reference: TS.Identifier): string {
    const target = this.names.resolve(reference);
    if (target === undefined) return reference.text;
    const existing = this.#existing(target);
    if (existing !== undefined) return existing;
    if (isExternal(target) && target.name !== '*' && !target.from.startsWith('.'))
      return this.import(target.from, target.name, reference.text);
    if (isNode(target) && isExported(target)) {
      const name = hasModifier(target, ts.SyntaxKind.DefaultKeyword)
        ? 'default'
        : nameOf(target as TS.NamedDeclaration)!;
      const specifier = this.#specifierOf(target, name);
      if (specifier !== undefined) return this.import(specifier, name, reference.text);
    }
    throw new Unsupported(
      reference,
      `this rule must be repeated in another file, which cannot import "${reference.text}". Export it`,
    );
  }

  /** The text of a node, for use in this file. */
  textOf(node: TS.Node): string {
    let text = node.getText();
    if (node.getSourceFile() === this.module.source) return text;
    for (const reference of referencesIn(node).reverse()) {
      const binding = findBinding(reference.text, reference);
      if (binding === undefined || (binding.pos >= node.pos && binding.end <= node.end)) continue;
      const local = this.#adopt(reference);
      const isShorthand =
        ts.isShorthandPropertyAssignment(reference.parent) && reference !== node && local !== reference.text;
      const start = reference.getStart() - node.getStart();
      text =
        text.slice(0, start) +
        (isShorthand ? `${reference.text}: ${local}` : local) +
        text.slice(start + reference.getWidth());
    }
    return text;
  }
}
