import type { Class, Properties } from '../base/objects';
import type { LazySchema } from '../schema/combinators';

// Instance metadata is stored in non-enumerable symbol properties, which work through a Proxy, unlike a WeakMap or a
// #private member. Defining one is slow, so each is added only when needed.

/** The defaults that an instance received, as a flat list of field names and snapshots. Used to detect unset fields. */
export const RECEIVED_DEFAULTS: unique symbol = Symbol.for('modelith.receivedDefaults');
/** The input's extra keys and their values, under `extra: 'allow'`. */
export const EXTRA: unique symbol = Symbol.for('modelith.extra');
/** The static method of a model class that returns its schema. */
export const CLASS_SCHEMA: unique symbol = Symbol.for('modelith.classSchema');
/** The static method of a model class that installs assignment guards, for frozen fields and `validateAssignment`. */
export const GUARD_FIELDS: unique symbol = Symbol.for('modelith.guardFields');
/** The static method of a model class that returns what copying and equality need to know about it. */
export const OUTLINE: unique symbol = Symbol.for('modelith.outline');

export interface Outline {
  readonly fields: ReadonlyMap<string, unknown>;
  /** The generic class that this one is a parametrization of, or else the class itself. */
  readonly origin: Class;
  /** Whether a new instance may be replaced by a copy of its fields. Older versions of the package lack this. */
  isMovable?(): boolean;
  /** Whether the constructor gives a property a value. Older versions of the package lack this too. */
  hasInitializer?(name: string): boolean;
}

export interface Instance extends Properties {
  [RECEIVED_DEFAULTS]?: unknown[];
  [EXTRA]?: Properties;
}

/** The static methods through which the core works with model classes, which it cannot import. */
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

/** Whether a property is a method defined on the instance, such as `greet = () => this.name`, and not a field. */
export const isOwnMethod = (instance: object, key: string, value: unknown): boolean =>
  typeof value === 'function' && modelClassOf(instance)?.[OUTLINE]().fields.has(key) === false;
