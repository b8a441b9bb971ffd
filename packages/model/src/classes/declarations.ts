// Storage for what decorators record about a class. Nothing here is inherited or resolved; `blueprint.ts` does that.
import { type Class, getOwn, setHidden, UsageError } from '#core';
import type { Namespace } from './registry';
import { METADATA } from '../setup';
import type { SerializerOptions, Type, TypeLike } from '../types/type';
import type { AnyFunction, ValidatorMode } from '../types/wrapping';
import type { Blueprint } from './blueprint';
import type { ModelConfig } from '../types/config';
import type { FieldOptions } from '../types/fields';
import type { TypeScope } from './type-scope';

/** What `@Field()` or `@ComputedField()` recorded. */
export interface FieldDeclaration {
  /** `undefined` if the type should be inferred from `designType`. */
  readonly type: TypeLike | undefined;
  /** The `design:type` metadata emitted by the compiler. */
  readonly designType?: unknown;
  readonly options: FieldOptions;
  /** Whether the field is a property in a class body, and so may have an initializer. */
  readonly isProperty: boolean;
}

/** What a validator or serializer decorator recorded. */
export interface MethodDeclaration extends SerializerOptions<ValidatorMode> {
  readonly role: 'field-validator' | 'model-validator' | 'field-serializer' | 'model-serializer';
  readonly name: string;
  readonly mode: ValidatorMode;
  readonly isStatic: boolean;
  /** The fields that a field validator or serializer applies to, or that a model validator needs. */
  readonly fields?: readonly string[];
  /** The field at which a model validator reports its errors. `''` is the model itself. */
  readonly at?: string;
  readonly checkFields?: boolean;
  readonly jsonSchemaInputType?: TypeLike;
  /** The function to call. If omitted, the method is looked up by name, so that a subclass can override it. */
  readonly run?: AnyFunction;
}

/** What the build step adds to the declarations of a class. */
export interface AnnotatedClass {
  /** The type arguments in `extends Page<User>`. */
  readonly baseArguments?: readonly TypeLike[];
  /**
   * The properties that have initializers. It is left out if constructing the class may do anything else, through a
   * constructor, a private member, or an initializer or foreign decorator that can see `this`.
   */
  readonly initialized?: readonly string[];
  /** Adds the annotated fields to those of the decorators, and narrows the inherited ones. */
  readonly declareFields: (inherited: Blueprint['fields'], scope: TypeScope) => void;
}

/** Everything declared on one class, excluding what it inherits. */
export interface Declarations {
  readonly fields: Map<string, FieldDeclaration>;
  readonly computedFields: Map<string, FieldDeclaration>;
  readonly methods: MethodDeclaration[];
  name?: string;
  module?: string;
  description?: string;
  abstract?: boolean;
  typeParams?: readonly Type[];
  config?: ModelConfig;
  parentNamespace?: Namespace;
  /** Set once the class or a subclass has been used. Later declarations would have no effect, so they are errors. */
  isInUse?: boolean;
  /** The class was created by a factory such as `createModel()`, so it has no class body. */
  isGenerated?: boolean;
  /** Set if the build step has seen the class. */
  annotated?: AnnotatedClass;
  /** The class was returned by `RootModel()`. Names in its type are resolved in the scope of its subclass. */
  isRoot?: boolean;
  /** Set on a class created by `parametrize()`: the generic class and its type arguments. */
  generic?: { readonly origin: Class; readonly args: readonly TypeLike[] };
  /** Supplies the members that a derived model, such as `partial(User)`, copies from its source models. */
  inherit?: (scope: TypeScope) => Pick<Blueprint, 'config' | 'extraScope' | 'fields' | 'computedFields' | 'methods'>;
}

const DECLARATIONS = Symbol.for('modelith.declarations');

/**
 * Returns the declarations stored on `holder`, creating them if needed. Legacy decorators pass the class. Standard
 * member decorators have no access to the class, so they pass their `context.metadata` object.
 */
export function declarationsOn(holder: object): Declarations {
  let declarations = getOwn(holder, DECLARATIONS) as Declarations | undefined;
  if (declarations === undefined) {
    declarations = { fields: new Map(), computedFields: new Map(), methods: [] };
    setHidden(holder, DECLARATIONS, declarations);
  }
  return declarations;
}

/** The key of the function that `declareAnnotations` leaves on a class. */
export const ADD_ANNOTATIONS = Symbol.for('modelith.addAnnotations');

/** Returns a class's own declarations, whichever kind of decorator recorded them. */
export function declarationsOf(model: Class<unknown>): Declarations {
  const metadata = getOwn(model, METADATA) as object | null | undefined;
  const declarations = declarationsOn(metadata && Object.hasOwn(metadata, DECLARATIONS) ? metadata : model);
  (getOwn(model, ADD_ANNOTATIONS) as ((target: Declarations) => void) | undefined)?.(declarations);
  return declarations;
}

/** Returns what the build step declared. If it did not run, the class would accept any input, so this throws. */
export function annotationsOf(model: Class): AnnotatedClass {
  const { annotated } = declarationsOf(model);
  if (annotated !== undefined) return annotated;
  throw new UsageError(
    'build-step-missing',
    `The build step has not read the annotations of ${model.name}. Use vitePlugin() or esbuildPlugin() of modelith/build, ` +
      'modelith/loader (webpack, Next.js), modelith/jest, modelith/register (tsx), modelith/plugin (Nest CLI), or ' +
      '"modelith build" for tsc. If the step does run, add @Model({ annotations: true }) to the class.',
  );
}

/** Marks `BaseModel`. The symbol is registered globally, so it works across duplicate installations of modelith. */
export const IS_BASE: unique symbol = Symbol.for('modelith.isBase');

/** Marks the setter that assignment guards add to a class's prototype, which is no member of the user's. */
export const GUARD_FALLBACK: unique symbol = Symbol.for('modelith.guardFallback');

/** Returns the class followed by its base classes, up to but excluding `BaseModel`. */
export function inheritanceChain(model: Class<unknown>): Class[] {
  const chain: Class[] = [];
  for (
    let current: unknown = model;
    typeof current === 'function' && current.prototype !== undefined;
    current = Object.getPrototypeOf(current)
  ) {
    if (Object.hasOwn(current, IS_BASE)) break;
    chain.push(current as Class);
  }
  return chain;
}
