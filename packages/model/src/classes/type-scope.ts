import type { Class } from '#core';
import { type Namespace, resolveName } from './registry';
import { asTypeVariable } from '../types/references';
import type { TypeLike } from '../types/type';
import { declarationsOf, lineageOf } from './declarations';
import { argumentsOf, NO_ARGUMENTS, type TypeArguments, typeParamsOf } from './generics';

/** Where the names and type variables in a type get their meaning. */
export interface Scope {
  /** The class that declared the type. An adapter has none. */
  readonly owner: Class | undefined;
  readonly module: string;
  readonly typeArguments: TypeArguments;
  /** A function, since `modelRebuild` adds namespaces later. */
  namespaces(): Namespace[];
}

/** The scope of each class in the lineage of `model`, nearest first. */
export function scopesOf(model: Class): Map<Class, Scope> {
  const lineage = lineageOf(model);
  const namespaces = (): Namespace[] =>
    lineage.map((current) => declarationsOf(current).parentNamespace).filter((names) => names !== undefined);
  const scopes = new Map<Class, Scope>();
  let typeArguments = NO_ARGUMENTS;
  let below: Scope | undefined;
  for (const owner of lineage) {
    const { module = '', generic, isRoot } = declarationsOf(owner);
    const scope =
      isRoot && below !== undefined ? { ...below, typeArguments } : { owner, module, typeArguments, namespaces };
    scopes.set(owner, scope);
    if (generic === undefined) below = scope;
    else typeArguments = argumentsOf(generic, typeArguments);
  }
  return scopes;
}

/** What a name stands for: the class itself, a type parameter, or what the registry finds. */
export function lookUp(name: string, scope: Scope, place: string): TypeLike {
  const { owner } = scope;
  if (owner !== undefined) {
    if (name === (declarationsOf(owner).name ?? owner.name)) return owner;
    const parameter = typeParamsOf(owner).find((type) => asTypeVariable(type)?.name === name);
    if (parameter !== undefined) return parameter;
  }
  return resolveName(name, scope.module, scope.namespaces(), place);
}
