import type { Class, Properties } from '../base/objects';
import type { LazySchema } from '../schema/combinators';

// What an instance knows beyond its fields is kept in hidden properties, which, unlike a WeakMap or a #private
// member, can be read through a Proxy. An instance that needs neither has neither: defining one is slow.

/** Pairs of a field's name and a snapshot of the default that it received, in one flat list. */
export const RECEIVED_DEFAULTS: unique symbol = Symbol.for('modelith.receivedDefaults');
/** The keys of the input that are no fields, under `extra: 'allow'`. */
export const EXTRA: unique symbol = Symbol.for('modelith.extra');
/** A static method of a model class that gives its schema. */
export const CLASS_SCHEMA: unique symbol = Symbol.for('modelith.classSchema');
/** A static method of a model class that guards an instance's fields against assignment, if the class asks for it. */
export const GUARD_FIELDS: unique symbol = Symbol.for('modelith.guardFields');
/** A static method of a model class that tells copies and comparisons what they must know of it. */
export const OUTLINE: unique symbol = Symbol.for('modelith.outline');

export interface Outline {
  readonly fields: ReadonlyMap<string, unknown>;
  /** The generic class that this one is a parametrization of, or else the class itself. */
  readonly origin: Class;
}

export interface Instance extends Properties {
  [RECEIVED_DEFAULTS]?: unknown[];
  [EXTRA]?: Properties;
}

export interface ModelHooks {
  new (): Instance;
  [CLASS_SCHEMA](): LazySchema;
  [GUARD_FIELDS](instance: object): void;
  [OUTLINE](): Outline;
}

/** The class of a model instance. It is read from the prototype, since data may have a key `constructor`. */
export function modelClassOf(value: object): ModelHooks | undefined {
  const owner = (Object.getPrototypeOf(value) as { constructor?: unknown } | null)?.constructor;
  return typeof owner === 'function' && CLASS_SCHEMA in owner ? (owner as unknown as ModelHooks) : undefined;
}

export const isModelInstance = (value: object): value is Instance => modelClassOf(value) !== undefined;

/** Whether a property holds a function but is no field, as `greet = () => this.name` does. It is code, not data. */
export const isOwnMethod = (instance: object, key: string, value: unknown): boolean =>
  typeof value === 'function' && modelClassOf(instance)?.[OUTLINE]().fields.has(key) === false;
