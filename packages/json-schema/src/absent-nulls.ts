// OpenAI's strict mode requires every key, so a language model sends `null` for an optional field that it leaves
// empty. This file removes those nulls before validation, so that the field's default applies. See `nullsAsAbsent`.
import { getOwn, isObject, isPlainObject, type JsonSchema } from '#core';
import { mapValues } from './keywords';

/** Deeper input, like cyclic input, is passed on unchanged. Validation then reports it. */
const MAX_DEPTH = 256;

/**
 * Returns a function that copies a reply without the nulls of optional properties. A null is kept if the property's
 * type accepts null. `document` is the validation schema in draft 2020-12.
 */
export function nullDropper(document: JsonSchema): (reply: unknown) => unknown {
  const definitions = (document.$defs ?? {}) as Record<string, JsonSchema>;

  /** Resolves references and expands unions, and returns the concrete schemas that remain. */
  function alternatives(schemas: readonly unknown[]): JsonSchema[] {
    const visited = new Set(schemas);
    const found: JsonSchema[] = [];
    for (const json of visited) {
      if (!isPlainObject(json)) continue;
      const target =
        typeof json.$ref === 'string' ? [getOwn(definitions, json.$ref.slice('#/$defs/'.length))] : undefined;
      const members = target ?? ((json.anyOf ?? json.oneOf) as unknown[] | undefined);
      if (members === undefined) found.push(json);
      else for (const member of members) visited.add(member);
    }
    return found;
  }

  const typeOf = (value: unknown): string => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

  /** A shallow check of `type`, `const` and `enum`, which is enough to distinguish the members of a union. */
  const accepts = (schema: unknown, value: unknown): boolean =>
    alternatives([schema]).some((json) => {
      if ('const' in json) return json.const === value;
      if (Array.isArray(json.enum)) return json.enum.includes(value);
      const types = [json.type ?? typeOf(value)].flat();
      return types.some((type) => (type === 'integer' ? 'number' : type) === typeOf(value));
    });

  const propertyOf = (json: JsonSchema, key: string): unknown => getOwn(json.properties ?? {}, key);
  const nullMeansAbsent = (json: JsonSchema, key: string): boolean =>
    propertyOf(json, key) !== undefined &&
    !((json.required ?? []) as string[]).includes(key) &&
    !accepts(propertyOf(json, key), null);

  /** `schemas` holds every schema that may apply to `value`. Handling them together visits each value only once. */
  function drop(value: unknown, schemas: readonly unknown[], ancestors: readonly unknown[]): unknown {
    if (!isObject(value) || ancestors.length > MAX_DEPTH || ancestors.includes(value)) return value;
    const path = [...ancestors, value];
    const candidates = alternatives(schemas);
    if (candidates.length === 0) return value;
    if (Array.isArray(value)) {
      const itemAt = (index: number): unknown[] =>
        candidates.map((json) => (json.prefixItems as unknown[] | undefined)?.[index] ?? json.items);
      return value.map((item, index) => drop(item, itemAt(index), path));
    }
    if (!isPlainObject(value)) return value;
    const objects = candidates.filter((json) => json.type === 'object');
    const keys = Object.keys(value);
    // A strict-mode reply has exactly the keys of one union member. If no member matches, consider them all.
    const exactMatches = objects.filter(
      (json) =>
        Object.keys(json.properties ?? {}).length === keys.length &&
        keys.every(
          (key) => accepts(propertyOf(json, key), value[key]) || (value[key] === null && nullMeansAbsent(json, key)),
        ),
    );
    const matches = exactMatches.length > 0 ? exactMatches : objects;
    const isDropped = (key: string): boolean =>
      value[key] === null &&
      matches.some((json) => nullMeansAbsent(json, key)) &&
      !matches.some((json) => accepts(propertyOf(json, key), null));
    const kept = Object.fromEntries(Object.entries(value).filter(([key]) => !isDropped(key)));
    return mapValues(kept, (item, key) =>
      drop(
        item,
        matches.map((json) => propertyOf(json, key) ?? json.additionalProperties),
        path,
      ),
    );
  }

  return (reply) => drop(reply, [document], []);
}
