// Finds what a name means, through scopes, namespaces, imports and exports.
import type { Node } from 'oxc-parser';
import { entryOf } from '../base/caching';
import { tryReading, Unreadable } from '../base/errors';
import { dottedName, withoutAssertions } from '../base/syntax';
import { exportsOf } from './exports';
import type { Files } from './files';
import { isLibrary, LIBRARY_NAMES } from './library';
import { type Binding, type Declaration, type Import, Scope } from './scope';
import type { SourceFile } from './source-file';

/** What a name stands for. The name of a library export or a global may be dotted, as in `Temporal.PlainDate`. */
export type Entity =
  | Declaration
  | { readonly kind: 'module'; readonly file: SourceFile }
  | { readonly kind: 'library' | 'global'; readonly name: string };

/** TypeScript keeps three tables of names, so one name can be a type, a value and a namespace at once. */
export type Meaning = 'type' | 'value' | 'namespace';

/** The declarations that a dotted name leads to, and the members that remain, such as `Red` in `Color.Red`. */
export interface Resolved {
  readonly entities: readonly [Entity, ...Entity[]];
  readonly members: readonly string[];
}

function hasMeaning(entity: Entity, meaning: Meaning): boolean {
  if (entity.kind !== 'declaration') return entity.kind !== 'module' || meaning !== 'type';
  switch (entity.node.type) {
    case 'TSEnumDeclaration':
      return true;
    case 'TSModuleDeclaration':
      return meaning !== 'type';
    case 'ClassDeclaration':
    case 'ClassExpression':
      return meaning !== 'namespace';
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSTypeParameter':
    case 'TSMappedType':
      return meaning === 'type';
    default:
      return meaning === 'value';
  }
}

const isFound = (entities: readonly Entity[]): entities is Resolved['entities'] => entities.length > 0;

/**
 * For each barrel file, the `export *` statements that gave each name when they were last searched. It saves a search of
 * the whole barrel for each importer. The answer is checked against the present files, so a stale entry does no harm.
 */
const starIndexes = new WeakMap<SourceFile, Map<string, Import[]>>();

export class Names {
  /** The exports that are being looked up, which stops a cycle of re-exports. */
  readonly #pending = new Set<string>();

  constructor(readonly files: Files) {}

  /** Resolves a plain or dotted name. A name that nothing declares is a global. */
  resolve(scope: Scope, [first, ...members]: readonly string[], meaning: Meaning): Resolved {
    const entities = this.#lookUp(scope, first!, members.length > 0 && meaning === 'type' ? 'namespace' : meaning);
    return this.descend(entities, members, meaning);
  }

  /** Resolves an expression that is a name. Returns `undefined` for other expressions and for broken imports. */
  resolveValue(scope: Scope, expression: Node): Entity | undefined {
    const name = dottedName(withoutAssertions(expression));
    const resolved = name && tryReading(() => this.resolve(scope, name, 'value'));
    return resolved?.members.length === 0 ? resolved.entities[0] : undefined;
  }

  /** The name of the library export that an expression refers to, such as `Field`. */
  libraryName(scope: Scope, expression: Node): string | undefined {
    const entity = this.resolveValue(scope, expression);
    return entity?.kind === 'library' ? entity.name : undefined;
  }

  /** Follows the members of a dotted name for as long as they are members of modules and namespaces. */
  descend(entities: Resolved['entities'], members: readonly string[], meaning: Meaning): Resolved {
    const [member, ...rest] = members;
    if (member === undefined) return { entities, members };
    const wanted = rest.length > 0 && meaning === 'type' ? 'namespace' : meaning;
    const found = entities.flatMap((owner) => this.#memberOf(owner, member)).filter((e) => hasMeaning(e, wanted));
    return isFound(found) ? this.descend(found, rest, meaning) : { entities, members };
  }

  /** What an import of a whole module stands for. */
  moduleOf(importer: SourceFile, specifier: string): Entity {
    return isLibrary(specifier)
      ? { kind: 'library', name: '' }
      : { kind: 'module', file: this.files.follow(importer, specifier) };
  }

  /** What a file exports under a name. With `atRunTime`, type-only exports do not count. */
  exported(file: SourceFile, name: string, atRunTime = false): Entity[] {
    const key = `${file.path}\0${name}`;
    if (this.#pending.has(key)) return [];
    this.#pending.add(key);
    try {
      return [...new Set(this.#findExport(file, name, atRunTime))];
    } finally {
      this.#pending.delete(key);
    }
  }

  /** Lists the names that a file exports, including those behind `export *`. */
  exportNames(file: SourceFile, visited = new Set<SourceFile>()): string[] {
    if (visited.has(file)) return [];
    visited.add(file);
    const { named, stars } = exportsOf(file);
    return [...named.keys(), ...stars.flatMap((star) => this.#namesBehind(file, star, visited))];
  }

  #namesBehind(file: SourceFile, { specifier }: Import, visited: Set<SourceFile>): readonly string[] {
    if (isLibrary(specifier)) return LIBRARY_NAMES;
    const target = this.files.find(file, specifier);
    return target === undefined ? [] : this.exportNames(target, visited).filter((name) => name !== 'default');
  }

  #lookUp(start: Scope, name: string, meaning: Meaning): Resolved['entities'] {
    for (let scope: Scope | undefined = start; scope !== undefined; scope = scope.parent) {
      const found = this.#declaredIn(scope, name).filter((entity) => hasMeaning(entity, meaning));
      if (isFound(found)) return found;
    }
    return [{ kind: 'global', name }];
  }

  #declaredIn(scope: Scope, name: string, atRunTime = false): Entity[] {
    const { node, parent, file } = scope;
    // The blocks of a namespace that is declared several times see each other's members.
    if (node.type === 'TSModuleDeclaration' && node.id.type === 'Identifier')
      return this.#declaredIn(parent!, node.id.name).flatMap((block) => this.#memberOf(block, name));
    return scope.bindingsOf(name).flatMap((binding) => {
      const entities = this.#follow(file, binding, atRunTime);
      if (entities.length > 0 || atRunTime || binding.kind !== 'import') return entities;
      throw new Unreadable(`"${binding.specifier}" has no export ${binding.imported}`);
    });
  }

  #follow(file: SourceFile, binding: Binding, atRunTime: boolean): Entity[] {
    if (binding.kind === 'declaration') {
      if (binding.node.type !== 'TSImportEqualsDeclaration') return [binding];
      const reference = binding.node.moduleReference;
      if (reference.type === 'TSExternalModuleReference') return [this.moduleOf(file, reference.expression.value)];
      throw binding.scope.unreadable(binding.node, `the alias "import ${binding.name} =" is not followed`);
    }
    const { specifier, imported, isTypeOnly } = binding;
    if (atRunTime && isTypeOnly) return [];
    if (specifier === 'decimal.js' && imported === 'default') return [{ kind: 'library', name: 'Decimal' }];
    const module = this.moduleOf(file, specifier);
    if (imported === '*') return [module];
    return module.kind === 'module'
      ? this.exported(module.file, imported, atRunTime)
      : this.#memberOf(module, imported);
  }

  #memberOf(owner: Entity, name: string): Entity[] {
    if (owner.kind === 'module') return this.exported(owner.file, name);
    if (owner.kind !== 'declaration') {
      const isRoot = owner.name === '' || owner.name === 'globalThis';
      return [{ kind: owner.kind, name: isRoot ? name : `${owner.name}.${name}` }];
    }
    const { node, scope } = owner;
    if (node.type !== 'TSModuleDeclaration' || node.body === undefined) return [];
    return this.#declaredIn(scope.enter(node).enter(node.body), name);
  }

  #findExport(file: SourceFile, name: string, atRunTime: boolean): Entity[] {
    const { named, stars, assigned } = exportsOf(file);
    if (assigned !== undefined) {
      const whole = this.#declaredIn(Scope.of(file), assigned);
      return name === 'default' ? whole : whole.flatMap((owner) => this.#memberOf(owner, name));
    }
    const entries = named.get(name);
    if (entries !== undefined) {
      return entries.flatMap((entry) => {
        if (entry.kind === 'import') return this.#follow(file, entry, atRunTime);
        return atRunTime && entry.isTypeOnly ? [] : this.#declaredIn(Scope.of(file), entry.local, atRunTime);
      });
    }
    const search = (index: Map<string, Import[]> | undefined): Entity[] =>
      (index?.get(name) ?? []).flatMap((star) => this.#follow(file, { ...star, imported: name }, atRunTime));
    let found = search(starIndexes.get(file));
    if (found.length === 0) found = search(this.#indexStars(file));
    // The missing name could be added to any of these files.
    if (found.length === 0 && !atRunTime) for (const star of stars) this.#follow(file, star, false);
    return found;
  }

  #indexStars(file: SourceFile): Map<string, Import[]> {
    const index = new Map<string, Import[]>();
    for (const star of exportsOf(file).stars)
      for (const name of this.#namesBehind(file, star, new Set([file]))) entryOf(index, name, () => []).push(star);
    starIndexes.set(file, index);
    return index;
  }
}
