// The compile-time check of the names in `include` and `exclude`, under `modelith/exact`.
import type { Selection } from '#core';
import type { IfExact, KeyOfAny, Primitive, Unless } from '../types/checks';
import type { FormOf, IsEncoded } from '../types/markers';
import type { BaseModel } from './base-model';

/** The values that a selection looks into: the root of a root model, and the wire form of a codec. */
type Selected<Value> = unknown extends Value
  ? Record<string, unknown>
  : Value extends unknown
    ? IsEncoded<Value> extends true
      ? Selected<FormOf<Value, 'wire'>>
      : Value extends { readonly '~root': true; root: infer Root }
        ? Selected<Root>
        : Exclude<Value, Primitive>
    : never;

/** A value of which nothing is known, such as a `BaseModel`, may have any property. */
type PropertiesOf<Value> = [keyof Value] extends [keyof BaseModel]
  ? Record<string, unknown>
  : { [Name in keyof Value as Name extends keyof BaseModel ? never : NameOf<Name>]: Value[Name] };

/** The members of a value by name. A model is tested first, because it may be iterable too. */
type MembersOf<Value> = Value extends { modelDump: unknown }
  ? PropertiesOf<Value>
  : Value extends ReadonlyMap<unknown, infer Item>
    ? Record<string, Item>
    : Value extends Iterable<infer Item>
      ? Record<`${number}`, Item>
      : PropertiesOf<Value>;

type NameOf<Key> = Key extends string | number ? `${Key}` : never;

type MemberAt<Members, Name> = Members extends unknown
  ? Members[(Name extends '__all__' ? keyof Members : Name) & keyof Members]
  : never;

/** A name that is not a literal may come from a request, and is left to the check at run time. */
type UnknownName<Name, Members> = string extends Name ? never : Exclude<Name, '__all__' | KeyOfAny<Members>>;

/** The names in a selection, at any depth, that select nothing. */
type UnknownNames<Given, Members> = Given extends boolean | undefined
  ? never
  : Given extends Iterable<infer Name>
    ? UnknownName<NameOf<Name>, Members>
    : string extends keyof Given
      ? never
      : {
          [Key in keyof Given]-?:
            | UnknownName<NameOf<Key>, Members>
            | UnknownNames<Given[Key], MembersOf<Selected<MemberAt<Members, NameOf<Key>>>>>;
        }[keyof Given];

/** The name is in a list so that this is a `Selection` too, and an override may take a plain `Selection`. */
type NoSuchField<Name> = [Name] extends [never] ? never : { 'no such field': [Name & string] };

/** A list of field names is tested first, because it is the usual selection and the quickest to check. */
type MistakeIn<Given, Value> = [Given] extends [readonly (keyof Value)[]]
  ? never
  : NoSuchField<UnknownNames<Given, MembersOf<Selected<Value>>>>;

/** `Given` is here to be inferred. If the argument is a union it is only one member, so any `Selection` must pass. */
type Checked<Given, Value, Shape> = IfExact<
  ([MistakeIn<Given, Value>] extends [never] ? Given | Selection : never) | Unless<MistakeIn<Given, Shape>, Selection>,
  Selection
>;

/**
 * The filters of a dump under `modelith/exact`, which name only members of `Value`, or only members of `Shape`. It is
 * exported so that declaration files can name it.
 */
export interface CheckedFilters<Include, Exclude, Value, Shape> {
  readonly include?: Checked<Include, Value, Shape>;
  readonly exclude?: Checked<Exclude, Value, Shape>;
}

export type CheckedOptions<Options, Include, Exclude, Value, Shape = Value> = IfExact<
  Omit<Options, 'include' | 'exclude'> & CheckedFilters<Include, Exclude, Value, Shape>,
  Options
>;

/**
 * The `this` of a dump method. Inside a model's own methods `Model` is a type parameter, whose keys the compiler will
 * not look up. `Shape` is inferred from its properties instead, but describes only one member of a union.
 */
export type Dumped<Model, Shape> = IfExact<Model | { [Name in keyof Shape]: Shape[Name] }, unknown>;
