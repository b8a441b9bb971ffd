// Finds the mistakes of a half-finished migration, where models and class-validator classes are mixed.
import { type Class, UsageError } from 'modelith';
import { type ComputedFieldSchema, type FieldSchema, unwrapSchema } from 'modelith/core';
import { ancestorsOf, isModelClass } from '../base/model-classes';
import { coreSchemaOf } from '../base/schemas';
import type { LegacyDecorator, LegacyDecorators } from '../metadata/class-validator';
import { graphqlFieldsOf } from '../metadata/graphql';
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

/** Lists the properties of a class that take input, each with a class that it may hold. */
function inputPropertiesOf(owner: Class, decorators: LegacyDecorators): [property: string, type: unknown][] {
  const decorated = decorators.of(owner).flatMap(({ property, types }) => {
    if (property === undefined) return [];
    const declared = getMetadata(PROPERTY_TYPE, owner.prototype as object, property);
    return [declared, ...(types?.() ?? [])].map((type): [string, unknown] => [property, type]);
  });
  return [...decorated, ...ancestorsOf(owner).flatMap(graphqlFieldsOf)];
}

/** Lists the properties that have `@ApiProperty()`, each with its declared type. Swagger puts a colon before a name. */
const documentedPropertiesOf = ({ prototype }: Class): [property: string, type: unknown][] =>
  (getMetadata<string[]>(PROPERTY_NAMES, prototype as object) ?? [])
    .map((name) => name.slice(1))
    .map((property) => [property, getMetadata(PROPERTY_TYPE, prototype as object, property)]);

const isLegacyClass = (type: unknown): type is Class =>
  typeof type === 'function' && type.prototype !== undefined && !isModelClass(type);

/** Checks a class that is not a model, and the classes inside it, for models whose rules would be lost. */
export function findModelsInLegacyClass(root: unknown, decorators: LegacyDecorators, place: string): Finding[] {
  const findings: Finding[] = [];
  const classes = new Set([root]);
  for (const owner of classes) {
    if (!isLegacyClass(owner)) continue;
    const report = (property: string, type: unknown, isUncertain: boolean): void => {
      if (isUnbridgedModel(type))
        findings.push({
          problem: 'nestsModel',
          place: `${place}: ${owner.name}.${property} holds ${type.name}`,
          isUncertain,
        });
    };
    findings.push(...findMappedModels(owner, `${place}: `));
    for (const [property, type] of inputPropertiesOf(owner, decorators)) {
      classes.add(type);
      report(property, type, false);
    }
    // A property that is only documented may be one that the server fills in.
    for (const [property, type] of documentedPropertiesOf(owner)) report(property, type, true);
  }
  return findings;
}
