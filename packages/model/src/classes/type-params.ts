// The type parameters of generic models.
import { type Class, OptionalPart, UsageError } from '#core';
import { asTypeVariable } from '../types/references';
import { definitionOfType, nameOfType, type Type, type TypeLike } from '../types/type';
import { type Declarations, declarationsOf, inheritanceChain } from './declarations';

/** Maps the names of type variables to their arguments. */
export type TypeArguments = ReadonlyMap<string, TypeLike>;

export const NO_ARGUMENTS: TypeArguments = new Map();

export const nameOfVariable = (variable: Type): string => asTypeVariable(variable)!.name;

/** Lists the type variables that occur in a type. */
function freeVariables(type: TypeLike): Type[] {
  if (typeof type === 'function') return declarationsOf(type).generic?.args.flatMap(freeVariables) ?? [];
  return asTypeVariable(type) === undefined ? definitionOfType(type).parts.flatMap(freeVariables) : [type];
}

/**
 * Returns a class's unbound type parameters: those that it declares, those that remain in the arguments of a partly
 * parametrized base, or else those that it inherits.
 */
export function typeParamsOf(model: Class<unknown>): readonly Type[] {
  for (const current of inheritanceChain(model)) {
    const { typeParams, generic } = declarationsOf(current);
    if (typeParams !== undefined) return typeParams;
    if (generic !== undefined)
      return [...new Map(freeVariables(current).map((variable) => [nameOfVariable(variable), variable])).values()];
  }
  return [];
}

/**
 * Checks that a subclass's `typeParams` include every unbound parameter of its base, which could otherwise never
 * receive an argument.
 */
export function assertListsOpenVariables(model: Class, listed: readonly Type[]): void {
  const names = listed.map(nameOfVariable);
  const open = typeParamsOf(Object.getPrototypeOf(model) as Class).map((variable) => asTypeVariable(variable)!);
  const missing = open.find((variable) => variable.default === undefined && !names.includes(variable.name));
  if (missing === undefined) return;
  throw new UsageError(
    'type-arguments',
    `The base of ${model.name} takes ${missing.name}. List it in typeParams too, or extend parametrize(Base, …).`,
  );
}

export const defaultParametrizedName = (origin: Class, args: readonly TypeLike[]): string =>
  `${nameOfType(origin)}[${args.map(nameOfType).join(', ')}]`;

/** `parametrize` provides these, since no class has type arguments before it is called. */
export const substitution = new OptionalPart<{
  substitute(type: TypeLike, given: TypeArguments, lookUp?: (name: string) => TypeLike): TypeLike;
  argumentsOf(generic: NonNullable<Declarations['generic']>, outer: TypeArguments): TypeArguments;
  specialize(origin: Class, args: readonly TypeLike[]): Class;
}>('generic models');
