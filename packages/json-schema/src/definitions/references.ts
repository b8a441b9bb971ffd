// Follows the references between linked definitions, to inline them or to find recursion.
import { type JsonSchema, UsageError } from '#core';
import { mapSubschemas } from '../keywords';

/** The definitions of an export, each with its name, by the value of a `$ref` to it. */
export type ReferenceTable = ReadonlyMap<unknown, readonly [name: string, json: JsonSchema]>;

/** Inlining can grow a schema exponentially, and it turns a long chain of models into deep nesting. */
const MAX_SUBSCHEMAS = 100_000;
const MAX_DEPTH = 200;

/** Keywords that do not constrain a value. Beside a `$ref`, they replace those of the definition. */
const ANNOTATION = /^(?:title|description|default|examples|deprecated|readOnly|writeOnly|x-.*)$/s;

/** Returns the name of a definition that leads back to itself. `isSkipped` says which subschemas not to follow. */
export function findRecursion(
  table: ReferenceTable,
  isSkipped?: (parent: JsonSchema, key: string | undefined) => boolean,
): string | undefined {
  for (const [reference, [name, definition]] of table) {
    const reached = new Set([definition]);
    for (const json of reached) {
      if (json.$ref === reference) return name;
      reached.add(table.get(json.$ref)?.[1] ?? json);
      mapSubschemas(json, (part, key) => isSkipped?.(json, key) || reached.add(part));
    }
  }
  return undefined;
}

/** Copies a schema with each `$ref` replaced by its definition. `place` names the schema in errors. */
export function inlineReferences(root: JsonSchema, table: ReferenceTable, place: string): JsonSchema {
  const open = new Set<unknown>();
  let count = 0;
  const reject = (what: string): never => {
    throw new UsageError('invalid-for-json-schema', `${place}: inlineRefs cannot inline ${what}.`);
  };

  function inline({ $ref, ...keywords }: JsonSchema, depth: number): JsonSchema {
    if (++count > MAX_SUBSCHEMAS || depth > MAX_DEPTH)
      reject(`more than ${MAX_SUBSCHEMAS} subschemas or ${MAX_DEPTH} levels`);
    // A discriminator maps tags to references, and means nothing without them.
    delete keywords.discriminator;
    const json = mapSubschemas(keywords, (part) => inline(part, depth + 1));
    if ($ref === undefined) return json;
    const [name, definition] =
      table.get($ref) ?? reject(`${JSON.stringify($ref)}, which is not one of its definitions`);
    if (open.has($ref)) reject(`the recursive type ${name}`);
    open.add($ref);
    const inlined = inline(definition, depth + 1);
    open.delete($ref);
    // Both the definition's constraints and those beside the `$ref` apply, so one must not overwrite the other.
    const collides = Object.keys(json).some((keyword) => keyword in inlined && !ANNOTATION.test(keyword));
    return collides ? { ...json, allOf: [inlined, json.allOf ?? []].flat() } : { ...inlined, ...json };
  }

  // Without the copy, the places that use one definition would share its lists, such as `required`.
  return JSON.parse(JSON.stringify(inline(root, 0))) as JsonSchema;
}
