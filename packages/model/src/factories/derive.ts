// `partial`, `pick`, `omit` and `merge`: the public functions that derive one model from others.
import {
  booleanRule,
  cached,
  checkOptions,
  type Class,
  CLASS_SCHEMA,
  preview,
  stringRule,
  suggest,
  UsageError,
} from '#core';
import type { BaseModel, ModelClass } from '../api/base-model';
import { blueprintOf } from '../classes/blueprint';
import { declarationsOf, inheritanceChain } from '../classes/declarations';
import type { KeptNotes } from '../types/field-notes';
import { nameOfType } from '../types/type';
import type { FieldName, FieldsOf } from '../api/values';
import { derive, gettersOf } from './derived-class';

/** Options of `pick`, `omit` and `merge`. */
export interface DeriveOptions {
  readonly name?: string;
  /** Derive a class that does not extend `BaseModel`, like one with only `@Model()`. Object literals fit its type. */
  readonly plain?: boolean;
}

const deriveRules = { name: stringRule, plain: booleanRule };

/** Selects the overloads for a derived class that does not extend `BaseModel`. */
type PlainOption = { readonly plain: true };

/** Options of `partial`. */
export interface PartialOptions extends DeriveOptions {
  /** Also make the fields of nested models and objects optional. Array items and union members are not affected. */
  readonly deep?: boolean;
  /** Also accept `null` for every field, as a patch that clears values needs. */
  readonly nullable?: boolean;
  /** Give an absent field its default, as the source does. */
  readonly keepDefaults?: boolean;
  /** In a form, an emptied input clears a field that is nullable in the source, instead of leaving it absent. */
  readonly blankIsNull?: boolean;
}

/** Returns the name of a source model, and throws a usage error if it is not a model or is a root model. */
function nameOfSource(owner: string, source: unknown): string {
  if (
    typeof source === 'function' &&
    CLASS_SCHEMA in source &&
    !inheritanceChain(source as unknown as Class).some((base) => declarationsOf(base).isRoot)
  ) {
    return nameOfType(source as unknown as Class);
  }
  throw new UsageError(
    'schema-for-unknown-type',
    `${owner} takes a model class with fields, but got ${preview(source)}.`,
  );
}

/**
 * An instance of `partial(Model, { deep: true })`. It is exported so that declaration files can name a recursive one.
 */
export type DeepPartial<Model, Null = never> = BaseModel & {
  [Name in FieldName<Model>]?: Deepened<Model[Name], Null> | Null;
};

type Deepened<Value, Null> = Value extends { readonly '~root': true }
  ? Value
  : Value extends BaseModel
    ? DeepPartial<Value, Null>
    : Value extends Record<string, unknown>
      ? string extends keyof Value
        ? Value
        : { [Name in keyof Value]?: Deepened<Value[Name], Null> | Null }
      : Value;

/** The unnamed partial models of each source, by their options. */
const partials = new WeakMap<Class, Map<string, Class>>();

/**
 * Derives a model in which every field is optional and has no default, as for the body of a PATCH request.
 * @example class UserPatch extends partial(User) {}
 */
export function partial<Model extends object>(
  source: Class<Model>,
  options: PartialOptions & PlainOption & { readonly nullable: true },
): new () => { [Name in FieldName<Model>]?: Model[Name] | null };
export function partial<Model extends object>(
  source: Class<Model>,
  options: PartialOptions & PlainOption,
): new () => Partial<FieldsOf<Model>>;
export function partial<Model extends object>(
  source: Class<Model>,
  options: PartialOptions & { readonly deep: true; readonly nullable: true },
): ModelClass<DeepPartial<Model, null>>;
export function partial<Model extends object>(
  source: Class<Model>,
  options: PartialOptions & { readonly nullable: true },
): ModelClass<BaseModel & { [Name in FieldName<Model>]?: Model[Name] | null } & KeptNotes<Model, keyof Model>>;
export function partial<Model extends object>(
  source: Class<Model>,
  options: PartialOptions & { readonly deep: true },
): ModelClass<DeepPartial<Model>>;
export function partial<Model extends object>(
  source: Class<Model>,
  options?: PartialOptions,
): ModelClass<BaseModel & Partial<FieldsOf<Model>> & KeptNotes<Model, keyof Model>>;
export function partial(source: Class, options?: PartialOptions): Class {
  const sourceName = nameOfSource('partial()', source);
  checkOptions('partial()', options, {
    ...deriveRules,
    deep: booleanRule,
    nullable: booleanRule,
    keepDefaults: booleanRule,
    blankIsNull: booleanRule,
  });
  const {
    name,
    deep = false,
    nullable = false,
    keepDefaults = false,
    blankIsNull = false,
    plain = false,
  } = options ?? {};
  const mode = { nullable, keepDefaults, blankIsNull };
  const nested = deep ? (model: Class): Class => partial(model, { ...mode, deep, plain }) : undefined;
  const defaultName = `${deep ? 'Deep' : ''}${nullable ? 'Nullable' : ''}Partial${sourceName}`;
  const make = (): Class =>
    derive(name ?? defaultName, [{ source, keeps: () => true, partial: { ...mode, nested } }], plain);
  if (name !== undefined) return make();
  // Caching the class also stops the recursion for a model that contains itself.
  const variants = cached(partials, source, () => new Map<string, Class>());
  return cached(variants, [deep, plain, ...Object.values(mode)].join(), make);
}

/** Implements `pick` and `omit`. `given` is either `[names, options]` or the names themselves. */
function select(owner: 'pick' | 'omit', source: Class, given: readonly unknown[]): never {
  const sourceName = nameOfSource(`${owner}()`, source);
  const [names, options] = (Array.isArray(given[0]) ? given : [given]) as [string[], DeriveOptions?];
  checkOptions(`${owner}()`, options, deriveRules);
  const known = [...blueprintOf(source).fields.keys(), ...gettersOf(source)];
  for (const name of names) {
    if (!known.includes(name))
      throw new UsageError(
        'decorator-missing-field',
        `${owner}() names ${preview(name)}, which is not a field of ${sourceName}.${suggest(String(name), known)}`,
      );
  }
  const name = options?.name ?? `${owner === 'pick' ? 'Pick' : 'Omit'}[${[sourceName, ...names].join(', ')}]`;
  return derive(name, [{ source, keeps: (key) => names.includes(key) === (owner === 'pick') }], options?.plain);
}

/**
 * Derives a model with only the named fields.
 * @example class Login extends pick(User, ['email', 'password']) {}
 */
export function pick<Model extends object, const Name extends FieldName<Model>>(
  source: Class<Model>,
  names: readonly Name[],
  options: DeriveOptions & PlainOption,
): new () => Pick<Model, Name>;
export function pick<Model extends object, const Name extends FieldName<Model>>(
  source: Class<Model>,
  names: readonly Name[],
  options?: DeriveOptions,
): ModelClass<BaseModel & Pick<Model, Name> & KeptNotes<Model, Name>>;
export function pick<Model extends object, const Name extends FieldName<Model>>(
  source: Class<Model>,
  ...names: Name[]
): ModelClass<BaseModel & Pick<Model, Name> & KeptNotes<Model, Name>>;
export function pick(source: Class, ...given: unknown[]): Class {
  return select('pick', source, given);
}

/** Derives a model without the named fields. */
export function omit<Model extends object, const Name extends FieldName<Model>>(
  source: Class<Model>,
  names: readonly Name[],
  options: DeriveOptions & PlainOption,
): new () => Omit<FieldsOf<Model>, Name>;
export function omit<Model extends object, const Name extends FieldName<Model>>(
  source: Class<Model>,
  names: readonly Name[],
  options?: DeriveOptions,
): ModelClass<BaseModel & Omit<FieldsOf<Model>, Name> & KeptNotes<Model, Exclude<keyof Model, Name>>>;
export function omit<Model extends object, const Name extends FieldName<Model>>(
  source: Class<Model>,
  ...names: Name[]
): ModelClass<BaseModel & Omit<FieldsOf<Model>, Name> & KeptNotes<Model, Exclude<keyof Model, Name>>>;
export function omit(source: Class, ...given: unknown[]): Class {
  return select('omit', source, given);
}

/** Derives a model with the fields of two others. If both have a field or setting, the second one wins. */
export function merge<First extends object, Second extends object>(
  first: Class<First>,
  second: Class<Second>,
  options: DeriveOptions & PlainOption,
): new () => Omit<FieldsOf<First>, FieldName<Second>> & FieldsOf<Second>;
export function merge<First extends object, Second extends object>(
  first: Class<First>,
  second: Class<Second>,
  options?: DeriveOptions,
): ModelClass<
  BaseModel &
    Omit<FieldsOf<First>, FieldName<Second>> &
    FieldsOf<Second> &
    KeptNotes<First, Exclude<keyof First, keyof Second>> &
    KeptNotes<Second, keyof Second>
>;
export function merge(first: Class, second: Class, options?: DeriveOptions): Class {
  const name = `${nameOfSource('merge()', first)}And${nameOfSource('merge()', second)}`;
  checkOptions('merge()', options, deriveRules);
  const replaced = new Set([...blueprintOf(second).fields.keys(), ...gettersOf(second)]);
  return derive(
    options?.name ?? name,
    [
      { source: first, keeps: (key) => !replaced.has(key) },
      { source: second, keeps: () => true },
    ],
    options?.plain,
  );
}
