import { type Class, getOwn, setHidden } from '#core';
import type { Namespace } from './registry';
import { METADATA } from '../setup';
import type { SerializerOptions, Type, TypeLike } from '../types/type';
import type { AnyFunction, ValidatorMode } from '../types/wrapping';
import type { Blueprint } from './blueprint';
import type { ModelConfig } from '../types/config';
import type { FieldOptions } from '../types/fields';
import type { Scope } from './type-scope';

export interface FieldDeclaration {
  /** `undefined` where it is to be inferred from `designType`. */
  readonly type: TypeLike | undefined;
  readonly designType?: unknown;
  readonly options: FieldOptions;
  /** Whether it is a property in a class body, and so may have an initializer. */
  readonly isProperty: boolean;
}

export interface MethodDeclaration extends SerializerOptions<ValidatorMode> {
  readonly role: 'field-validator' | 'model-validator' | 'field-serializer' | 'model-serializer';
  readonly name: string;
  readonly mode: ValidatorMode;
  readonly isStatic: boolean;
  readonly fields?: readonly string[];
  readonly checkFields?: boolean;
  readonly jsonSchemaInputType?: TypeLike;
  /** Without it, the method is looked up by name, so that a subclass can override it. */
  readonly run?: AnyFunction;
}

/** What one class says of itself, without what it inherits. */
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
  /** The class or a subclass was used, so that whatever is declared from now on would be ignored. */
  isInUse?: boolean;
  /** The class was made by a function, so it has no body. */
  isGenerated?: boolean;
  /** The class is what `RootModel()` returns. Its names are resolved for the class that extends it. */
  isRoot?: boolean;
  generic?: { readonly origin: Class; readonly args: readonly TypeLike[] };
  /** What a derived model, such as a `partial` one, starts from in place of a base class. */
  inherit?: (scope: Scope) => Pick<Blueprint, 'config' | 'extraScope' | 'fields' | 'computedFields' | 'methods'>;
}

const DECLARATIONS = Symbol.for('modelith.declarations');

/** The declarations on a class, or on the metadata object that standard decorators get in its place. */
export function declarationsOn(holder: object): Declarations {
  let declarations = getOwn(holder, DECLARATIONS) as Declarations | undefined;
  if (declarations === undefined) {
    declarations = { fields: new Map(), computedFields: new Map(), methods: [] };
    setHidden(holder, DECLARATIONS, declarations);
  }
  return declarations;
}

export function declarationsOf(model: Class<unknown>): Declarations {
  const metadata = getOwn(model, METADATA) as object | null | undefined;
  return declarationsOn(metadata && Object.hasOwn(metadata, DECLARATIONS) ? metadata : model);
}

/** Marks `BaseModel`, of whichever installed copy. */
export const IS_BASE: unique symbol = Symbol.for('modelith.isBase');

/** The class and its bases, nearest first, without `BaseModel`. */
export function lineageOf(model: Class<unknown>): Class[] {
  const lineage: Class[] = [];
  for (
    let current: unknown = model;
    typeof current === 'function' && current.prototype !== undefined;
    current = Object.getPrototypeOf(current)
  ) {
    if (Object.hasOwn(current, IS_BASE)) break;
    lineage.push(current as Class);
  }
  return lineage;
}
