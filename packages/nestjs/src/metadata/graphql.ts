import { isObject } from '../base/objects';

/** The part of @nestjs/graphql's global metadata storage that lists the arguments of code-first resolvers. */
interface TypeMetadataStorage {
  readonly metadataByTargetCollection?: {
    get(target: object): {
      readonly params?: { getByName?(method: string): { index: number; typeFn?: () => unknown }[] };
    };
  };
}

/**
 * Returns the class in `@Args({ type: () => [Item] })`, for which the compiler emits only `Array`.
 * It is known only for code-first resolvers, and only after the GraphQL schema has been built.
 */
export function graphqlTypeOfArgument(resolver: object, method: string, index: number): unknown {
  const storage: unknown = Reflect.get(globalThis, 'GqlTypeMetadataStorage');
  if (!isObject(storage)) return undefined;
  const { params } = (storage as TypeMetadataStorage).metadataByTargetCollection?.get(resolver) ?? {};
  return params
    ?.getByName?.(method)
    .find((argument) => argument.index === index)
    ?.typeFn?.();
}
