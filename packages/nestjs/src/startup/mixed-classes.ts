// Finds the mistakes of a half-finished migration, where models and class-validator classes are mixed.
import type { Class } from 'modelith';
import { ancestorsOf, isModelClass, isUnbridgedModel } from '../base/model-classes';
import type { LegacyDecorators } from '../metadata/class-validator';
import { graphqlFieldsOf } from '../metadata/graphql';
import { getMetadata, PROPERTY_TYPE } from '../metadata/nest';
import { PROPERTY_NAMES } from '../metadata/swagger';
import type { Finding } from './findings';
import { findMappedModels, type KnownClasses } from './mapped-classes';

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
export function findModelsInLegacyClass(root: unknown, known: KnownClasses, place: string): Finding[] {
  const { decorators } = known;
  const findings: Finding[] = [];
  const classes = new Set([root]);
  for (const owner of classes) {
    if (!isLegacyClass(owner)) continue;
    const report = (property: string, type: unknown, isUncertain: boolean): void => {
      if (isUnbridgedModel(type))
        findings.push({
          problem: 'nestsModel',
          place: `${place}: ${owner.name}.${property} holds ${type.name}`,
          // A model that has kept its class-validator rules is still checked by them.
          isUncertain: isUncertain || decorators.hasRules(type),
        });
    };
    findings.push(...findMappedModels(owner, known, `${place}: `));
    for (const [property, type] of inputPropertiesOf(owner, decorators)) {
      classes.add(type);
      report(property, type, false);
    }
    // A property that is only documented may be one that the server fills in.
    for (const [property, type] of documentedPropertiesOf(owner)) report(property, type, true);
  }
  return findings;
}
