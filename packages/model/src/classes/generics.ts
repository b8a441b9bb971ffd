// Generic models. `parametrize(Page, User)` creates a cached subclass of `Page` that records its type arguments; they
// are substituted for the type variables when the subclass's schema is built.
import { type Class, CLASS_SCHEMA, preview, UsageError } from '#core';
import { asTypeVariable, lazy, resolveLazy } from '../types/references';
import { assertType, defineType, definitionOfType, type TypeLike } from '../types/type';
import { annotationsOf, type Declarations, declarationsOf, inheritanceChain } from './declarations';
import { defaultParametrizedName, nameOfVariable, substitution, type TypeArguments, typeParamsOf } from './type-params';
import { subclass } from './subclass';
import { TypeCache } from './type-identity';

/** Replaces the type variables in a type. If `lookUp` is given, `t.ref()` and `t.lazy()` are resolved as well. */
function substitute(type: TypeLike, given: TypeArguments, lookUp?: (name: string) => TypeLike): TypeLike {
  const inner = (part: TypeLike): TypeLike => substitute(part, given, lookUp);
  if (typeof type === 'function') {
    const generic = CLASS_SCHEMA in type ? declarationsOf(type).generic : undefined;
    return generic === undefined ? type : specialize(generic.origin, generic.args.map(inner));
  }
  const { kind, parts, options, build } = definitionOfType(type);
  if (kind === 'typeVar') return given.get(nameOfVariable(type)) ?? type;
  if (kind === 'ref' && lookUp !== undefined) return substitute(lookUp((options as { name: string }).name), given);
  if (kind === 'lazy' && lookUp !== undefined) {
    const target = resolveLazy(options as () => unknown);
    // A target that is not a class may contain this same lazy type, so its substitution is deferred.
    return typeof target === 'function' ? inner(target) : given.size === 0 ? type : lazy(() => inner(target));
  }
  const replaced = parts.map(inner);
  return replaced.every((part, index) => part === parts[index]) ? type : defineType(kind, replaced, options, build);
}

/**
 * Maps the parameters of a generic class to its arguments, substituting `outer` into arguments that are generic too.
 */
function argumentsOf({ origin, args }: NonNullable<Declarations['generic']>, outer: TypeArguments): TypeArguments {
  return new Map(
    typeParamsOf(origin).map((variable, index) => [nameOfVariable(variable), substitute(args[index]!, outer)]),
  );
}

/** Stops infinite expansion, as in a `Tree<T>` with a field of type `Tree<T[]>`: each level has a longer class name. */
const MAX_NAME_LENGTH = 2000;

const specialized = new TypeCache<Class>();

/** Returns the subclass of `origin` for these type arguments, creating it on first use. */
function specialize(origin: Class, args: readonly TypeLike[]): Class {
  return specialized.get([origin, ...args], () => {
    const plainName = defaultParametrizedName(origin, args);
    if (plainName.length > MAX_NAME_LENGTH) {
      throw new UsageError(
        'type-arguments',
        `${origin.name} refers to itself with ever larger type arguments. Pass its own variables on as they are.`,
      );
    }
    const name =
      (origin as { modelParametrizedName?: (args: readonly TypeLike[]) => string }).modelParametrizedName?.(args) ??
      plainName;
    const { module, description, abstract } = declarationsOf(origin);
    return subclass(origin, name, { module, description, abstract, generic: { origin, args } });
  });
}

export const useGenerics = (): void => substitution.provide({ substitute, argumentsOf, specialize });

/**
 * Supplies the type arguments of a generic model. Equal arguments return the same class.
 * @example const UserPage = parametrize(Page<User>, User);
 */
export function parametrize<Model extends Class>(model: Model, ...args: TypeLike[]): Model {
  if (typeof model !== 'function' || !(CLASS_SCHEMA in model)) {
    throw new UsageError('type-arguments', `parametrize() takes a model class first, but got ${preview(model)}.`);
  }
  useGenerics();
  for (const argument of args) assertType('parametrize()', argument);
  const variables = typeParamsOf(model);
  const given = new Map<string, TypeLike>();
  for (const [index, variable] of variables.entries()) {
    const fallback = asTypeVariable(variable)!.default;
    // A parameter's default may refer to an earlier parameter.
    const type = args[index] ?? (fallback && substitute(fallback, given));
    if (type !== undefined) given.set(nameOfVariable(variable), type);
  }
  // The build step declares the type parameters of a class with annotations, so a missing step is the real cause.
  const usesAnnotations = inheritanceChain(model).some((current) => declarationsOf(current).config?.annotations);
  if (usesAnnotations && !declarationsOf(model).isGenerated && variables.length === 0) annotationsOf(model);
  if (variables.length === 0 || args.length > variables.length || given.size < variables.length) {
    const wanted =
      variables.length === 0
        ? 'none; declare them with @Model({ typeParams })'
        : variables.map(nameOfVariable).join(', ');
    throw new UsageError(
      'type-arguments',
      `${model.name} was given ${args.length} type argument(s), but takes ${wanted}.`,
    );
  }
  const isOrigin = declarationsOf(model).generic === undefined;
  return (isOrigin ? specialize(model, [...given.values()]) : substitute(model, given)) as Model;
}
