// Finds the members of a union that end a recursive value soonest.
import { type CoreSchema, structureOf } from 'modelith/core';

/** No real type needs this many nested references in its smallest value. */
export const MAX_NESTING = 50;

const results = new WeakMap<CoreSchema, (boolean | undefined)[]>();

/** Whether a schema has a value that passes through at most `levels` nested references. */
function endsWithin(schema: CoreSchema, levels: number): boolean {
  const remaining = schema.type === 'lazy' || schema.type === 'definition-ref' ? levels - 1 : levels;
  if (remaining < 0) return false;
  const known = results.get(schema) ?? [];
  results.set(schema, known);
  return (known[levels] ??= partsEnd(schema, (part) => endsWithin(part, remaining)));
}

function partsEnd(schema: CoreSchema, ends: (part: CoreSchema) => boolean): boolean {
  if (schema.type === 'optional' || schema.type === 'nullable') return true;
  const mayBeEmpty = !('minLength' in schema && schema.minLength);
  const structure = structureOf(schema);
  switch (structure.form) {
    case 'leaf':
      return true;
    case 'wrapper':
      return ends(structure.input);
    case 'encoded':
      return ends(structure.content);
    case 'union':
      return structure.members.some(ends);
    case 'list':
      return structure.items.every(ends) && (mayBeEmpty || structure.rest === undefined || ends(structure.rest));
    case 'mapping':
      return mayBeEmpty || ends(structure.values);
    case 'fields':
      return Object.values(structure.fields).every((field) => field.when !== undefined || ends(field.schema));
  }
}

export function shallowest(members: readonly CoreSchema[]): readonly CoreSchema[] {
  for (let levels = 0; levels < MAX_NESTING; levels++) {
    const ending = members.filter((member) => endsWithin(member, levels));
    if (ending.length > 0) return ending;
  }
  return members;
}
