// Reads the types of code-first resolvers and input types from the global storage of @nestjs/graphql. They are known
// only after the GraphQL schema has been built.

/** The part of that storage which describes one class. A `typeFn` returns the type without its lists. */
interface ClassMetadata {
  readonly params?: { getByName?(method: string): { index: number; typeFn?: () => unknown }[] };
  readonly fields?: { getAll?(): { name: string; typeFn?: () => unknown }[] };
}

function metadataOf(target: object): ClassMetadata | undefined {
  const storage = Reflect.get(globalThis, 'GqlTypeMetadataStorage') as
    { metadataByTargetCollection?: { get(target: object): ClassMetadata } } | undefined;
  return storage?.metadataByTargetCollection?.get(target);
}

/** Returns the class in `@Args({ type: () => [Item] })`, for which the compiler emits only `Array`. */
export const graphqlTypeOfArgument = (resolver: object, method: string, index: number): unknown =>
  metadataOf(resolver)
    ?.params?.getByName?.(method)
    .find((argument) => argument.index === index)
    ?.typeFn?.();

/** Lists the GraphQL fields that a class declares itself, each with its type. */
export const graphqlFieldsOf = (owner: object): [property: string, type: unknown][] =>
  metadataOf(owner)
    ?.fields?.getAll?.()
    .map(({ name, typeFn }) => [name, typeFn?.()]) ?? [];
