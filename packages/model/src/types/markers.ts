// Types that tell the compiler what it cannot see in a field's declaration. Each adds a property that never exists at
// run time. The keys of the optional ones are symbols, so that they cannot clash with a record's keys, and built-in
// symbols, so that any declaration file can name them.
import type { KeyOfAny, Primitive } from './checks';

/**
 * Marks a property that has a default, so that input may leave it out. It reads and assigns as a plain `Value`.
 * @example \@Field(t.int()) page: Defaulted<number> = 1;
 */
export type Defaulted<Value> = unknown extends Value
  ? Value
  : Value extends null | undefined
    ? Value
    : Value & { readonly [Symbol.species]?: [Value] };

export type IsDefaulted<Value> = unknown extends Value
  ? false
  : typeof Symbol.species extends KeyOfAny<Value>
    ? true
    : false;

export type WithoutDefault<Value> = unknown extends Value
  ? Value
  : Value extends unknown
    ? typeof Symbol.species extends keyof Value
      ? Value[typeof Symbol.species & keyof Value] extends [infer Inner] | undefined
        ? Inner
        : Value
      : Value
    : never;

/**
 * A value that is read and dumped as `Wire`, and is written to JSON as `Json`. It reads and assigns as a plain `Value`.
 * @example \@Field(Csv) ids!: Encoded<number[], string>;
 */
export type Encoded<Value, Wire, Json = Wire> = unknown extends Value
  ? Value
  : Value extends null | undefined
    ? Value
    : // The forms are methods so that the last one counts where a value is marked twice.
      Value & {
        readonly [Symbol.isConcatSpreadable]?: { value(): FormOf<Value, 'value'>; wire(): Wire; json(): Json };
      };

export type IsEncoded<Value> = typeof Symbol.isConcatSpreadable extends keyof Value ? true : false;

/** One of the three types that `Encoded` was given, or the value itself if it has no marker. */
export type FormOf<Value, Form extends 'value' | 'wire' | 'json'> = Value extends unknown
  ? typeof Symbol.isConcatSpreadable extends keyof Value
    ? NonNullable<Value[typeof Symbol.isConcatSpreadable]> extends Record<Form, () => infer Found>
      ? Found
      : never
    : Value
  : never;

/** A value whose JSON is the result of a serializer. It keeps any wire form that it has. */
export type SerializedAs<Value, Json> = Value extends unknown ? Encoded<Value, FormOf<Value, 'wire'>, Json> : never;

type Branded<Plain, Name extends string> = { readonly '~brand': { plain: Plain; names: { [Key in Name]: true } } };

/**
 * A nominal type: a `Value` that has been validated by a type with `.brand<Name>()`.
 * @example \@Field(t.uuid().brand<'UserId'>()) id!: Brand<string, 'UserId'>;
 */
export type Brand<Value, Name extends string> = Value extends null | undefined
  ? Value
  : Value & Branded<WithoutBrand<Value>, Name>;

export type IsBranded<Value> = Value extends Branded<unknown, never> ? true : false;

export type WithoutBrand<Value> = Value extends Branded<infer Plain, never> ? Plain : Value;

/** Accepts a primitive that has the same brands as `Value`, or none. Objects are not restricted. */
export type NoOtherBrand<Value> = Value extends Primitive & { readonly '~brand': { names: infer Names } }
  ? { readonly '~brand'?: { names: Names } }
  : unknown;
