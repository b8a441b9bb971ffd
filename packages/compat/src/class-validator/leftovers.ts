// A property of a migrated class may have decorators that its type does not state: custom constraints, conditions and
// the rules of other groups. A pipe runs them by itself. This file makes the model respect them too.
import { validate, type ValidationError as PropertyError, ValidationTypes } from 'class-validator';
import {
  type Class,
  type CoreSchema,
  CustomError,
  KnownError,
  type ValidationInfo,
  type ValidatorHandler,
} from 'modelith';
import { notNull } from '../checks';
import { type Metadata, metadataOf } from './metadata';
import { settingsOf, type Subject, subjects } from './settings';

const subjectOf = ({ parentInput }: ValidationInfo): Subject | undefined => parentInput && subjects.get(parentInput);

const isCondition = ({ type }: Metadata): boolean => type === ValidationTypes.CONDITIONAL_VALIDATION;

const reports = new WeakMap<object, Promise<PropertyError[]>>();

function firstError(errors: readonly PropertyError[]): CustomError | undefined {
  const [error] = errors;
  const [code, message] = Object.entries(error?.constraints ?? {})[0] ?? [];
  return code === undefined
    ? error && firstError(error.children ?? [])
    : new CustomError(code, '{message}', { message });
}

/** Runs class-validator once for each instance, and throws the first error of the current field. */
async function runValidator(_: unknown, info: ValidationInfo): Promise<void> {
  const { instance, isFresh } = subjectOf(info) ?? {};
  if (instance === undefined || !isFresh) return;
  if (!reports.has(instance)) {
    const { groups = [], ...settings } = settingsOf(instance.constructor as Class)!;
    const { extra } = info.config;
    const unknownKeys = { whitelist: extra !== 'allow', forbidNonWhitelisted: extra === 'forbid' };
    reports.set(
      instance,
      validate(instance, { ...settings, ...unknownKeys, groups: [...groups], forbidUnknownValues: false }),
    );
  }
  const error = firstError((await reports.get(instance)!).filter(({ property }) => property === info.fieldName));
  if (error !== undefined) throw error;
}

/** Adds to the schema of a field what the property's other decorators and the class's options say. */
export function withLeftovers(
  schema: CoreSchema,
  owner: Class,
  property: string,
  isStated: (metadata: Metadata) => boolean,
): CoreSchema {
  const { groups, skipMissingProperties, skipNullProperties, skipUndefinedProperties } = settingsOf(owner) ?? {};
  const [all, active] = [undefined, groups].map((selected) =>
    metadataOf(owner, selected).filter(({ propertyName }) => propertyName === property),
  ) as [Metadata[], Metadata[]];
  const isDefined = active.some((rule) => isStated(rule) && rule.type === ValidationTypes.IS_DEFINED);
  const skipsNull = !isDefined && (skipMissingProperties || skipNullProperties);
  const skipsAbsent = !isDefined && (skipMissingProperties || skipUndefinedProperties);
  const [allConditions, activeConditions] = [all, active].map((rules) =>
    rules.filter((rule) => isCondition(rule) && !isStated(rule)),
  ) as [Metadata[], Metadata[]];

  function unlessSkipped(value: unknown, validateValue: ValidatorHandler, info: ValidationInfo): unknown {
    if ((value === null && skipsNull) || (value === undefined && skipsAbsent)) return value;
    const subject = subjectOf(info);
    // The groups of the pipe that checked an instance are not known, so every condition counts.
    const conditions = subject?.isFresh ? activeConditions : allConditions;
    const object = subject?.instance ?? info.parent;
    if (!conditions.every(({ constraints }) => (constraints[0] as (...args: unknown[]) => unknown)(object, value)))
      return value;
    if (value === undefined && schema.type !== 'optional') throw new KnownError('missing');
    return validateValue(value);
  }

  const isConditional = skipsNull || skipsAbsent || allConditions.length > 0;
  const hasRules = active.some(
    (rule) => !isStated(rule) && !isCondition(rule) && rule.type !== ValidationTypes.WHITELIST,
  );
  let result = schema;
  // A nested model accepts `null` where the class's options skip it, which `@IsDefined()` overrules.
  if (isDefined && (skipMissingProperties || skipNullProperties) && schema.type !== 'optional')
    result = { type: 'function-before', function: notNull(), schema };
  if (isConditional) result = { type: 'function-wrap', function: unlessSkipped, schema: result };
  else if (!hasRules) return result;
  // Any constraint may return a promise.
  if (hasRules) result = { type: 'async-check', function: runValidator, schema: result };
  return isConditional || schema.type === 'optional'
    ? { type: 'optional', validatesAbsent: true, schema: result }
    : result;
}
