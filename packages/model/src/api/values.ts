// Compile-time helpers that derive plain data types from model classes.
import type { Secret } from '#core';
import type { BaseModel } from './base-model';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- it must match any method
type Method = (...args: any) => unknown;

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

/**
 * Marks a property that has a default, so that `InferInput` and `standardSchema` let input leave it out. It reads and
 * assigns as a plain `Value`.
 * @example \@Field(t.int()) page: Defaulted<number> = 1;
 */
export type Defaulted<Value> = unknown extends Value
  ? Value
  : Value extends null | undefined
    ? Value
    : // The marker's key is a symbol so that it cannot clash with a record's keys, and a built-in one so that any
      // declaration file can name it. The property never exists at run time.
      Value & { readonly [Symbol.species]?: [Value] };

/** The type that `Defaulted` was applied to, or `never` if the value has no marker. */
type MarkedType<Value> = Value extends unknown
  ? typeof Symbol.species extends keyof Value
    ? Value[typeof Symbol.species & keyof Value] extends [infer Inner] | undefined
      ? Inner
      : never
    : never
  : never;

export type IsDefaulted<Value> = unknown extends Value ? false : [MarkedType<Value>] extends [never] ? false : true;

export type WithoutDefault<Value> =
  IsDefaulted<Value> extends true ? MarkedType<Value> | Extract<Value, null | undefined> : Value;

/**
 * Whether an array type is an ordinary list, as opposed to a tuple. Lists are written as `Item[]` instead of being
 * mapped, because the compiler defers that form and so can handle a recursive type such as JSON.
 */
export type IsList<Items extends readonly unknown[]> = '0' extends keyof Items
  ? false
  : [] extends Items
    ? true
    : false;

/** The input accepted for a value: the value itself, or plain data in place of any models and secrets inside it. */
export type Input<Value> = Value extends BaseModel
  ? Value | ValuesOf<Value>
  : Value extends Secret<infer Inner>
    ? Value | Input<Inner>
    : Value extends readonly unknown[]
      ? IsList<Value> extends true
        ? readonly Input<Value[number]>[]
        : { readonly [Index in keyof Value]: Input<Value[Index]> }
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? ReadonlyMap<Input<Key>, Input<Item>>
        : Value extends ReadonlySet<infer Item>
          ? ReadonlySet<Input<Item>>
          : Value extends Readonly<Record<string, unknown>>
            ? { readonly [Key in keyof Value]: Input<Value[Key]> }
            : Value;

/**
 * A model's input, by field name. All keys are optional because the compiler cannot see which fields have defaults;
 * missing fields are reported at run time.
 */
export type ValuesOf<Model> = Model extends { readonly '~root': true; root: infer Root }
  ? Input<Root>
  : { readonly [Name in Exclude<keyof Model, keyof BaseModel>]?: Input<WithoutDefault<Model[Name]>> };
