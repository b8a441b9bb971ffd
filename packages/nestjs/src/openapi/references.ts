import { isPlainObject } from '#shared';

export const COMPONENT_PREFIX = '#/components/schemas/';

/** Returns the name of the component that a `$ref` points to, or `undefined` for any other value. */
export const componentOf = (reference: unknown): string | undefined =>
  typeof reference === 'string' && reference.startsWith(COMPONENT_PREFIX)
    ? reference.slice(COMPONENT_PREFIX.length)
    : undefined;

/** Copies part of a document and renames the component in each `$ref` and each discriminator `mapping`. */
export function mapReferences<Value>(value: Value, rename: (name: string) => string): Value {
  const copy = (part: unknown, isDiscriminatorMapping: boolean): unknown => {
    if (Array.isArray(part)) return part.map((item) => copy(item, false));
    if (!isPlainObject(part)) return part;
    const entries = Object.entries(part).map(([key, member]) => {
      const name = isDiscriminatorMapping || key === '$ref' ? componentOf(member) : undefined;
      return [key, name === undefined ? copy(member, key === 'mapping') : COMPONENT_PREFIX + rename(name)];
    });
    return Object.fromEntries(entries);
  };
  return copy(value, false) as Value;
}

/** Returns the names of the components that a value references, directly or through other components. */
export function reachableComponents(value: unknown, components: ReadonlyMap<string, unknown>): Set<string> {
  const reached = new Set<string>();
  const collect = (name: string): string => (reached.add(name), name);
  mapReferences(value, collect);
  for (const name of reached) mapReferences(components.get(name), collect);
  return reached;
}
