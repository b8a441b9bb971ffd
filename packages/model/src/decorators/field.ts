import { arrayRule, booleanRule, checkOptions, isPlainObject, stringRule, UsageError } from '#core';
import {
  checkFieldOptions,
  documentationRules,
  type FieldOptions,
  type FieldSettings,
  NO_OPTIONS,
} from '../types/fields';
import { assertType, type Infer, type TypeLike } from '../types/type';
import { assertCalled, type Member, memberDecorator } from './member';

/**
 * A compile-time check that `From` is assignable to `To`. It is `unknown`, which has no effect in an intersection, if
 * so. Otherwise it is an object type that no argument matches, whose keys explain the mismatch in the compiler error.
 */
type Fits<From, To> = [From] extends [To] ? unknown : { 'the type gives': From; 'but the property takes': To };

/** The type of a decorated property, from the arguments of either kind of decorator. */
type PropertyType<Target, Context> = Context extends keyof Target
  ? Target[Context]
  : Context extends { access: { get(object: never): infer Property } }
    ? Property
    : unknown;

/** A decorator for a property that can hold a `Value`. */
export interface FieldDecorator<Value> {
  <Property>(
    value: undefined,
    context: ClassFieldDecoratorContext<unknown, Property> & NoInfer<Fits<Value, Property>>,
  ): void;
  <Target extends object, Key extends string>(
    target: Target & NoInfer<Fits<Value, (Target & Record<string, unknown>)[Key]>>,
    key: Key,
    descriptor?: undefined,
  ): void;
  /** Never matches. TypeScript 7 explains only the last overload, so this one names the mismatch for both kinds. */
  <Target, const Context>(
    target: Target,
    context: Context & NoInfer<{ 'the type gives': Value; 'but the property takes': PropertyType<Target, Context> }>,
  ): void;
}

/**
 * A compile-time check, like `Fits`, that rejects inference where `design:type` would lose information: for an optional
 * property without a default, or a union of literals.
 */
type Inferable<Target, Key, HasDefault> = Key extends keyof Target
  ? [HasDefault, Record<never, never>] extends [false, Pick<Target, Key>]
    ? { 'an inferred type is never optional; give one, as in': 't.optional(t.string())' }
    : Fits<Emitted<Target[Key]>, Target[Key]>
  : unknown;

type Emitted<Property> = [Property] extends [string] ? string : [Property] extends [number] ? number : never;

/** A decorator for a property whose type is inferred. */
export type InferredFieldDecorator<HasDefault extends boolean = false> = {
  (value: undefined, context: ClassFieldDecoratorContext): void;
  <Target extends object, Key extends string>(
    target: Target & NoInfer<Inferable<Target, Key, HasDefault>>,
    key: Key,
    descriptor?: undefined,
  ): void;
};

/** A decorator for a getter whose result is a `Value`. */
export type ComputedFieldDecorator<Value> = {
  <This>(getter: (this: This) => Value, context: ClassGetterDecoratorContext<This>): void;
  <Result extends Value>(target: object, key: string, descriptor: TypedPropertyDescriptor<Result>): void;
};

/**
 * Splits the arguments `(type?, options?)`. An explicit `undefined` type usually comes from a circular import, so it is
 * an error instead of a request for inference.
 */
function readArguments<Options>(decorator: string, given: unknown[]): [TypeLike | undefined, Options | undefined] {
  assertCalled(decorator.replace('()', ''), given);
  if (given.length === 0 || (given.length === 1 && isPlainObject(given[0]))) return [undefined, given[0] as Options];
  assertType(decorator, given[0]);
  return [given[0], given[1] as Options];
}

/** Adds a decorated member to the declarations of its class. */
function record(
  member: Member,
  into: 'fields' | 'computedFields',
  type: TypeLike | undefined,
  options: FieldOptions,
): void {
  const declared = member.declarations[into];
  if (declared.has(member.name))
    throw new UsageError('decorator-misplaced', `"${member.name}" is declared twice in one class. Keep one decorator.`);
  declared.set(member.name, {
    type,
    designType: type ? undefined : member.emitted('design:type'),
    options,
    isProperty: into === 'fields',
  });
}

/**
 * Declares a property as a field. If the type is omitted and `emitDecoratorMetadata` is on, it is inferred for strings,
 * numbers, booleans, bigints, `Date`, `Uint8Array` and models.
 * @example \@Field(t.int({ gt: 0 }), { alias: 'user_id' }) userId!: number;
 */
export function Field<Given extends TypeLike>(
  type: Given,
  options?: FieldOptions<NoInfer<Infer<Given>>>,
): FieldDecorator<Infer<Given>>;
export function Field(
  options: FieldOptions & ({ readonly default: unknown } | { readonly defaultFactory: unknown }),
): InferredFieldDecorator<true>;
export function Field(options?: FieldOptions): InferredFieldDecorator;
export function Field(...given: unknown[]): unknown {
  const [type, options] = readArguments<FieldOptions>('@Field()', given);
  checkFieldOptions('@Field()', options);
  const copied = options === undefined ? NO_OPTIONS : { ...options };
  return memberDecorator('@Field()', 'field', (member) => record(member, 'fields', type, copied));
}

/** Options of `@ComputedField`. */
export type ComputedFieldOptions = Pick<
  FieldSettings,
  'alias' | 'title' | 'description' | 'examples' | 'deprecated' | 'jsonSchemaExtra' | 'repr' | 'groups'
>;

export function checkComputedFieldOptions(owner: string, options: ComputedFieldOptions | undefined): void {
  checkOptions(owner, options, { ...documentationRules, alias: stringRule, repr: booleanRule, groups: arrayRule });
}

/**
 * Adds a getter's result to dumps and to their JSON Schema.
 * @example \@ComputedField(t.number()) get area() { return this.width * this.height; }
 */
export function ComputedField<Given extends TypeLike>(
  type: Given,
  options?: ComputedFieldOptions,
): ComputedFieldDecorator<Readonly<Infer<Given>> | Infer<Given>>;
export function ComputedField(options?: ComputedFieldOptions): ComputedFieldDecorator<unknown>;
export function ComputedField(...given: unknown[]): unknown {
  const [type, options] = readArguments<ComputedFieldOptions>('@ComputedField()', given);
  checkComputedFieldOptions('@ComputedField()', options);
  return memberDecorator('@ComputedField()', 'getter', (member) =>
    record(member, 'computedFields', type, { ...options }),
  );
}
