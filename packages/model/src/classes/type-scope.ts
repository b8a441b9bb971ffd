import type { Class } from '#core';
import { type Namespace, resolveName } from './registry';
import { asTypeVariable } from '../types/references';
import type { TypeLike } from '../types/type';
import { declarationsOf, inheritanceChain } from './declarations';
import { NO_ARGUMENTS, substitution, type TypeArguments, typeParamsOf } from './type-params';

/** The context in which `t.ref()` names and type variables are resolved: that of the class that declared the type. */
export interface TypeScope {
  /** The class that declared the type, or `undefined` for a `TypeAdapter`. */
  readonly owner: Class | undefined;
  readonly module: string;
  readonly typeArguments: TypeArguments;
  /** Extra names to search. This is a function because `modelRebuild` can add namespaces later. */
  namespaces(): Namespace[];
}

/** Returns the scope of `model` and of each base class, in that order. Type arguments are passed up to the bases. */
export function typeScopesOf(model: Class): Map<Class, TypeScope> {
  const chain = inheritanceChain(model);
  const namespaces = (): Namespace[] =>
    chain.map((current) => declarationsOf(current).parentNamespace).filter((names) => names !== undefined);
  const scopes = new Map<Class, TypeScope>();
  let typeArguments = NO_ARGUMENTS;
  let subclassScope: TypeScope | undefined;
  for (const owner of chain) {
    const { module = '', generic, isRoot, annotated } = declarationsOf(owner);
    // The class returned by `RootModel()` has no name or module of its own, so it uses those of its subclass.
    const scope =
      isRoot && subclassScope !== undefined
        ? { ...subclassScope, typeArguments }
        : { owner, module, typeArguments, namespaces };
    scopes.set(owner, scope);
    if (generic === undefined) subclassScope = scope;
    else typeArguments = substitution.get().argumentsOf(generic, typeArguments);
    // Passing a look-up makes `substitute` open lazy types, in which the variables of `owner` may stand.
    const args = annotated?.baseArguments?.map((type) =>
      substitution.get().substitute(type, typeArguments, (name) => lookUp(name, scope, name)),
    );
    if (args)
      typeArguments = substitution
        .get()
        .argumentsOf({ origin: Object.getPrototypeOf(owner) as Class, args }, NO_ARGUMENTS);
  }
  return scopes;
}

/** Resolves a `t.ref()` name to the declaring class itself, one of its type parameters, or a registered model. */
export function lookUp(name: string, scope: TypeScope, place: string): TypeLike {
  const { owner } = scope;
  if (owner !== undefined) {
    if (name === (declarationsOf(owner).name ?? owner.name)) return owner;
    const parameter = typeParamsOf(owner).find((type) => asTypeVariable(type)?.name === name);
    if (parameter !== undefined) return parameter;
  }
  return resolveName(name, scope.module, scope.namespaces(), place);
}
