// What `createModel` knows about a field beyond the type of its property. With `modelith/exact` these notes are part of
// the instance type, so that they follow a model into other models, subclasses and derived models.
import type { IfExact, IsAssignable, IsWithin, Unless } from './checks';
import type { FieldOptions } from './fields';
import type { DeclaredInput, Infer, Type } from './type';

type WithDefault = { default: unknown } | { defaultFactory: unknown };
type SometimesDumped = { exclude: boolean } | { excludeIf: unknown } | { groups: unknown };

type TypeOf<Definition> = Definition extends readonly [infer Given, unknown] ? Given : Definition;
type OptionsOf<Definition> = Definition extends readonly [unknown, infer Options] ? Options : unknown;

type ReadsItsOutput<Given> = IsAssignable<[DeclaredInput<Given>, Infer<Given>], [Infer<Given>, DeclaredInput<Given>]>;

type NeedsNote<Definition> =
  OptionsOf<Definition> extends WithDefault | SometimesDumped
    ? true
    : ReadsItsOutput<TypeOf<Definition>> extends true
      ? false
      : true;

type WhenDumped<Options> = Options extends { exclude: true }
  ? 'never'
  : Options extends { exclude: false }
    ? 'always'
    : Options extends SometimesDumped
      ? 'sometimes'
      : 'always';

type NoteFor<Definition> = {
  reads: DeclaredInput<TypeOf<Definition>>;
  hasDefault: OptionsOf<Definition> extends WithDefault ? true : false;
  dumped: WhenDumped<OptionsOf<Definition>>;
};

type NeedingNote<Fields, Name extends keyof Fields = keyof Fields> = Name extends unknown
  ? NeedsNote<Fields[Name]> extends true
    ? Name
    : never
  : never;

/** The notes for a set of field definitions. As the `Input` of a `Type`, a note does not affect assignability. */
export type NotesFor<Fields> = { [Name in NeedingNote<Fields>]?: Type<unknown, NoteFor<Fields[Name]>> };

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

type NoteIn<Holder> = NonNullable<Holder> extends Type<unknown, infer Note> ? Note : never;

/** The note of one of a model's fields. */
export type NoteOf<Model, Name> = NoteIn<FieldNotesOf<Model>[Name & keyof FieldNotesOf<Model>]>;

/** The names of the fields whose note matches `Pattern`. */
export type NamesNoted<Model, Pattern, Name = keyof FieldNotesOf<Model>> = Name extends unknown
  ? NoteOf<Model, Name> extends Pattern
    ? Name
    : never
  : never;

/** A default that is validated is input, and so may have any type. */
type DefaultOf<Options> = Options extends { validateDefault: true }
  ? never
  : Options extends { default: infer Value }
    ? Value
    : Options extends { defaultFactory: (...args: never) => infer Value }
      ? Value
      : never;

type MistakeIn<Definition> = Definition extends readonly [infer Given, infer Options]
  ? unknown extends Options
    ? never
    : keyof Options extends keyof FieldOptions
      ? IsWithin<DefaultOf<Options>, Infer<Given>> extends true
        ? never
        : { 'the default is': DefaultOf<Options>; 'but the type gives': Infer<Given> }
      : { 'no such option': Exclude<keyof Options, keyof FieldOptions> }
  : never;

/** Each mistake under the name of its field, so that the compiler points to that field. */
type MistakesIn<Fields> = [MistakeIn<Fields[keyof Fields]>] extends [never]
  ? never
  : { readonly [Name in keyof Fields]: Unless<MistakeIn<Fields[Name]>> };

/** With `modelith/exact`, rejects a `[type, options]` pair with an unknown option, or with a default of another type. */
export type CheckedDefinitions<Fields> = IfExact<Fields & NoInfer<Unless<MistakesIn<Fields>>>, Fields>;
