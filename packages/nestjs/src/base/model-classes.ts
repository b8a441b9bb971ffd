import { type Class, getCoreSchema, parametrize, t, UsageError } from 'modelith';
import { CLASS_SCHEMA, MIGRATED } from '#shared';

/** Marks a model that registers class-validator rules on purpose, which delegate to the model. */
const CLASS_VALIDATOR_BRIDGE = Symbol.for('modelith.classValidatorBridge');

export const isModelClass = (value: unknown): value is Class => typeof value === 'function' && CLASS_SCHEMA in value;

/**
 * Whether `modelith migrate` has converted a class. The application's pipes, class-transformer and Swagger go on
 * working with such a class as they did before.
 */
export const isMigratedClass = (value: unknown): boolean => isModelClass(value) && MIGRATED in value;

/** Whether a type is a model whose rules class-validator does not know. */
export const isUnbridgedModel = (type: unknown): type is Class =>
  isModelClass(type) && !(CLASS_VALIDATOR_BRIDGE in type) && !(MIGRATED in type);

/** Whether modelith can validate a class: it is a model, or it defines a static `[getCoreSchema]` method. */
export const isValidatableClass = (value: unknown): value is Class =>
  isModelClass(value) || (typeof value === 'function' && getCoreSchema in value);

function acceptsTypeArguments(model: Class, count: number): boolean {
  try {
    parametrize(model, ...Array.from({ length: count }, () => t.any()));
    return true;
  } catch (error) {
    if (error instanceof UsageError && error.code === 'type-arguments') return false;
    throw error;
  }
}

/**
 * Whether a type is a generic model with a type parameter that has neither an argument nor a default.
 * The public API does not list a model's type parameters, so this finds the smallest number of arguments that
 * `parametrize` accepts.
 */
export const lacksTypeArguments = (type: unknown): boolean =>
  isModelClass(type) && [0, 1, 2, 3, 4, 5, 6].findIndex((count) => acceptsTypeArguments(type, count)) > 0;

const SOURCES = Symbol.for('modelith.nestjs.sources');

/**
 * Records the models that a mapped type was derived from, so that their Swagger descriptions can be found.
 * The compiler cannot follow fields that are derived at run time, so the caller states the type of the result.
 */
export const withSources = (derived: Class, sources: readonly Class[]): never =>
  Object.defineProperty(derived, SOURCES, { value: sources, configurable: true }) as never;

/** Lists a class, its base classes, and the models that any of them was derived from. The class itself comes last. */
export function ancestorsOf(model: Class): Class[] {
  const base: unknown = Object.getPrototypeOf(model);
  const sources = Object.hasOwn(model, SOURCES) ? (Reflect.get(model, SOURCES) as readonly Class[]) : [];
  const parents = base === Function.prototype || typeof base !== 'function' ? sources : [base as Class, ...sources];
  return [...parents.flatMap(ancestorsOf), model];
}
