// Finds the mistakes of a half-finished migration, where models and class-validator classes are mixed.
import { type Class, UsageError } from 'modelith';
import { type ComputedFieldSchema, type FieldSchema, unwrapSchema } from 'modelith/core';
import { isModelClass } from '../base/model-classes';
import { coreSchemaOf } from '../base/schemas';
import type { LegacyDecorator, LegacyDecorators } from '../metadata/class-validator';
import { getMetadata, PROPERTY_TYPE } from '../metadata/nest';
import type { Finding } from './findings';

/** Marks a model that registers class-validator rules on purpose, which delegate to the model. */
const CLASS_VALIDATOR_BRIDGE = Symbol.for('modelith.classValidatorBridge');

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

/** Checks a class that is not a model, and the classes inside it, for models whose rules would be lost. */
export function findModelsInLegacyClass(root: unknown, decorators: LegacyDecorators, place: string): Finding[] {
  const findings: Finding[] = [];
  const losesRules = (type: unknown): type is Class => isModelClass(type) && !(CLASS_VALIDATOR_BRIDGE in type);
  const classes = new Set([root]);
  for (const type of classes) {
    if (typeof type !== 'function' || isModelClass(type)) continue;
    for (const source of sourcesOfMappedType(type as Class).filter(losesRules))
      findings.push({ problem: 'derivedFromModel', place: `${place}: ${type.name} is derived from ${source.name}` });
    for (const { property, types } of decorators.of(type)) {
      if (property === undefined) continue;
      for (const nested of [getMetadata(PROPERTY_TYPE, type.prototype as object, property), ...(types?.() ?? [])]) {
        classes.add(nested);
        if (losesRules(nested))
          findings.push({ problem: 'nestsModel', place: `${place}: ${type.name}.${property} holds ${nested.name}` });
      }
    }
  }
  return findings;
}
