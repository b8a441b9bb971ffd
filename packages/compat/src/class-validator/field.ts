import { Allow, getMetadataStorage, ValidateBy, type ValidationArguments, ValidationTypes } from 'class-validator';
import {
  type Class,
  Field as ModelField,
  type FieldDecorator,
  type FieldOptions,
  type Infer,
  type MessageInfo,
  t,
  TypeAdapter,
  type TypeLike,
  UsageError,
} from 'modelith';
import { formatMessage } from '../messages';
import { unresolvedSchemaOf } from '../schemas';
import { withLeftovers } from './leftovers';
import { type Metadata, metadataOf } from './metadata';
import { checkPeers } from './peers';
import { conditionsOf, rulesOf } from './rules';
import { readSchema } from './types';

/** One use of `@Field()`. */
export interface Declaration {
  readonly type: TypeLike;
  readonly options: FieldOptions | undefined;
  /** Counts all declarations. A subclass is defined after its bases, so its declarations have the higher numbers. */
  readonly number: number;
}

let declarationCount = 0;

/** Links metadata to the declaration that registered it. Nest's mapped types copy the metadata, and so the link. */
const DECLARATION = Symbol('declaration');

export const declarationOf = (metadata: Metadata): Declaration | undefined =>
  Reflect.get(metadata, DECLARATION) as Declaration | undefined;

/** The properties that each class has declared as fields. */
const declared = new WeakMap<Class, Set<string>>();

export const hasOwnField = (owner: Class, property: string): boolean => declared.get(owner)?.has(property) === true;

const metadataOfProperty = (owner: Class, property: string): Metadata[] =>
  metadataOf(owner).filter(({ propertyName }) => propertyName === property);

/** Whether a value breaks one of class-validator's built-in rules. */
function breaks(rule: Metadata, args: Omit<ValidationArguments, 'constraints'>): boolean {
  const [constraint] = getMetadataStorage().getTargetValidatorConstraints(rule.constraintCls);
  const value: unknown = args.value;
  const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
  const items = rule.each && isCollection ? [...(value as Set<unknown>).values()] : [value];
  const withConstraints = { ...args, constraints: rule.constraints };
  return (
    constraint !== undefined && !items.every((item) => Boolean(constraint.instance.validate(item, withConstraints)))
  );
}

/** A rule that reports what a type requires beyond its derived rules, such as a function in `.after()`. */
function remainderOf(type: TypeLike, getRules: () => readonly Metadata[]): PropertyDecorator {
  let adapter: TypeAdapter | undefined;
  function problemOf(args: ValidationArguments): string | undefined {
    adapter ??= new TypeAdapter(type);
    // The model runs async checks, and `validateSync()` could not wait for them.
    const error = adapter.hasAsyncChecks ? undefined : adapter.safeValidate(args.value, { strict: true }).error;
    return error && !getRules().some((rule) => breaks(rule, args)) ? error.errors()[0]!.msg : undefined;
  }
  return ValidateBy({
    name: 'modelith',
    validator: {
      validate: (_, args) => problemOf(args!) === undefined,
      defaultMessage: (args) => `$property: ${problemOf(args!)}`,
    },
  });
}

/** Gives a property the class-validator decorators that a type stands for. */
export function registerRules(owner: Class, property: string, type: TypeLike, options?: FieldOptions): Declaration {
  const declaration = { type, options, number: declarationCount++ };
  const reading = readSchema(unresolvedSchemaOf(type));
  const earlier = metadataOfProperty(owner, property);
  const added = (): Metadata[] =>
    metadataOfProperty(owner, property).filter((rule) => rule.target === owner && !earlier.includes(rule));
  const prototype = owner.prototype as object;
  // `@Allow()` carries the declaration if the type has no rules.
  for (const decorate of [Allow(), ...conditionsOf(reading), ...rulesOf(reading)].reverse())
    decorate(prototype, property);
  const rules = added();
  // A constraint overrides those of the base class, so the remainder must not be the only one.
  const isConstraint = (rule: Metadata): boolean => rule.type === ValidationTypes.CUSTOM_VALIDATION;
  const { kind, items } = reading.outline;
  if ((items?.kind ?? kind) !== 'model' && (rules.some(isConstraint) || !earlier.some(isConstraint)))
    remainderOf(type, () => rules)(prototype, property);
  for (const rule of added()) Reflect.set(rule, DECLARATION, declaration);
  return declaration;
}

/** Makes a property a field of the model. */
export function declareField(owner: Class, property: string, declaration: Declaration): void {
  const isStated = (rule: Metadata): boolean => declarationOf(rule) === declaration;
  const worded = metadataOfProperty(owner, property).filter((rule) => isStated(rule) && rule.message);
  // A message function that returns no text leaves the message to modelith.
  const message = (_: unknown, { type, input }: MessageInfo): string => {
    const args = { value: type === 'missing' ? undefined : input, property, targetName: owner.name, object: {} };
    const rule = worded.findLast((candidate) => breaks(candidate, args));
    return (rule && formatMessage(rule.message, { ...args, constraints: rule.constraints })) as string;
  };
  const type = t.custom((handler) => withLeftovers(handler(declaration.type), owner, property, isStated));
  const decorate = ModelField(type, { ...(worded.length > 0 && { message }), ...declaration.options });
  decorate(owner.prototype as object, property);
  declared.set(owner, (declared.get(owner) ?? new Set<string>()).add(property));
}

/**
 * `@Field()` for a class with `@Migrated()`. It also registers the rules of the type with class-validator, so that
 * `ValidationPipe`, `validate()` and Nest's mapped types see them.
 * @example \@Field(t.int({ ge: 18 })) age!: number;
 */
export function Field<Given extends TypeLike>(
  type: Given,
  options?: Pick<FieldOptions, 'title' | 'description' | 'examples' | 'deprecated' | 'jsonSchemaExtra'>,
): FieldDecorator<Infer<Given>>;
export function Field(type: TypeLike, options?: FieldOptions): unknown {
  checkPeers();
  return (prototype: object | undefined, property: unknown): void => {
    if (typeof prototype !== 'object' || typeof property !== 'string') {
      throw new UsageError(
        'decorator-misplaced',
        '@Field() of modelith/compat/class-validator belongs on an instance property, and needs experimentalDecorators.',
      );
    }
    const owner = prototype.constructor as Class;
    const declaration = registerRules(owner, property, type, options);
    // Two shared decorators may each bring a type. class-validator then enforces the second one.
    if (!hasOwnField(owner, property)) declareField(owner, property, declaration);
  };
}
