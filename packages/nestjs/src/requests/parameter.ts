import { t, TypeAdapter, type TypeLike, ValidationError } from 'modelith';
import type { ModelPipeOptions } from '../options';

/** The part of the request that a value comes from. It is the first item in the `loc` of each error. */
export type Source = 'body' | 'query' | 'path' | 'header' | 'custom';

/** A handler parameter that modelith validates. */
export interface Parameter {
  readonly type: TypeLike;
  readonly source: Source;
  /** The key that the decorator picks from the source, such as `page` in `@Query('page')`. */
  readonly name: string | undefined;
  /** Overrides the application's options. */
  readonly options: ModelPipeOptions;
  /** Whether it is the payload of a microservice's message. */
  readonly isMessage: boolean;
}

/**
 * Returns the key that a decorator picks, given the decorator's first argument. The argument of a custom decorator can
 * mean anything, so it is never treated as a key.
 */
export const pickedKeyOf = (source: Source, data: unknown): string | undefined =>
  source !== 'custom' && typeof data === 'string' && data !== '' ? data : undefined;

/**
 * Returns the error for a parameter that was not sent, or `undefined` if its type is optional. The type is wrapped in
 * an object so that parameters follow the same rule as fields.
 */
export function errorIfAbsent(type: TypeLike): ValidationError | undefined {
  const { error } = new TypeAdapter(t.object({ value: type })).safeValidate({});
  if (error === undefined) return undefined;
  const details = error.errors().map((detail) => ({ ...detail, loc: [] }));
  return new ValidationError('The request', details);
}
