// Finds the classes that Nest's own mapped types have derived from a model, and that therefore lack its rules. Nest
// keeps no reference to the source. What can be seen is the name of the derived class, such as `PartialCreateUserDto`
// or `PickTypeClass`, and the class-validator rules that were copied to it.
import { type Class, t, UsageError } from 'modelith';
import { unwrapSchema } from 'modelith/core';
import { isMigratedClass, isModelClass, isUnbridgedModel } from '../base/model-classes';
import { coreSchemaOf } from '../base/schemas';
import type { LegacyDecorators } from '../metadata/class-validator';
import type { Finding } from './findings';

/** The classes that start-up knows of. */
export interface KnownClasses {
  readonly decorators: LegacyDecorators;
  /** The models that routes declare. */
  readonly models: readonly Class[];
}

const MAPPED_TYPE_PREFIXES = /^(?:(?:Deep)?Partial|Pick|Omit|Intersection)+(?=[A-Z])/;

/** What follows the prefix in the versions of Nest that do not name the source. */
const UNNAMED_SOURCE = /^(?:TypeClass|ClassType|ObjectType)/;

function rootOf(type: Class): Class {
  const base = Object.getPrototypeOf(type) as Class;
  return base.prototype === undefined ? type : rootOf(base);
}

function registeredModel(name: string): Class | undefined {
  try {
    return unwrapSchema(coreSchemaOf(t.ref(name))).find((schema) => schema.type === 'model')?.class;
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** Splits `CreateUserDtoPageDto` into the classes that it names. From the first unknown one on, the text is left. */
function classesNamedIn(text: string, known: readonly Class[]): (Class | string)[] {
  const words = text.split(/(?=[A-Z])/);
  for (let count = words.length; count > 0 && text !== ''; count--) {
    const name = words.slice(0, count).join('');
    const found = known.find((type) => type.name === name) ?? registeredModel(name);
    if (found !== undefined) return [found, ...classesNamedIn(words.slice(count).join(''), known)];
  }
  return text === '' ? [] : [text];
}

/** Checks whether a class extends one of Nest's mapped types of a model. That class may be a model itself. */
export function findMappedModels(type: Class, { decorators, models }: KnownClasses, prefix = ''): Finding[] {
  const root = rootOf(type);
  const { name } = root;
  if (!MAPPED_TYPE_PREFIXES.test(name) || isMigratedClass(type) || isModelClass(root)) return [];
  const isIntersection = name.includes('Intersection');
  if (decorators.hasRules(root) && !isIntersection) return [];
  const named = classesNamedIn(name.replace(MAPPED_TYPE_PREFIXES, ''), [...decorators.targets, ...models]);
  // A class without a base class may be one of the application's own, which happens to have such a name.
  const mayBeOwn = root === type;
  const finding = (source: string, isUncertain: boolean): Finding => ({
    problem: 'derivedFromModel',
    place: `${prefix}${type.name} is derived from ${source}`,
    isUncertain,
  });
  // After the first class, the name of any other mapped type lists properties.
  return (isIntersection ? named : named.slice(0, 1)).flatMap((source) => {
    if (isUnbridgedModel(source)) return finding(source.name, mayBeOwn || decorators.hasRules(source));
    if (typeof source !== 'string' || mayBeOwn) return [];
    return finding(`${UNNAMED_SOURCE.test(source) ? 'a class' : source}, which has no rules or is a model`, true);
  });
}
