// The `t.*` builders for types that are resolved later: `t.lazy()`, `t.ref()` and `t.typeVar()`.
/* eslint-disable @typescript-eslint/no-explicit-any -- the compiler cannot know the target of a reference */
import { ANY, cached, type CoreSchema, type OptionRule, preview, unionKind, UsageError, useKind } from '#core';
import { useValueKinds } from './constraints';
import type { BuildContext } from './context';
import { readOptions } from './scalars';
import {
  checkFunction,
  type DeclaredInput,
  defineType,
  definitionOfType,
  type Infer,
  isTypeLike,
  type Type,
  type TypeLike,
  typeRule,
} from './type';
import { withSerializer } from './wrapping';

type Thunk = () => unknown;

const targets = new WeakMap<Thunk, TypeLike>();

/** Calls the function passed to `t.lazy()` and returns its type. A successful result is cached; a failure is not. */
export function resolveLazy(thunk: Thunk): TypeLike {
  return cached(targets, thunk, () => {
    let target: unknown;
    try {
      target = thunk();
    } catch (cause) {
      if ((cause as Error | undefined)?.name !== 'ReferenceError') throw cause;
      throw new UsageError(
        'class-not-fully-defined',
        `t.lazy() ran too early (${(cause as Error).message}). Use the model only after that is defined.`,
        { cause },
      );
    }
    if (isTypeLike(target)) return target;
    const code = target === undefined ? 'class-not-fully-defined' : 'schema-for-unknown-type';
    throw new UsageError(
      code,
      `The function given to t.lazy() returned ${preview(target)}. It must return a type that is defined by the time of first use.`,
    );
  });
}

/**
 * Builds the schema of the type that a reference points to, guarding against infinite recursion. Classes need no guard
 * here, because `schemaOf` already handles their recursion.
 */
function schemaOfTarget(context: BuildContext, key: object, target: TypeLike, name?: string): CoreSchema {
  const build = (): CoreSchema => context.schemaOf(target);
  return typeof target === 'function' ? build() : context.recursive(key, build, name);
}

/**
 * A type that is defined later, or that contains itself.
 * @example t.lazy(() => Comment)
 */
export function lazy<Target extends TypeLike>(thunk: () => Target): Type<Infer<Target>, DeclaredInput<Target>> {
  checkFunction('t.lazy()', thunk);
  return defineType('lazy', [], thunk, (_, context) => schemaOfTarget(context, thunk, resolveLazy(thunk)));
}

/**
 * Refers to a model by name. The name is resolved on first use, in the `@Model({ module })` of the class that declares
 * the field and then in the parent modules.
 * @example t.ref<Address>('Address')
 */
export function ref<Output = any>(name: string): Type<Output> {
  if (typeof name !== 'string' || name === '')
    throw new UsageError('invalid-option', `t.ref() takes a name, but got ${preview(name)}.`);
  return defineType('ref', [], { name }, (_, context) => {
    const target = context.lookUp(name);
    return schemaOfTarget(context, target, target, name);
  });
}

/** Options of `t.typeVar`. They determine how values are validated when no type argument is supplied. */
export type TypeVariableOptions = {
  /** Validates as this type, but serializes values by their runtime type. */
  readonly bound?: TypeLike;
  /** Validates as a union of these types. */
  readonly constraints?: readonly TypeLike[];
  /** The argument to use when `parametrize` omits one. Takes precedence over `bound` and `constraints`. */
  readonly default?: TypeLike;
};

export interface TypeVariable extends TypeVariableOptions {
  readonly name: string;
}

const typesRule: OptionRule = [
  (value) => Array.isArray(value) && value.length > 0 && value.every(isTypeLike),
  'an array of types',
];

/** The schema of a type variable that has no argument. */
function fallbackSchema(variable: TypeVariable, context: BuildContext): CoreSchema {
  if (variable.default !== undefined) return context.schemaOf(variable.default);
  if (variable.constraints !== undefined)
    return { type: 'union', choices: variable.constraints.map((type) => context.schemaOf(type)) };
  return variable.bound === undefined ? ANY : withSerializer(context.schemaOf(variable.bound), 'any');
}

/**
 * A type parameter of a generic model. List it in `@Model({ typeParams })`, and supply its argument with `parametrize`.
 * @example const T = t.typeVar('T');
 */
export function typeVar(name: string, options?: TypeVariableOptions): Type<any> {
  if (typeof name !== 'string' || name === '')
    throw new UsageError('invalid-option', `t.typeVar() takes a name, but got ${preview(name)}.`);
  const variable: TypeVariable = {
    name,
    ...readOptions('typeVar', options, { bound: typeRule, constraints: typesRule, default: typeRule }),
  };
  if (variable.bound !== undefined && variable.constraints !== undefined) {
    throw new UsageError('invalid-option', `The type variable ${name} takes a bound or constraints, not both.`);
  }
  if (variable.constraints !== undefined) useKind('union', unionKind);
  useValueKinds();
  return defineType(
    'typeVar',
    [],
    variable,
    (_, context) => context.argumentFor(name) ?? fallbackSchema(variable, context),
  );
}

/** Returns the name and options of a `t.typeVar()`, or `undefined` for any other type. */
export function asTypeVariable(type: TypeLike): TypeVariable | undefined {
  if (typeof type === 'function') return undefined;
  const { kind, options } = definitionOfType(type);
  return kind === 'typeVar' ? (options as TypeVariable) : undefined;
}
