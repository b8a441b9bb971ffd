// What `createModel` knows about a field beyond the type of its property. With `modelith/exact` these notes are part of
// the instance type, so that they follow a model into other models, subclasses and derived models.
import type { IfExact, IsAssignable, IsWithin } from './checks';
import type { FieldOptions } from './fields';
import type { DeclaredInput, Infer, Type, TypeLike } from './type';

type FieldNote = { reads: unknown; hasDefault: boolean; isDumped: boolean };

type WithDefault = { default: unknown } | { defaultFactory: unknown };
type SometimesDumped = { exclude: boolean } | { excludeIf: unknown } | { groups: unknown };

type TypeOf<Definition> = Definition extends readonly [infer Given, unknown] ? Given : Definition;
type OptionsOf<Definition> = Definition extends readonly [unknown, infer Options] ? Options : unknown;

type NeedsNote<Given, Options> = Options extends WithDefault | SometimesDumped
  ? true
  : IsAssignable<[DeclaredInput<Given>, Infer<Given>], [Infer<Given>, DeclaredInput<Given>]> extends true
    ? false
    : true;

type NoteFor<Given, Options> = {
  reads: DeclaredInput<Given>;
  hasDefault: Options extends WithDefault ? true : false;
  isDumped: Options extends { exclude: infer Excluded extends boolean }
    ? Excluded extends true
      ? false
      : true
    : Options extends SometimesDumped
      ? boolean
      : true;
};

/** The notes for a set of field definitions. As the `Input` of a `Type`, a note does not affect assignability. */
export type NotesFor<Fields> = {
  [Name in keyof Fields as NeedsNote<TypeOf<Fields[Name]>, OptionsOf<Fields[Name]>> extends true ? Name : never]?: Type<
    unknown,
    NoteFor<TypeOf<Fields[Name]>, OptionsOf<Fields[Name]>>
  >;
};

/** The part of an instance type that holds its notes. `object` lets two sets of notes have no field in common. */
export type WithFieldNotes<Notes> = IfExact<
  [keyof Notes] extends [never] ? unknown : { readonly [Symbol.unscopables]?: Notes & object },
  unknown
>;

export type FieldNotesOf<Model> = IfExact<
  typeof Symbol.unscopables extends keyof Model ? NonNullable<Model[typeof Symbol.unscopables]> : unknown,
  unknown
>;

/** The notes that a derived model takes over for the named fields. */
export type KeptNotes<Model, Name> = WithFieldNotes<Pick<FieldNotesOf<Model>, Name & keyof FieldNotesOf<Model>>>;

/** One entry of a field's note, or `Otherwise` if the field has none. */
export type Noted<Model, Name, Entry extends keyof FieldNote, Otherwise> = Name extends keyof FieldNotesOf<Model>
  ? NonNullable<FieldNotesOf<Model>[Name]> extends Type<unknown, infer Note extends FieldNote>
    ? Note[Entry]
    : never
  : Otherwise;

type DefaultOf<Options> = Options extends { validateDefault: true }
  ? never
  : Options extends { default: infer Value }
    ? Value
    : Options extends { defaultFactory: (...args: never) => infer Value }
      ? Value
      : never;

type CheckOptions<Options, Value> = [keyof Options] extends [keyof FieldOptions]
  ? IsWithin<DefaultOf<Options>, Value> extends true
    ? unknown
    : { 'the default is': DefaultOf<Options>; 'but the type gives': Value }
  : { 'no such option': Exclude<keyof Options, keyof FieldOptions> };

type CheckDefinition<Definition> = Definition extends readonly [infer Given, infer Options]
  ? CheckOptions<Options, Infer<Given>>
  : unknown;

/**
 * With `modelith/exact`, rejects a `[type, options]` pair with an unknown option, or with a default of another type.
 * `Shape` is inferred from the same argument as `Fields`, but has known keys even where that is a type parameter.
 */
export type CheckedDefinitions<Fields, Shape> = IfExact<
  Fields & {
    readonly [Name in keyof Shape]: Shape[Name] &
      (TypeLike | (readonly [TypeLike, FieldOptions] & CheckDefinition<Shape[Name]>));
  },
  Fields
>;
