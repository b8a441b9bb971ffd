// Exact TypeScript types for the plain data on either side of a model: its input, its dump and its JSON. The types that
// `modelCreate` and `TypeAdapter` use, which accept instances too, are in `values.ts`.
import { type Class, type DumpOptions, preview, type Secret, UsageError } from '#core';
import type { IsList, Primitive } from '../types/checks';
import type { getCoreSchema } from '../types/custom';
import type { NamesNoted } from '../types/field-notes';
import type { Flatten } from '../types/fields';
import type { FormOf, IsBranded, IsEncoded, WithoutBrand, WithoutDefault } from '../types/markers';
import type { DeclaredInput } from '../types/type';
import type { BaseModel } from './base-model';
import type { FieldName, FieldsOf, ReadBy, RequiredName } from './values';

type ModelInput<Model> = Flatten<
  { [Name in RequiredName<Model>]: ExactInput<ReadBy<Model, Name>> } & {
    [Name in Exclude<FieldName<Model>, RequiredName<Model>>]?: ExactInput<ReadBy<Model, Name>> | undefined;
  }
>;

/** Whether an object type has no methods, unlike `Date` or `File`. Interfaces and `@Model()` classes often qualify. */
type IsData<Value> = Value extends object
  ? keyof Value extends FieldName<Value>
    ? [keyof Value] extends [never]
      ? false
      : true
    : false
  : false;

type ExactInput<Value> = unknown extends Value
  ? Value
  : Value extends unknown
    ? IsEncoded<Value> extends true
      ? ExactInput<FormOf<Value, 'wire'>>
      : IsBranded<Value> extends true
        ? ExactInput<WithoutBrand<Value>>
        : Value extends Primitive
          ? Value
          : ExactObjectInput<Value>
    : never;

type ExactObjectInput<Value> = Value extends { readonly '~root': true; root: unknown }
  ? ExactInput<ReadBy<Value, 'root'>>
  : Value extends BaseModel
    ? ModelInput<Value>
    : Value extends Secret<infer Inner>
      ? ExactInput<Inner>
      : Value extends readonly unknown[]
        ? IsList<Value> extends true
          ? ExactInput<Value[number]>[]
          : { -readonly [Index in keyof Value]: ExactInput<Value[Index]> }
        : Value extends ReadonlyMap<infer Key, infer Item>
          ? Map<ExactInput<Key>, ExactInput<Item>> | { [key: string]: ExactInput<Item> }
          : Value extends ReadonlySet<infer Item>
            ? ExactInput<Item>[] | Set<ExactInput<Item>>
            : Value extends Readonly<Record<string, unknown>>
              ? { -readonly [Key in keyof Value]: ExactInput<Value[Key]> }
              : IsData<Value> extends true
                ? ModelInput<Value>
                : Value;

/**
 * The exact input of a model or a type, as plain data by field name. Optional fields and fields with a default may be
 * left out; in a class body, mark the latter with `Defaulted`.
 * @example const defaultValues: InferInput<typeof Signup> = { name: '', addresses: [] };
 */
export type InferInput<Given> =
  Given extends Class<infer Instance>
    ? Instance extends BaseModel
      ? ExactInput<DeclaredInput<Given>>
      : typeof getCoreSchema extends keyof Given
        ? Instance
        : ModelInput<Instance>
    : ExactInput<DeclaredInput<Given>>;

/** The properties of a model that a dump holds. A field that is only dumped at times is optional. */
type DumpedFields<Model, Restricted = NamesNoted<Model, { dumped: 'never' | 'sometimes' }>> = [Restricted] extends [
  never,
]
  ? FieldsOf<Model>
  : Omit<FieldsOf<Model>, Restricted & string> &
      Partial<Pick<Model, NamesNoted<Model, { dumped: 'sometimes' }> & keyof Model>>;

type PlainMembers<Value> = { -readonly [Key in keyof Value]: Plain<WithoutDefault<Value[Key]>> };

/** The type of a dump: models become plain objects, at any depth. */
export type Plain<Value> = unknown extends Value
  ? Value
  : Value extends unknown
    ? IsEncoded<Value> extends true
      ? Plain<FormOf<Value, 'wire'>>
      : Value extends Primitive
        ? Value
        : IsBranded<Value> extends true
          ? Plain<WithoutBrand<Value>>
          : PlainObject<Value>
    : never;

type PlainObject<Value> = Value extends { readonly '~root': true; root: infer Root }
  ? Plain<Root>
  : Value extends BaseModel
    ? PlainMembers<DumpedFields<Value>>
    : Value extends readonly unknown[]
      ? IsList<Value> extends true
        ? Plain<Value[number]>[]
        : PlainMembers<Value>
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? Map<Plain<Key>, Plain<Item>>
        : Value extends ReadonlySet<infer Item>
          ? Set<Plain<Item>>
          : Value extends Readonly<Record<string, unknown>>
            ? PlainMembers<Value>
            : Value;

/**
 * The type of a model's JSON: dates, bytes and secrets are strings, sets are arrays and maps are objects.
 * @example const user = (await response.json()) as JsonData<User>;
 */
export type JsonData<Value> = unknown extends Value
  ? Value
  : Value extends unknown
    ? IsEncoded<Value> extends true
      ? JsonData<FormOf<Value, 'json'>>
      : Value extends bigint
        ? number | string
        : Value extends Primitive
          ? Value
          : IsBranded<Value> extends true
            ? JsonData<WithoutBrand<Value>>
            : JsonObject<Value>
    : never;

type JsonMembers<Value> = { -readonly [Key in keyof Value]: JsonData<WithoutDefault<Value[Key]>> };

/** JSON writes an absent item as `null`. */
type JsonItem<Item> = JsonData<Item extends undefined ? null : Item>;

/** A model is recognized by a key, because comparing it with `BaseModel` would need the type of its `toJSON()`. */
type JsonObject<Value> = Value extends { readonly '~root': true; root: infer Root }
  ? JsonData<Root>
  : 'modelDump' extends keyof Value
    ? JsonMembers<DumpedFields<Value>>
    : Value extends readonly unknown[]
      ? IsList<Value> extends true
        ? JsonItem<Value[number]>[]
        : { -readonly [Index in keyof Value]: JsonItem<Value[Index]> }
      : Value extends Uint8Array
        ? string
        : Value extends { toJSON(): infer Json }
          ? JsonData<Json>
          : Value extends ReadonlyMap<unknown, infer Item>
            ? { [key: string]: JsonData<Item> }
            : Value extends Iterable<infer Item>
              ? JsonItem<Item>[]
              : Value extends Readonly<Record<string, unknown>>
                ? JsonMembers<Value>
                : JsonMembers<DumpedFields<Value>>;

function dumpByName(caller: string, model: BaseModel, mode: DumpOptions['mode']): unknown {
  if (typeof model?.modelDump !== 'function')
    throw new UsageError('invalid-option', `${caller} takes an instance of a model, but got ${preview(model)}.`);
  return model.modelDump({ mode, byAlias: false });
}

/**
 * Like `model.modelDump()`, with an exact result type. Keys are always field names, even under `serializeByAlias`.
 * @example const { name } = toPlain(user); // name is a string
 */
export function toPlain<Model extends BaseModel>(model: Model): Plain<Model> {
  return dumpByName('toPlain()', model, 'object') as Plain<Model>;
}

/**
 * Like `model.modelDump({ mode: 'json' })`, with an exact result type. Keys are always field names.
 * @example const { seenAt } = toJsonData(user); // a Date is a string here
 */
export function toJsonData<Model extends BaseModel>(model: Model): JsonData<Model> {
  return dumpByName('toJsonData()', model, 'json') as JsonData<Model>;
}
