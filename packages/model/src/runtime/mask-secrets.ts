import {
  aliasPaths,
  type CoreSchema,
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  modelClassOf,
  possibleSchemas,
  reachesSecret,
  Secret,
  structureOf,
} from '#core';

/** Expands wrappers and unions to the schemas that may describe a value. Secrets are not expanded. */
function candidatesOf(schemas: readonly (CoreSchema | undefined)[]): CoreSchema[] {
  const reached = new Set(schemas.filter((schema) => schema !== undefined));
  for (const schema of reached) {
    if (schema.type === 'secret' || /list|mapping|fields/.test(structureOf(schema).form)) continue;
    for (const inner of possibleSchemas(schema)) reached.add(inner);
  }
  return [...reached];
}

/**
 * Returns `value` with every part that a schema declares secret wrapped in `Secret`. Defaults, assignments and
 * `modelConstruct` are not validated, so they can leave raw values there.
 */
export function maskSecrets(
  value: unknown,
  schemas: readonly (CoreSchema | undefined)[],
  ancestors: unknown[] = [],
): unknown {
  if (value === undefined || value === null || value instanceof Secret) return value;
  const candidates = candidatesOf(schemas);
  // In a union, a raw value may have been meant for the secret member, so it is masked to be safe.
  if (candidates.some(({ type }) => type === 'secret')) return new Secret(value);
  // A model instance masks its own fields when it is printed.
  if (!isObject(value) || modelClassOf(value) || !candidates.some(reachesSecret)) return value;
  // A cycle would lead back to the unmasked original.
  if (ancestors.includes(value)) return new Secret(value);
  const structures = candidates.map(structureOf);
  const path = [...ancestors, value];
  const maskKey = (key: unknown): unknown =>
    maskSecrets(
      key,
      structures.map((structure) => (structure.form === 'mapping' ? structure.keys : undefined)),
      path,
    );
  const maskItem = (item: unknown, key: unknown): unknown => {
    const itemSchemas = structures.flatMap((structure) => {
      if (structure.form === 'list') return structure.items[key as number] ?? structure.rest;
      if (structure.form === 'mapping') return structure.values;
      if (structure.form !== 'fields') return [];
      const fields = Object.entries(structure.fields).filter(
        ([name, field]) => name === key || aliasPaths(field.validationAlias).some(([first]) => first === key),
      );
      return fields.length > 0 ? fields.map(([, field]) => field.schema) : structure.extraValues;
    });
    return maskSecrets(item, itemSchemas, path);
  };
  if (Array.isArray(value)) return value.map(maskItem);
  if (isSet(value)) return new Set(Array.from(value, maskItem));
  if (isMap(value)) return new Map(Array.from(value, ([key, item]) => [maskKey(key), maskItem(item, key)]));
  if (isPlainObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, maskItem(item, key)]));
  // Any other object, such as an ORM row, may have the secret in any of its properties.
  return isDate(value) ? value : new Secret(value);
}
