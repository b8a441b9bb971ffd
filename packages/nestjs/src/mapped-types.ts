// Replacements for the mapped types of @nestjs/mapped-types and @nestjs/swagger, which cannot see a model's fields.
// Each takes the same arguments and gives the same TypeScript type, so that only the import has to change.
import type { Type } from '@nestjs/common';
import { type BaseModel, type Class, merge, omit, partial, pick, UsageError } from 'modelith';
import { checkOptions } from 'modelith/core';
import { isModelClass, withSources } from './base/model-classes';

/** The members of a model that a derived class keeps: all but those of `BaseModel`. */
type OwnMembers<Model> = Model extends BaseModel ? Omit<Model, keyof BaseModel> : Model;

type Intersection<Sources extends readonly Class[]> = Sources extends readonly [
  Class<infer First>,
  ...infer Rest extends readonly Class[],
]
  ? OwnMembers<First> & Intersection<Rest>
  : unknown;

/** `pick` and `omit` check their keys against the type of the source, which is not known inside this file. */
type AnyModel = Class<Record<string, unknown>>;

function assertModel(owner: string, source: unknown): asserts source is AnyModel {
  if (isModelClass(source)) return;
  const problem =
    typeof source === 'function'
      ? `${source.name} is not one. Decorate it with @Model() and its properties with @Field().`
      : `got ${String(source)}. A circular import can cause this.`;
  throw new UsageError('schema-for-unknown-type', `${owner} of modelith/nestjs takes a model class, but ${problem}`);
}

/** Drops the keys that are not fields. The compiler accepts any property, and Nest's mapped types do too. */
function fieldsAmong(source: AnyModel, keys: readonly PropertyKey[]): string[] {
  return keys.map(String).filter((key) => {
    try {
      pick(source, [key], { plain: true });
      return true;
    } catch (error) {
      if (error instanceof UsageError && error.code === 'decorator-missing-field') return false;
      throw error;
    }
  });
}

/**
 * Derives a model in which every field may be absent. As with Nest's `PartialType`, defaults still apply, and `null`
 * is accepted unless `skipNullProperties` is false.
 * @example class UpdateUserDto extends PartialType(CreateUserDto) {}
 */
export function PartialType<Model extends object>(
  source: Class<Model>,
  options?: { readonly skipNullProperties?: boolean },
): Type<Partial<OwnMembers<Model>>> {
  const model: unknown = source;
  assertModel('PartialType()', model);
  checkOptions('PartialType()', options, { skipNullProperties: [(value) => typeof value === 'boolean', 'a boolean'] });
  const nullable = options?.skipNullProperties !== false;
  return withSources(partial(model, { plain: true, keepDefaults: true, nullable }), [model]);
}

/**
 * Derives a model with only the named fields.
 * @example class LoginDto extends PickType(CreateUserDto, ['email', 'password']) {}
 */
export function PickType<Model extends object, Key extends keyof Model>(
  source: Class<Model>,
  keys: readonly Key[],
): Type<Pick<Model, Key>> {
  const model: unknown = source;
  assertModel('PickType()', model);
  return withSources(pick(model, fieldsAmong(model, keys), { plain: true }), [model]);
}

/**
 * Derives a model without the named fields.
 * @example class PublicUserDto extends OmitType(CreateUserDto, ['password']) {}
 */
export function OmitType<Model extends object, Key extends keyof Model>(
  source: Class<Model>,
  keys: readonly Key[],
): Type<Omit<OwnMembers<Model>, Key>> {
  const model: unknown = source;
  assertModel('OmitType()', model);
  return withSources(omit(model, fieldsAmong(model, keys), { plain: true }), [model]);
}

/**
 * Derives a model with the fields of several others. If two have the same field or setting, the later one wins.
 * @example class SearchDto extends IntersectionType(FilterDto, PageDto) {}
 */
export function IntersectionType<Sources extends readonly [Class, ...Class[]]>(
  ...sources: Sources
): Type<Intersection<Sources>> {
  const models = sources.map((source: unknown) => (assertModel('IntersectionType()', source), source));
  const merged = models.reduce((first, second) => merge(first, second, { plain: true }));
  return withSources(models.length > 1 ? merged : omit(merged, [], { plain: true }), models);
}
