import { arrayRule, booleanRule, checkOptions, isPlainObject, stringRule, UsageError } from '#core';
import {
  checkFieldOptions,
  documentationRules,
  type FieldOptions,
  type FieldSettings,
  NO_OPTIONS,
} from '../types/fields';
import { assertType, type Infer, type TypeLike } from '../types/type';
import type { FieldDecoratorWith, InferredFieldDecorator, OptionsNamed } from './field-checks';
import { assertCalled, type Member, memberDecorator } from './member';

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
export function Field<Given extends TypeLike, Option extends keyof FieldOptions = never>(
  type: Given,
  options?: OptionsNamed<FieldOptions<NoInfer<Infer<Given>>>, Option>,
): FieldDecoratorWith<Infer<Given>, Option>;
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
