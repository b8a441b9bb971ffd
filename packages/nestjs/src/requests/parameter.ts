import { t, TypeAdapter, type TypeLike } from 'modelith';
import type { ModelPipeOptions } from '../options';

/** The part of the request that a value comes from. It is the first item in the `loc` of each error. */
export type Source = 'body' | 'query' | 'path' | 'header' | 'cookie' | 'args' | 'custom';

/** How a handler is called: by an HTTP request, a microservice message, a gateway message or a GraphQL query. */
export type Transport = 'http' | 'rpc' | 'ws' | 'graphql';

/** A handler parameter that modelith validates. */
export interface Parameter {
  readonly type: TypeLike;
  readonly source: Source;
  /** The key that the decorator picks from the source, such as `page` in `@Query('page')`. */
  readonly name: string | undefined;
  /** Overrides the application's options. */
  readonly options: ModelPipeOptions;
  /** The position among the handler's parameters. */
  readonly index: number;
  readonly transport: Transport;
  readonly isGrpc?: boolean;
  /** The pipes of the controller, the handler and the parameter, in that order. */
  readonly pipes: readonly unknown[];
}

export const isWholeBody = ({ source, name }: Parameter): boolean => source === 'body' && name === undefined;

/**
 * Returns the key that a decorator picks, given the decorator's first argument. The argument of a custom decorator can
 * mean anything, so it is never treated as a key.
 */
export const pickedKeyOf = (source: Source, data: unknown): string | undefined =>
  source !== 'custom' && typeof data === 'string' && data !== '' ? data : undefined;

/** Whether a parameter of this type may be left out. It is tested as a field, so that both follow the same rule. */
export const isOptionalType = (type: TypeLike): boolean =>
  new TypeAdapter(t.object({ value: type })).safeValidate({}).success;
