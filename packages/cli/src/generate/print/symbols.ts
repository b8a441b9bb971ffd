import type { AliasDeclaration, ClassDeclaration, Declaration } from '../convert/type-node';
import { classOf } from '../convert/type-tree';
import { isExportName, isReservedTypeName, moduleScope, propertyNames, typeName } from '../source/names';

/** Whether a definition is exactly its own class. Such an alias is not printed, and the class takes its name. */
export const isItsClass = (alias: AliasDeclaration): boolean =>
  alias.type.kind === 'reference' && alias.type.target.kind === 'class' && alias.type.target.owner === alias;

/** The declaration that a reference prints. It skips other names for a class, which need not be defined yet. */
export const printedTarget = (target: Declaration): Declaration => classOf({ kind: 'reference', target }) ?? target;

/** The identifiers of a module's declarations and properties. */
export class Symbols {
  /** Definitions that are also exported under their own name, because their identifier had to differ from it. */
  readonly extraExports: [identifier: string, name: string][] = [];
  readonly #scope = moduleScope();
  readonly #identifiers = new Map<Declaration, string>();
  readonly #properties = new Map<ClassDeclaration, Map<string, string>>();

  constructor(declarations: readonly Declaration[]) {
    const scope = this.#scope;
    const aliases = declarations.filter((declaration) => declaration.kind === 'alias');
    const wantedBy = ({ name, isGivenName }: AliasDeclaration): string => typeName(name, isGivenName);
    // Names that are used unchanged come first, so that a converted or derived name never displaces one.
    function rank(declaration: Declaration): number {
      const offset = declaration.isSecondary ? 4 : 0;
      if (declaration.kind === 'class') return offset + 3;
      if (!declaration.isGivenName) return offset + 2;
      return offset + Number(wantedBy(declaration) !== declaration.name || isReservedTypeName(declaration.name));
    }
    const claim = (wanted: string): string => scope.claim(isReservedTypeName(wanted) ? `${wanted}Model` : wanted);
    const identifierOf = (declaration: Declaration): string => {
      if (declaration.kind === 'alias') return claim(wantedBy(declaration));
      const { owner, name } = declaration;
      if (owner === undefined) return claim(typeName(name, false));
      return isItsClass(owner) ? this.of(owner) : claim(`${this.of(owner)}Object`);
    };
    for (const declaration of declarations.toSorted((left, right) => rank(left) - rank(right)))
      this.#identifiers.set(declaration, identifierOf(declaration));
    const exported = new Set(this.#identifiers.values());
    for (const alias of aliases) {
      if (!alias.isGivenName || exported.has(alias.name) || !isExportName(alias.name)) continue;
      exported.add(alias.name);
      this.extraExports.push([this.of(alias), alias.name]);
    }
  }

  of(declaration: Declaration): string {
    return this.#identifiers.get(declaration)!;
  }

  /** The local name of an import. It differs if a declaration has the name. */
  ofImport(name: string): string {
    return this.#scope.has(name) && !isReservedTypeName(name) ? `_${name}` : name;
  }

  property(owner: ClassDeclaration, key: string): string {
    if (!this.#properties.has(owner))
      this.#properties.set(owner, propertyNames(owner.shape.fields.map((field) => field.key)));
    return this.#properties.get(owner)!.get(key)!;
  }
}
