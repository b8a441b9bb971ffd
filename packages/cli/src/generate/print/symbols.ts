import type { AliasDeclaration, ClassDeclaration, Declaration, TypeNode } from '../convert/type-node';
import { isExportName, isReservedTypeName, moduleScope, propertyNames, typeName } from './names';

/** The class that an alias only gives another name to, if any. */
export function classOf(type: TypeNode): ClassDeclaration | undefined {
  const resolved = resolve(type);
  return resolved.kind === 'reference' && resolved.target.kind === 'class' ? resolved.target : undefined;
}

/** Follows references to aliases, and stops at a class. */
export function resolve(type: TypeNode): TypeNode {
  let current = type;
  while (current.kind === 'reference' && current.target.kind === 'alias') current = current.target.type;
  return current;
}

/** Whether a definition is exactly its own class. Such an alias is not printed, and the class takes its name. */
export const isItsClass = (alias: AliasDeclaration): boolean =>
  alias.type.kind === 'reference' && alias.type.target.kind === 'class' && alias.type.target.owner === alias;

/** The declaration that a reference prints. It skips other names for a class, which need not be defined yet. */
export const printedTarget = (target: Declaration): Declaration => classOf({ kind: 'reference', target }) ?? target;

/** The identifiers of a module's declarations and properties. */
export class Symbols {
  /** Definitions that are also exported under their own name, because their identifier had to differ from it. */
  readonly extraExports: [identifier: string, name: string][] = [];
  readonly #identifiers = new Map<Declaration, string>();
  readonly #properties = new Map<ClassDeclaration, Map<string, string>>();

  constructor(declarations: readonly Declaration[]) {
    const scope = moduleScope();
    const aliases = declarations.filter((declaration) => declaration.kind === 'alias');
    const wantedBy = ({ name, isGivenName }: AliasDeclaration): string => typeName(name, isGivenName);
    // Names that are used unchanged come first, so that a converted or derived name never displaces one.
    const rank = (alias: AliasDeclaration): number =>
      !alias.isGivenName ? 2 : wantedBy(alias) === alias.name && !isReservedTypeName(alias.name) ? 0 : 1;
    const claim = (wanted: string): string => scope.claim(isReservedTypeName(wanted) ? `${wanted}Model` : wanted);
    for (const alias of aliases.toSorted((left, right) => rank(left) - rank(right)))
      this.#identifiers.set(alias, claim(wantedBy(alias)));
    for (const declaration of declarations) {
      if (declaration.kind === 'alias') continue;
      const { owner } = declaration;
      const ownerName = owner && this.of(owner);
      this.#identifiers.set(
        declaration,
        owner && isItsClass(owner)
          ? ownerName!
          : claim(ownerName ? `${ownerName}Object` : typeName(declaration.name, false)),
      );
    }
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

  property(owner: ClassDeclaration, key: string): string {
    if (!this.#properties.has(owner))
      this.#properties.set(owner, propertyNames(owner.shape.fields.map((field) => field.key)));
    return this.#properties.get(owner)!.get(key)!;
  }
}
