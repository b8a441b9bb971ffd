// Finds the decorators of class-validator and class-transformer that are still on a model. One that may only repeat
// what the model says is a warning. It is certain to be a mistake only if the model can be seen to lack the rule.
import type { Class, CoreSchema } from 'modelith';
import { SchemaValidator, structureOf, unwrapSchema } from 'modelith/core';
import { isUnbridgedModel } from '../base/model-classes';
import { coreSchemaOf, type Member, membersOf, nestedSchemas } from '../base/schemas';
import type { LegacyDecorator } from '../metadata/class-validator';
import type { Finding } from './findings';

/** Decorators that state a type, which every field has, or that only relax other rules. */
const TYPE_DECORATORS =
  /^(?:Is(?:String|Int|Number|Boolean|Date|Array|Object|Defined|Optional)|Validate(?:Nested|If)|Allow|Type)$/;

const tooShort = (min: number): string[] => (min > 0 ? ['a'.repeat(min - 1)] : []);
const tooLong = (max: number | undefined): string[] => (max !== undefined && max < 1e6 ? ['a'.repeat(max + 1)] : []);

/** For the decorators that set a limit: the values just beyond it. */
const BEYOND_LIMIT: Readonly<Record<string, ((limit: number, second?: number) => unknown[]) | undefined>> = {
  MinLength: tooShort,
  MaxLength: tooLong,
  IsLength: (min, max) => [...tooShort(min), ...tooLong(max)],
  IsNotEmpty: () => [''],
  Min: (min) => [min - 1],
  Max: (max) => [max + 1],
  IsPositive: () => [0],
  IsNegative: () => [0],
};

/** Whether a schema runs code of the application, which may do what a decorator did. */
const runsFunction = (schema: CoreSchema): boolean =>
  'function' in schema || ['before', 'postInit', 'rules'].some((key) => (Reflect.get(schema, key) as [])?.length > 0);

/** Whether a model has a setting such as `strMinLength`, which is a rule for all its strings. */
const configuresStrings = (schema: CoreSchema): boolean =>
  schema.type === 'model' && Object.entries(schema.config ?? {}).some(([key, value]) => /^str[A-Z]/.test(key) && value);

/** Whether a schema has nothing that could stand for a format, a pattern or a conversion. */
function isUnrestricted(schema: CoreSchema): boolean {
  const { form } = structureOf(schema);
  if (form === 'wrapper' || schema.type === 'any') return true;
  if (schema.type === 'array') return schema.items === undefined || nestedSchemas(schema.items).every(isUnrestricted);
  if (schema.type === 'string')
    return (schema.pattern ?? schema.stripWhitespace ?? schema.toLower ?? schema.toUpper) === undefined;
  return false;
}

function lacksRule({ name, constraints = [], each }: LegacyDecorator, { schema }: Member): boolean {
  if (TYPE_DECORATORS.test(name) || nestedSchemas(schema).some(runsFunction)) return false;
  const beyondLimit = BEYOND_LIMIT[name]?.(...(constraints as [number]));
  if (beyondLimit !== undefined) {
    const validator = new SchemaValidator(schema);
    return beyondLimit.some((value) => validator.safeValidate(each ? [value] : value).success);
  }
  if (!name.startsWith('Array')) return unwrapSchema(schema).every(isUnrestricted);
  return unwrapSchema(schema).some(
    (list) => list.type === 'array' && (list.minLength ?? list.maxLength ?? list.uniqueItems) === undefined,
  );
}

function isLost(decorator: LegacyDecorator, member: Member | undefined, model: Class, isInput: boolean): boolean {
  const { library, name, property, options } = decorator;
  // Responses follow the decorators that hide a field, but a request can still set it.
  if (name === 'Exclude') return isInput && member !== undefined && !member.exclude && options.toPlainOnly !== true;
  if (property === undefined || (library === 'class-validator' && !isInput)) return false;
  if (member === undefined) return true;
  if (name === 'Expose') {
    const isRenamed = ![undefined, property, member.serializationAlias, member.validationAlias].includes(
      options.name as string,
    );
    return isRenamed || (options.since ?? options.until) !== undefined;
  }
  const hasOwnRules = unwrapSchema(coreSchemaOf(model)).some(
    (schema) => runsFunction(schema) || configuresStrings(schema),
  );
  const hasSerializer = name === 'Transform' && nestedSchemas(member.schema).some(({ serialization }) => serialization);
  return !hasOwnRules && !hasSerializer && lacksRule(decorator, member);
}

/** Lists the decorators of a model and its base classes. `isInput` says whether a request is read as the model. */
export function findLeftoverDecorators(
  model: Class,
  decorators: readonly LegacyDecorator[],
  isInput: boolean,
): Finding[] {
  const members = decorators.length > 0 && isUnbridgedModel(model) ? membersOf(model) : undefined;
  if (members === undefined) return [];
  return decorators.map((decorator) => {
    const { target, property, name } = decorator;
    const member = property !== undefined && Object.hasOwn(members, property) ? members[property] : undefined;
    return {
      problem: 'leftoverDecorator',
      place: `${[target.name, property ?? []].flat().join('.')}: @${name}()`,
      isUncertain: !isLost(decorator, member, model, isInput),
    };
  });
}
