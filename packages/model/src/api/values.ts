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

/** The input accepted for a value: the value itself, or plain data in place of any models and secrets inside it. */
export type Input<Value> = Value extends BaseModel
  ? Value | ValuesOf<Value>
  : Value extends Secret<infer Inner>
    ? Value | Input<Inner>
    : Value extends readonly unknown[]
      ? { readonly [Index in keyof Value]: Input<Value[Index]> }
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
  : { readonly [Name in Exclude<keyof Model, keyof BaseModel>]?: Input<Model[Name]> };
