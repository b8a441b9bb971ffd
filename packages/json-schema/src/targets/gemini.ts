// The subset that the Gemini API lists for `responseJsonSchema` and in its guide to structured output.
import type { JsonSchema } from '#core';
import { compact, EXCLUSIVE_BOUNDS } from '../keywords';
import { type Provider, wrapReference } from './llm';

const SUPPORTED_KEYWORD = /^(?:prefixItems|additionalProperties|propertyOrdering|minimum|maximum|minItems|maxItems)$/;

/** Gemini has no `const`, and its `enum` holds either strings or numbers. So mixed values get a member per type. */
function splitChoices({ const: constant, enum: values = [constant], ...json }: JsonSchema): JsonSchema {
  const typeOf = (value: unknown): string => (value === null ? 'null' : typeof value);
  const members = Array.from(new Set((values as unknown[]).map(typeOf)), (type) =>
    type === 'null' ? { type } : { type, enum: (values as unknown[]).filter((value) => typeOf(value) === type) },
  );
  return members.length === 1 ? { ...members[0], ...json } : compact({ ...json, type: undefined, anyOf: members });
}

export const GEMINI: Provider = {
  name: 'gemini',
  allowsOpenShapes: true,
  prepare(source) {
    const json = 'const' in source || 'enum' in source ? splitChoices(source) : { ...source };
    // There are no exclusive bounds. An inclusive one says the same for an integer, and is the closest for a number.
    for (const [exclusive, inclusive, sign] of EXCLUSIVE_BOUNDS) {
      const bound = json[exclusive];
      if (typeof bound !== 'number') continue;
      const nextInteger = sign > 0 ? Math.floor(bound) + 1 : Math.ceil(bound) - 1;
      const closest = json.type === 'integer' ? nextInteger : bound;
      const isInclusiveStricter = (Number(json[inclusive]) - closest) * sign > 0;
      if (!isInclusiveStricter) json[inclusive] = closest;
      if (json.type === 'integer') delete json[exclusive];
    }
    return json;
  },
  supports(keyword, value, { type }) {
    if (keyword === 'format') return /^(?:date-time|date|time)$/.test(String(value));
    return keyword === 'enum' ? /^(?:string|number|integer)$/.test(String(type)) : SUPPORTED_KEYWORD.test(keyword);
  },
  adjust: wrapReference,
};

/**
 * Whether the step from a schema to a subschema lets recursion end, which Gemini requires: it leads to an optional
 * property `key` or, without a key, to the items of an array that may be empty.
 */
export const mayEndRecursion = ({ type, required, minItems }: JsonSchema, key: string | undefined): boolean =>
  key === undefined ? type === 'array' && !minItems : !(required as string[] | undefined)?.includes(key);
