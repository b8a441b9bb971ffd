import type { Module } from './module';
import type { Project } from './project';
import { hasModifier, nameOf, type TS, ts, unwrap, walk } from './typescript';

/** An export of a package. The name `*` stands for the whole package. */
export interface External {
  readonly from: string;
  readonly name: string;
}

/** What a name refers to: a declaration in the project (a source file for `import * as`), or a package's export. */
export type Target = TS.Node | External;

export const isExternal = (target: Target | undefined): target is External => target !== undefined && 'from' in target;

export const isNode = (target: Target | undefined): target is TS.Node => target !== undefined && 'kind' in target;

export const isSameTarget = (a: Target | undefined, b: Target | undefined): boolean =>
  a === b || (isExternal(a) && isExternal(b) && a.from === b.from && a.name === b.name);

function bindNames(name: TS.BindingName, declaration: TS.Node, bindings: Map<string, TS.Node>): void {
  if (ts.isIdentifier(name)) bindings.set(name.text, declaration);
  else
    for (const element of name.elements) if (ts.isBindingElement(element)) bindNames(element.name, element, bindings);
}

const scopes = new WeakMap<TS.Node, Map<string, TS.Node>>();

/** The names that a file, a block or a function declares. A value wins over a type of the same name. */
export function bindingsOf(scope: TS.Node): ReadonlyMap<string, TS.Node> {
  let bindings = scopes.get(scope);
  if (bindings !== undefined) return bindings;
  const found = (bindings = new Map<string, TS.Node>());
  scopes.set(scope, bindings);
  if (ts.isFunctionLike(scope)) for (const parameter of scope.parameters) bindNames(parameter.name, parameter, found);
  if (ts.isFunctionLike(scope) || ts.isClassLike(scope) || ts.isTypeAliasDeclaration(scope))
    for (const parameter of scope.typeParameters ?? []) found.set(parameter.name.text, parameter);
  if (!ts.isSourceFile(scope) && !ts.isBlock(scope) && !ts.isModuleBlock(scope)) return found;
  for (const statement of scope.statements) {
    if (ts.isVariableStatement(statement)) {
      for (const variable of statement.declarationList.declarations) bindNames(variable.name, variable, found);
    } else if (ts.isImportDeclaration(statement) && statement.importClause !== undefined) {
      walk(statement.importClause, (node) => {
        const isBinding = ts.isImportClause(node) || ts.isNamespaceImport(node) || ts.isImportSpecifier(node);
        if (isBinding && node.name !== undefined) found.set(node.name.text, node);
      });
    } else {
      const name = nameOf(statement as TS.DeclarationStatement);
      const isType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
      if (name !== undefined && !(isType && found.has(name))) found.set(name, statement);
    }
  }
  return found;
}

function findBinding(name: string, from: TS.Node): TS.Node | undefined {
  for (let scope: TS.Node | undefined = from; scope !== undefined; scope = scope.parent) {
    const binding = bindingsOf(scope).get(name);
    if (binding !== undefined) return binding;
  }
  return undefined;
}

const isExported = (node: TS.Node): boolean =>
  hasModifier(ts.isVariableDeclaration(node) ? node.parent.parent : node, ts.SyntaxKind.ExportKeyword);

/** Follows names to their declarations, through imports and re-exports. */
export class Names {
  readonly #imported = new Map<TS.Node, Target | undefined>();

  constructor(readonly project: Project) {}

  /** Resolves an identifier, or a member of a namespace or an enum. */
  resolve(node: TS.Node): Target | undefined {
    if (ts.isIdentifier(node)) return this.follow(findBinding(node.text, node));
    if (!ts.isPropertyAccessExpression(node) && !ts.isQualifiedName(node)) return undefined;
    const [left, { text }] = ts.isQualifiedName(node) ? [node.left, node.right] : [node.expression, node.name];
    const owner = this.resolve(left);
    if (isExternal(owner))
      return { from: owner.from, name: ['*', 'default'].includes(owner.name) ? text : `${owner.name}.${text}` };
    if (owner === undefined) return undefined;
    if (ts.isEnumDeclaration(owner)) return owner.members.find((member) => nameOf(member) === text);
    if (ts.isModuleDeclaration(owner)) return owner.body && bindingsOf(owner.body).get(text);
    return ts.isSourceFile(owner) ? this.#exportOf(this.project.moduleOf(owner), text, new Set()) : undefined;
  }

  /** The name that a package exports the node's target under, if the package's name matches. */
  exportName(node: TS.Node, from: RegExp): string | undefined {
    const target = this.resolve(node);
    return isExternal(target) && from.test(target.from) ? target.name : undefined;
  }

  /** Replaces the name of a constant by its initializer, and the name of a function by its declaration. */
  definitionOf(expression: TS.Expression, depth = 0): TS.Node {
    const inner = unwrap(expression);
    const target = this.resolve(inner);
    if (!isNode(target) || depth > 20) return inner;
    if (ts.isExportAssignment(target)) return this.definitionOf(target.expression, depth + 1);
    if (!ts.isVariableDeclaration(target))
      return ts.isParameter(target) || ts.isBindingElement(target) ? inner : target;
    const isConstant = (ts.getCombinedNodeFlags(target) & ts.NodeFlags.Const) !== 0;
    return isConstant && target.initializer !== undefined ? this.definitionOf(target.initializer, depth + 1) : inner;
  }

  /** Follows a binding to its declaration, if it is an import. */
  follow(binding: TS.Node | undefined): Target | undefined {
    const declaration = binding && ts.findAncestor(binding, ts.isImportDeclaration);
    if (binding === undefined || declaration === undefined) return binding;
    if (!this.#imported.has(binding)) {
      const name = ts.isImportSpecifier(binding)
        ? (binding.propertyName ?? binding.name).text
        : ts.isImportClause(binding)
          ? 'default'
          : '*';
      // Set first, so that a circle of re-exports ends.
      this.#imported.set(binding, undefined);
      this.#imported.set(binding, this.#importFrom(declaration.moduleSpecifier, name, new Set()));
    }
    return this.#imported.get(binding);
  }

  #importFrom(specifier: TS.Expression, name: string, seen: Set<Module>): Target | undefined {
    const from = ts.isStringLiteral(specifier) ? specifier.text : '';
    const module = this.project.resolveModule(this.project.moduleOf(specifier), from);
    if (module === undefined) return { from, name };
    return name === '*' ? module.source : this.#exportOf(module, name, seen);
  }

  #exportOf(module: Module, name: string, seen: Set<Module>): Target | undefined {
    if (seen.has(module)) return undefined;
    const path = new Set(seen).add(module);
    const own = bindingsOf(module.source).get(name);
    if (own !== undefined && isExported(own)) return own;
    const starred: TS.Expression[] = [];
    for (const statement of module.source.statements) {
      if (name === 'default' && hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) return statement;
      if (name === 'default' && ts.isExportAssignment(statement))
        return this.resolve(statement.expression) ?? statement;
      if (!ts.isExportDeclaration(statement)) continue;
      const { exportClause: clause, moduleSpecifier: specifier } = statement;
      if (clause === undefined) {
        starred.push(specifier!);
      } else if (ts.isNamespaceExport(clause)) {
        if (clause.name.text === name) return this.#importFrom(specifier!, '*', path);
      } else {
        const element = clause.elements.find((each) => each.name.text === name);
        const local = element && (element.propertyName ?? element.name);
        if (local)
          return specifier ? this.#importFrom(specifier, local.text, new Set([...seen, module])) : this.resolve(local);
      }
    }
    const found = starred.map((specifier) => this.#importFrom(specifier, name, path));
    return found.find(isNode) ?? found.find(isExternal);
  }
}
