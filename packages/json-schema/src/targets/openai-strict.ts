// The subset under "Supported schemas" in OpenAI's guide to Structured Outputs.
import type { JsonSchema } from '#core';
import { anyOf, compact, mapSubschemas, mapValues } from '../keywords';
import { hasLookaround } from '../patterns';
import { checkRoot, type Provider, wrapReference } from './llm';

const SUPPORTED_KEYWORD =
  /^(?:enum|const|multipleOf|minimum|maximum|exclusiveMinimum|exclusiveMaximum|minLength|maxLength|minItems|maxItems)$/;
const SUPPORTED_FORMAT = /^(?:date-time|time|date|duration|email|hostname|ipv[46]|uuid)$/;

function orNull(json: JsonSchema): JsonSchema {
  const { title, description, ...rest } = json;
  if ([rest.type].flat().includes('null')) return json;
  return compact({ ...anyOf([rest, { type: 'null' }]), title, description });
}

export const OPENAI_STRICT: Provider = {
  name: 'openai-strict',
  // Every property becomes required, so a union need not ask for its tag.
  prepare: (json) => compact({ ...json, required: undefined }),
  supports(keyword, value) {
    if (keyword === 'format') return SUPPORTED_FORMAT.test(String(value));
    // The guide does not say so, but the API rejects a pattern with a lookahead or a lookbehind.
    return keyword === 'pattern' ? !hasLookaround(String(value)) : SUPPORTED_KEYWORD.test(keyword);
  },
  adjust(json) {
    // Strict mode requires every property, so optional properties become nullable instead.
    if (json.type === 'object') {
      const required = new Set(json.required as string[] | undefined);
      const properties = json.properties as Record<string, JsonSchema>;
      json.properties = mapValues(properties, (property, key) => (required.has(key) ? property : orNull(property)));
      json.required = Object.keys(properties);
    }
    if (Array.isArray(json.enum) && json.type === undefined)
      json.type = [...new Set(json.enum.map((value) => (value === null ? 'null' : typeof value)))];
    return wrapReference(json);
  },
};

/** Returns the document unchanged, or throws if its root is not an object or it exceeds the API's size limits. */
export function checkOpenAiLimits(root: JsonSchema, place: string): JsonSchema {
  const checkLimit = checkRoot('openai-strict', root, place);
  const lengthOf = (values: readonly unknown[]): number => values.join('').length;
  let properties = 0;
  let enumValues = 0;
  let characters = lengthOf(Object.keys(root.$defs ?? {}));

  function visit(json: JsonSchema, outerDepth: number): void {
    const keys = Object.keys(json.properties ?? {});
    const values = (json.enum ?? []) as unknown[];
    const depth = outerDepth + Number(json.type === 'object');
    properties += keys.length;
    enumValues += values.length;
    characters += lengthOf([...keys, ...values, json.const]);
    checkLimit(depth, 10, 'levels of objects');
    if (values.length > 250) checkLimit(lengthOf(values), 15_000, 'characters in an enum of over 250 values');
    mapSubschemas({ ...json, $defs: undefined }, (part) => visit(part, depth));
  }

  for (const json of [root, ...Object.values((root.$defs ?? {}) as Record<string, JsonSchema>)]) visit(json, 0);
  checkLimit(properties, 5000, 'properties');
  checkLimit(enumValues, 1000, 'enum values');
  checkLimit(characters, 120_000, 'characters in names, enums and constants');
  return root;
}
