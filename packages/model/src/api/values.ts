// Compile-time helpers that derive plain data types from model classes.
import type { Secret } from '#core';
import type { IfExact, IsAssignable, IsList, Method, Primitive } from '../types/checks';
import type { FieldNotesOf, NamesNoted, NoteOf } from '../types/field-notes';
import type {
  FormOf,
  IsBranded,
  IsDefaulted,
  IsEncoded,
  NoOtherBrand,
  WithoutBrand,
  WithoutDefault,
} from '../types/markers';
import type { BaseModel } from './base-model';

/** The names of a model's own properties, without methods and the members of `BaseModel`. */
export type FieldName<Model> = {
  [Name in keyof Model]-?: Name extends keyof BaseModel | '~root'
    ? never
    : 0 extends 1 & Model[Name]
      ? Name
      : Model[Name] extends Method
        ? never
        : Name;
}[keyof Model] &
  string;

/** A model's properties as a plain type. */
export type FieldsOf<Model> = Pick<Model, FieldName<Model>>;

/** The names of a model's own properties and methods. */
export type MemberName<Model> = Exclude<keyof Model, keyof BaseModel | typeof Symbol.unscopables>;

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Whether the type of a property shows that input needs no value for it. `unknown` shows nothing. */
type NeedsNoValue<Value> = unknown extends Value
  ? false
  : undefined extends Value
    ? true
    : [Value] extends [Method]
      ? true
      : IsDefaulted<Value>;

type AreWritable<Model, Name extends keyof Model> = IsSame<Pick<Model, Name>, { [Key in Name & string]: Model[Key] }>;

type EachWritable<Model, Name extends keyof Model> = Name extends unknown
  ? AreWritable<Model, Name> extends true
    ? Name
    : never
  : never;

/**
 * Drops the names of optional properties and of getters. To the compiler, `readonly` properties look like getters. The
 * test is slow, so it is first tried on all names at once.
 */
type RequiredAndWritable<Model, Name extends keyof Model> =
  AreWritable<Model, Name> extends true ? Name : EachWritable<Model, Name>;

type NeedingValue<Model, Name extends keyof Model> = Name extends unknown
  ? NeedsNoValue<Model[Name]> extends true
    ? never
    : Name
  : never;

/** The names of the fields that input must contain. */
export type RequiredName<Model> = RequiredAndWritable<
  Model,
  NeedingValue<Model, Exclude<MemberName<Model>, NamesNoted<Model, { hasDefault: true }>>>
>;

/** What a field reads. `null` and `undefined` come from the property, because `partial` adds them there. */
export type ReadBy<Model, Name extends keyof Model> = Name extends keyof FieldNotesOf<Model>
  ? (NoteOf<Model, Name> & { reads: unknown })['reads'] | Extract<Model[Name], null | undefined>
  : WithoutDefault<Model[Name]>;

/** With `'partial'`, every field of a model is optional. With `'wire'`, a codec reads its wire form, not its value. */
type InputRule = 'partial' | 'wire';

type DefaultRules = IfExact<never, 'partial'>;

/** The input accepted for a value: the value itself, or plain data in place of any models and secrets inside it. */
export type Input<Value, Rules extends InputRule = DefaultRules> = unknown extends Value
  ? Value
  : Value extends unknown
    ? IsEncoded<Value> extends true
      ? Input<FormOf<Value, 'wire' extends Rules ? 'wire' : 'value'>, Rules>
      : IsBranded<Value> extends true
        ? Input<WithoutBrand<Value>, Rules> & NoOtherBrand<Value>
        : Value extends Primitive
          ? Value
          : ObjectInput<Value, Rules>
    : never;

type ObjectInput<Value, Rules extends InputRule> = Value extends BaseModel
  ? Value | ValuesOf<Value, Rules>
  : Value extends Secret<infer Inner>
    ? Value | Input<Inner, Rules>
    : Value extends readonly unknown[]
      ? IsList<Value> extends true
        ? readonly Input<Value[number], Rules>[]
        : { readonly [Index in keyof Value]: Input<Value[Index], Rules> }
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? ReadonlyMap<Input<Key, Rules>, Input<Item, Rules>>
        : Value extends ReadonlySet<infer Item>
          ? ReadonlySet<Input<Item, Rules>>
          : Value extends Readonly<Record<string, unknown>>
            ? { readonly [Key in keyof Value]: Input<Value[Key], Rules> }
            : Value;

/**
 * A model's input, by field name. With `modelith/exact`, it requires the required fields. Otherwise, or as
 * `ValuesOf<Model, 'partial'>`, all keys are optional at every depth.
 */
export type ValuesOf<Model, Rules extends InputRule = DefaultRules> = Model extends {
  readonly '~root': true;
  root: unknown;
}
  ? Input<ReadBy<Model, 'root'>, Rules>
  : | ('partial' extends Rules
        ? { readonly [Name in MemberName<Model>]?: Input<ReadBy<Model, Name>, Rules> }
        : RequiredValues<Model, RequiredName<Model>, Rules>)
    | RelatedInstance<Model, Rules>;

type RequiredValues<Model, Required extends keyof Model, Rules extends InputRule> = {
  readonly [Name in Required]: Input<ReadBy<Model, Name>, Rules>;
} & {
  readonly [Name in Exclude<MemberName<Model>, Required>]?: Input<ReadBy<Model, Name>, Rules> | undefined;
};

/** The fields whose value is not valid input for them, as with `t.string().after(Number)`. */
type ConvertingName<Model, Name = keyof FieldNotesOf<Model>> = Name extends keyof Model
  ? IsAssignable<Model[Name], ReadBy<Model, Name>> extends true
    ? never
    : Name
  : never;

/** An instance of a related model holds converted values. If no field converts, it fits the plain input as it is. */
type RelatedInstance<Model, Rules extends InputRule> = [ConvertingName<Model>] extends [never]
  ? never
  : BaseModel & { readonly [Name in MemberName<Model>]?: Input<Model[Name], Rules> } & Record<
        'partial' extends Rules ? never : RequiredName<Model>,
        unknown
      >;

/** The arguments of `modelCreate`. The values may be left out if no field is required. */
export type CreateArguments<Model, Options> = [
  IfExact<Model extends { readonly '~root': true } ? never : RequiredName<Model>, never>,
] extends [never]
  ? [values?: NoInfer<ValuesOf<Model>>, options?: Options]
  : [values: NoInfer<ValuesOf<Model>>, options?: Options];
