import { plainToInstance } from 'class-transformer';
import {
  type Class,
  KnownError,
  ModelValidator,
  t,
  UsageError,
  ValidationError,
  type ValidatorHandler,
} from 'modelith';
import { checkOptions } from 'modelith/core';
import { booleanRule, isObject, isPlainObject, isRecord, MIGRATED, setOwn } from '#shared';
import { dropReservedKeys } from '../reserved-keys';
import { modelSchemaOf } from '../schemas';
import { declarationOf, declareField, hasOwnField, registerRules } from './field';
import { metadataOf } from './metadata';
import { checkPeers } from './peers';
import { type MigratedOptions, settingsOf, type Subject, subjects } from './settings';

type Instance = Record<string, unknown>;

/**
 * Declares a field for each property that has rules but no `@Field()` in this class. Inherited fields are declared again,
 * because the class may give them other conditions or initializers, and because a mapped type has only their metadata.
 */
function declareRemainingFields(owner: Class, groups: readonly string[] | undefined): void {
  const all = metadataOf(owner, groups);
  for (const property of new Set(all.map(({ propertyName }) => propertyName))) {
    const rules = all.filter(({ propertyName }) => propertyName === property);
    const isOwn = rules.some(({ target }) => target === owner);
    if (hasOwnField(owner, property)) continue;
    const [copied] = isOwn
      ? []
      : rules.flatMap((rule) => declarationOf(rule) ?? []).sort((a, b) => b.number - a.number);
    declareField(owner, property, copied ?? registerRules(owner, property, t.optional(t.any())));
  }
}

const unmigrated = new WeakMap<Class, boolean>();

/** Whether a subclass of a migrated class has rules that the model does not know. */
function hasUnmigratedRules(model: Class): boolean {
  if (Object.hasOwn(model, MIGRATED)) return false;
  if (!unmigrated.has(model)) {
    const hasOwnRules = metadataOf(model).some(({ target }) => target === model);
    unmigrated.set(model, hasOwnRules || hasUnmigratedRules(Object.getPrototypeOf(model) as Class));
  }
  return unmigrated.get(model)!;
}

/** The instance whose fields are being validated. The validator of a nested model gets no `parentInput` to find it by. */
let holder: Subject | undefined;

/** Validates the fields of an instance, and gives them their validated values. */
function validateInPlace(model: Class, instance: Instance, isFresh: boolean, validate: ValidatorHandler): void {
  if (hasUnmigratedRules(model)) {
    if (!isFresh) return;
    throw new UsageError('decorator-misplaced', `${model.name} extends a migrated class, so it needs @Migrated() too.`);
  }
  const { fields, config } = modelSchemaOf(model)!;
  const values: Instance = {};
  for (const name of Object.keys(instance)) {
    const isField = Object.hasOwn(fields, name);
    if (instance[name] !== undefined && (isField || isFresh)) setOwn(values, name, instance[name]);
    if (!isField && isFresh && config?.extra !== 'allow') delete instance[name];
  }
  const outer = holder;
  subjects.set(values, (holder = { instance, isFresh }));
  let validated: Instance;
  try {
    validated = validate(values) as Instance;
  } finally {
    holder = outer;
  }
  for (const [name, field] of Object.entries(fields)) {
    if (Object.hasOwn(values, name) || (field.default ?? field.defaultFactory) !== undefined) {
      if (!Object.is(instance[name], validated[name])) instance[name] = validated[name];
    } else if (isFresh && field.schema.type !== 'optional') {
      // The model has used an initializer, which class-transformer overwrote with `undefined` because of `@Expose()`.
      const missing = { type: 'missing', loc: [name], msg: new KnownError('missing').message, input: values };
      throw new ValidationError(model.name, [missing]);
    }
  }
}

/** Lets class-transformer create the instance, as `ValidationPipe` does, and then validates that instance. */
function convertAndValidate(this: Class, input: unknown, validate: ValidatorHandler): unknown {
  // `@ValidateNested()` looks into an array, whether or not the property is declared as one.
  if (holder !== undefined && Array.isArray(input))
    return input.map((item) => convertAndValidate.call(this, item, validate));
  if (isRecord(input) && Object.getPrototypeOf(input) === this.prototype) {
    validateInPlace(this, input, holder?.isFresh === true, validate);
    return input;
  }
  if (isPlainObject(input)) {
    const instance = plainToInstance(
      this as new () => Instance,
      dropReservedKeys(input),
      settingsOf(this)!.transformOptions,
    );
    validateInPlace(this, instance, true, validate);
    return instance;
  }
  const { skipMissingProperties, skipNullProperties } = settingsOf(this)!;
  if (holder !== undefined && input === null && (skipMissingProperties || skipNullProperties)) return input;
  // The pipe has validated an instance of another class by that class's rules.
  return holder?.isFresh === false && isObject(input) ? input : validate(input);
}

const VALIDATOR_NAME = 'convertAndValidate';

/**
 * Marks a model that was converted from class-validator. class-transformer converts its input, Nest treats its
 * instances as it did before, and its remaining class-validator decorators apply. Write it below `@Model()`. With no
 * options, it takes those of the base class.
 */
export function Migrated(options?: MigratedOptions): (owner: Class) => void {
  checkPeers();
  checkOptions('@Migrated()', options, {
    groups: [Array.isArray, 'an array'],
    skipMissingProperties: booleanRule,
    skipNullProperties: booleanRule,
    skipUndefinedProperties: booleanRule,
    transformOptions: [isObject, 'an object'],
  });
  return (owner) => {
    const inherited = settingsOf(owner);
    const settings = options ?? inherited ?? {};
    Object.defineProperty(owner, MIGRATED, { value: settings });
    declareRemainingFields(owner, settings.groups);
    for (const rule of metadataOf(owner))
      if (rule.target === owner && declarationOf(rule) !== undefined) rule.groups = [...(settings.groups ?? [])];
    if (inherited !== undefined) return;
    const descriptor = { value: convertAndValidate, configurable: true, writable: true };
    Object.defineProperty(owner, VALIDATOR_NAME, descriptor);
    ModelValidator({ mode: 'wrap' })(owner, VALIDATOR_NAME, descriptor);
  };
}
