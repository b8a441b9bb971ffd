// Finds the mistakes of a half-finished migration, where models and class-validator classes are mixed.
import { type Class, UsageError } from 'modelith';
import { type ComputedFieldSchema, type FieldSchema, unwrapSchema } from 'modelith/core';
import { isModelClass } from '../base/model-classes';
import { coreSchemaOf } from '../base/schemas';
import type { LegacyDecorator, LegacyDecorators } from '../metadata/class-validator';
import { getMetadata, PROPERTY_TYPE } from '../metadata/nest';
import { PROPERTY_NAMES } from '../metadata/swagger';
import type { Finding } from './findings';

/** Marks a model that registers class-validator rules on purpose, which delegate to the model. */
const CLASS_VALIDATOR_BRIDGE = Symbol.for('modelith.classValidatorBridge');

/** Whether a type is a model whose rules class-validator does not know. */
export const isUnbridgedModel = (type: unknown): type is Class =>
  isModelClass(type) && !(CLASS_VALIDATOR_BRIDGE in type);

/** Decorators that only repeat what the type of a field already says. */
const TYPE_DECORATORS =
  /^(?:Is(?:String|Int|Number|Boolean|Date|Array|Object|Defined|Optional)|ValidateNested|Allow|Type)$/;

type Fields = Readonly<Record<string, (FieldSchema & ComputedFieldSchema) | undefined>>;

/** Returns the fields and computed fields of a model, or `undefined` if its types cannot be resolved yet. */
function allFieldsOf(model: Class): Fields | undefined {
  try {
    const schema = unwrapSchema(coreSchemaOf(model)).find((inner) => inner.type === 'model');
    return { ...schema?.fields, ...schema?.computedFields };
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** Whether the model behaves as the decorator asks, so that ignoring the decorator changes nothing. */
function isRedundant({ name, property, options }: LegacyDecorator, fields: Fields): boolean {
  if (property === undefined) return name === 'Expose';
  const field = Object.hasOwn(fields, property) ? fields[property] : undefined;
  if (name === 'Exclude') return field === undefined || (field.exclude === true && options.toPlainOnly === true);
  if (field === undefined) return false;
  if (name === 'Expose') return (options.name ?? options.groups ?? options.since ?? options.until) === undefined;
  return TYPE_DECORATORS.test(name);
}

/** Lists the class-validator and class-transformer decorators that are still on a model or on its base classes. */
export function findLeftoverDecorators(model: Class, decorators: readonly LegacyDecorator[]): Finding[] {
  const fields = decorators.length === 0 || CLASS_VALIDATOR_BRIDGE in model ? undefined : allFieldsOf(model);
  if (fields === undefined) return [];
  return decorators.map((decorator) => ({
    problem: 'leftoverDecorator',
    place: `${[decorator.target.name, decorator.property ?? []].flat().join('.')}: @${decorator.name}()`,
    isUncertain: isRedundant(decorator, fields),
  }));
}

/**
 * Returns the classes that one of Nest's mapped types was derived from, directly or through other mapped types.
 * Nest keeps no reference to them. The only trace is that the mapped class's constructor creates an instance of each
 * and lists its properties, so this runs that constructor once and watches `Object.getOwnPropertyNames`.
 */
function sourcesOfMappedType(type: Class): unknown[] {
  let root = type;
  while ((Object.getPrototypeOf(root) as { prototype?: unknown }).prototype !== undefined)
    root = Object.getPrototypeOf(root) as Class;
  if (!Function.prototype.toString.call(root).includes('inheritPropertyInitializers')) return [];
  const sources: unknown[] = [];
  const { getOwnPropertyNames } = Object;
  try {
    Reflect.set(Object, 'getOwnPropertyNames', (value: object) => {
      sources.push(value.constructor);
      return getOwnPropertyNames(value);
    });
    Reflect.construct(root, []);
  } finally {
    Reflect.set(Object, 'getOwnPropertyNames', getOwnPropertyNames);
  }
  return sources;
}

/** Checks whether a class extends one of Nest's mapped types of a model. That class may be a model itself. */
export const findMappedModels = (type: Class, prefix = ''): Finding[] =>
  sourcesOfMappedType(type)
    .filter(isUnbridgedModel)
    .map((source) => ({ problem: 'derivedFromModel', place: `${prefix}${type.name} is derived from ${source.name}` }));

/** Lists the properties of a class that have a decorator, each with the classes that it may hold. */
function propertyTypesOf(owner: Class, decorators: LegacyDecorators): Map<string, unknown[]> {
  const prototype = owner.prototype as object;
  const types = new Map<string, unknown[]>();
  const add = (property: string, named: readonly unknown[]): void =>
    void types.set(property, [...(types.get(property) ?? [getMetadata(PROPERTY_TYPE, prototype, property)]), ...named]);
  for (const { property, types: named } of decorators.of(owner))
    if (property !== undefined) add(property, named?.() ?? []);
  // Swagger writes a colon before each name.
  for (const name of getMetadata<string[]>(PROPERTY_NAMES, prototype) ?? []) add(name.slice(1), []);
  return types;
}

/** Checks a class that is not a model, and the classes inside it, for models whose rules would be lost. */
export function findModelsInLegacyClass(root: unknown, decorators: LegacyDecorators, place: string): Finding[] {
  const findings: Finding[] = [];
  const classes = new Set([root]);
  for (const type of classes) {
    if (typeof type !== 'function' || type.prototype === undefined || isModelClass(type)) continue;
    findings.push(...findMappedModels(type as Class, `${place}: `));
    for (const [property, nestedTypes] of propertyTypesOf(type as Class, decorators)) {
      // A property that is only documented may be one that the server fills in.
      const isUncertain = !decorators.of(type).some((decorator) => decorator.property === property);
      for (const nested of nestedTypes) {
        if (!isUncertain) classes.add(nested);
        if (isUnbridgedModel(nested))
          findings.push({
            problem: 'nestsModel',
            place: `${place}: ${type.name}.${property} holds ${nested.name}`,
            isUncertain,
          });
      }
    }
  }
  return findings;
}
