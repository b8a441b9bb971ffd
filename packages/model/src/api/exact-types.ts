// Exact TypeScript types for the data on either side of a model: its input and its dump. The looser types that
// `modelCreate` and `TypeAdapter` use are in `values.ts`.
import { type Class, preview, type Secret, UsageError } from '#core';
import type { getCoreSchema } from '../types/custom';
import type { Flatten } from '../types/fields';
import type { DeclaredInput } from '../types/type';
import type { BaseModel } from './base-model';
import type { FieldName, IsDefaulted, IsList, WithoutDefault } from './values';

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Detects getters, which input must not require. To the compiler, `readonly` properties look the same. */
type IsReadonly<Model, Name extends keyof Model> = IsSame<Pick<Model, Name>, Readonly<Pick<Model, Name>>>;

/** The keys that input may leave out although the property always has a value. */
type DefaultedKey<Model, Name extends keyof Model> = Name extends unknown
  ? true extends IsDefaulted<Model[Name]> | IsReadonly<Model, Name>
    ? Name
    : never
  : never;

/** The keys that are optional, or whose type includes `undefined`. */
type AbsentKey<Model, Name extends keyof Model> = Name extends unknown
  ? Record<never, never> extends Pick<Model, Name>
    ? Name
    : unknown extends Model[Name]
      ? never
      : undefined extends Model[Name]
        ? Name
        : never
  : never;

type ModelInput<
  Model,
  Name extends keyof Model = FieldName<Model>,
  Optional extends keyof Model = DefaultedKey<Model, Name> | AbsentKey<Model, Name>,
> = Flatten<
  { [Key in Exclude<Name, Optional>]: ExactInput<WithoutDefault<Model[Key]>> } & {
    -readonly [Key in Optional]?: ExactInput<WithoutDefault<Model[Key]>> | undefined;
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

// Here and in `Plain`, maps are tested before sets, because a map can match `ReadonlySet<infer Item>` by its shape.
type ExactInput<Value> = unknown extends Value
  ? Value
  : Value extends { readonly '~root': true; root: infer Root }
    ? ExactInput<Root>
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

/** The type of a dump: models become plain objects, at any depth. It does not reflect `exclude` or serializers. */
export type Plain<Value> = unknown extends Value
  ? Value
  : Value extends { readonly '~root': true; root: infer Root }
    ? Plain<Root>
    : Value extends BaseModel
      ? { -readonly [Name in keyof Value as Name & FieldName<Value>]: Plain<WithoutDefault<Value[Name]>> }
      : Value extends readonly unknown[]
        ? IsList<Value> extends true
          ? Plain<Value[number]>[]
          : { -readonly [Index in keyof Value]: Plain<Value[Index]> }
        : Value extends ReadonlyMap<infer Key, infer Item>
          ? Map<Plain<Key>, Plain<Item>>
          : Value extends ReadonlySet<infer Item>
            ? Set<Plain<Item>>
            : Value extends Readonly<Record<string, unknown>>
              ? { -readonly [Key in keyof Value]: Plain<Value[Key]> }
              : Value;

/**
 * Like `model.modelDump()`, with an exact result type. Keys are always field names, even under `serializeByAlias`.
 * @example const { name } = toPlain(user); // name is a string
 */
export function toPlain<Model extends BaseModel>(model: Model): Plain<Model> {
  if (typeof model?.modelDump !== 'function')
    throw new UsageError('invalid-option', `toPlain() takes an instance of a model, but got ${preview(model)}.`);
  return model.modelDump({ byAlias: false }) as Plain<Model>;
}
