// The names that each part of a file declares. Imports are recorded here, and followed in `names.ts`.
import type { Node } from 'oxc-parser';
import { entryOf } from '../base/caching';
import { Unreadable } from '../base/errors';
import { childrenOf, keyName } from '../base/syntax';
import type { SourceFile } from './source-file';

/** A name that a scope declares. For a parameter or a destructured variable, `node` is the identifier. */
export interface Declaration<Declared extends Node = Node> {
  readonly kind: 'declaration';
  readonly name: string;
  readonly node: Declared;
  readonly scope: Scope;
}

/** A name that comes from another module. `imported` is `'*'` for the module as a whole. */
export interface Import {
  readonly kind: 'import';
  readonly specifier: string;
  readonly imported: string;
  readonly isTypeOnly: boolean;
}

export type Binding = Declaration | Import;

function identifiersIn(pattern: Node | null): (Node & { name: string })[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'AssignmentPattern':
      return identifiersIn(pattern.left);
    case 'TSParameterProperty':
      return identifiersIn(pattern.parameter);
    case 'Property':
      return identifiersIn(pattern.value);
    case 'RestElement':
      return identifiersIn(pattern.argument);
    case 'ArrayPattern':
      return pattern.elements.flatMap(identifiersIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap(identifiersIn);
    default:
      return [];
  }
}

const namedPatterns = (patterns: readonly (Node | null)[]): [string, Node][] =>
  patterns.flatMap(identifiersIn).map((identifier) => [identifier.name, identifier]);

/** The names that a statement declares, each with its node. An unnamed default export is called `default`. */
export function declaredBy(statement: Node | null): [string, Node][] {
  switch (statement?.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return declaredBy(statement.declaration);
    case 'VariableDeclaration':
      return statement.declarations.flatMap((variable): [string, Node][] =>
        variable.id.type === 'Identifier' ? [[variable.id.name, variable]] : namedPatterns([variable.id]),
      );
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
    case 'TSEnumDeclaration':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSImportEqualsDeclaration':
      return [[statement.id?.name ?? 'default', statement]];
    case 'TSModuleDeclaration':
      return statement.id.type === 'Identifier' ? [[statement.id.name, statement]] : [];
    default:
      return [];
  }
}

/** The names that are visible only inside a node. */
function declaredInside(node: Node): [string, Node][] {
  switch (node.type) {
    case 'Program':
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.body.flatMap(declaredBy);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    case 'ForStatement':
      return declaredBy(node.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(node.left);
    case 'CatchClause':
      return namedPatterns([node.param]);
    case 'TSMappedType':
      return [[node.key.name, node]];
  }
  const declared = 'typeParameters' in node && 'params' in node ? namedPatterns(node.params) : [];
  if (node.type === 'ClassExpression' && node.id !== null) declared.push([node.id.name, node]);
  if ('typeParameters' in node)
    for (const parameter of node.typeParameters?.params ?? []) declared.push([parameter.name.name, parameter]);
  return declared;
}

function importedBy(statement: Node): [string, Import][] {
  if (statement.type !== 'ImportDeclaration') return [];
  return statement.specifiers.map((entry) => {
    const isNamed = entry.type === 'ImportSpecifier';
    const imported = isNamed ? keyName(entry.imported)! : entry.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    const isTypeOnly = statement.importKind === 'type' || (isNamed && entry.importKind === 'type');
    return [entry.local.name, { kind: 'import', specifier: statement.source.value, imported, isTypeOnly }];
  });
}

const scopes = new WeakMap<Node, Scope>();

/** A node of a syntax tree, with the chain of nodes around it. */
export class Scope {
  #bindings: Map<string, Binding[]> | undefined;

  private constructor(
    readonly file: SourceFile,
    readonly node: Node,
    readonly parent: Scope | undefined,
  ) {}

  /** The top level of a file. */
  static of(file: SourceFile): Scope {
    return entryOf(scopes, file.program, () => new Scope(file, file.program, undefined));
  }

  /** The scope inside a node of this scope. */
  enter(node: Node): Scope {
    return entryOf(scopes, node, () => new Scope(this.file, node, this));
  }

  /** What this scope itself declares under a name. A type and a value may share one, and interfaces merge. */
  bindingsOf(name: string): readonly Binding[] {
    return (this.#bindings ??= this.#collectBindings()).get(name) ?? [];
  }

  /** Visits the nodes below this one in source order, each with its scope. Returning false skips a node's children. */
  walk(visit: (node: Node, scope: Scope) => boolean, from: Node = this.node): void {
    for (const node of childrenOf(from)) {
      if (!visit(node, this)) continue;
      const isScope = node.type === 'TSModuleDeclaration' || declaredInside(node).length > 0;
      (isScope ? this.enter(node) : this).walk(visit, node);
    }
  }

  /** Whether a variable of this scope is declared with `const`. */
  isConstant(variable: Node): boolean {
    return childrenOf(this.node)
      .map((statement) => (statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement))
      .some(
        (list) => list?.type === 'VariableDeclaration' && list.kind === 'const' && childrenOf(list).includes(variable),
      );
  }

  unreadable(node: Node, cause: string): Unreadable {
    return new Unreadable(cause, this.file.positionAt(node.start));
  }

  textOf(node: Node): string {
    return this.file.text.slice(node.start, node.end);
  }

  #collectBindings(): Map<string, Binding[]> {
    const bindings = new Map<string, Binding[]>();
    const add = (name: string, binding: Binding): unknown => entryOf(bindings, name, () => []).push(binding);
    for (const [name, node] of declaredInside(this.node)) add(name, { kind: 'declaration', name, node, scope: this });
    if (this.node.type === 'Program') for (const entry of this.node.body.flatMap(importedBy)) add(...entry);
    return bindings;
  }
}
