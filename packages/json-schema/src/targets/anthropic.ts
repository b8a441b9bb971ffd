// The subset under "Schema rules" in Anthropic's guide to structured outputs. Strict tools have the same rules.
import type { JsonSchema } from '#core';
import { mapSubschemas } from '../keywords';
import { hasLookaround } from '../patterns';
import { checkRoot, type Provider, throwUnsupported } from './llm';

const SUPPORTED_FORMAT = /^(?:date-time|time|date|duration|email|hostname|uri|ipv[46]|uuid)$/;
/**
 * Finds a backreference, a word boundary, a Unicode property or a count of 100 or more. The guide rules out "large"
 * counts without giving a number, and does not list Unicode properties.
 */
const UNSUPPORTED_SYNTAX = /^(?:[^\\]|\\.)*?(?:\\[1-9kbBpP]|\{(?:\d+,)?\d{3})/s;

export const ANTHROPIC: Provider = {
  name: 'anthropic',
  supports(keyword, value, { type }) {
    if (keyword === 'enum' || keyword === 'const') return true;
    // Only annotations may stand beside `anyOf`.
    if (type === undefined) return false;
    if (keyword === 'format') return SUPPORTED_FORMAT.test(String(value));
    if (keyword === 'pattern') return !hasLookaround(String(value)) && !UNSUPPORTED_SYNTAX.test(String(value));
    return keyword === 'minItems' ? Number(value) <= 1 : keyword === 'default';
  },
};

/**
 * Returns the document unchanged, or throws if the API would reject it. The limits apply to all schemas of a request
 * together, so several schemas that pass here may still exceed them.
 */
export function checkAnthropicLimits(root: JsonSchema, place: string): JsonSchema {
  const checkLimit = checkRoot('anthropic', root, place);
  let optional = 0;
  let unions = 0;

  function visit(json: JsonSchema, location: string): void {
    if (json.anyOf !== undefined && json.type !== undefined)
      throwUnsupported('anthropic', location, '"anyOf" beside "type"', 'Check that in a validator instead.');
    if ((json.$ref as string | undefined)?.startsWith('#') === false)
      throwUnsupported('anthropic', location, 'a $ref to another document', 'Describe the type in place.');
    for (const [key, property] of Object.entries((json.properties ?? {}) as Record<string, JsonSchema>)) {
      if (!(json.required as string[] | undefined)?.includes(key)) optional++;
      if (property.anyOf !== undefined || Array.isArray(property.type)) unions++;
    }
    mapSubschemas(json, (part, key) => visit(part, key === undefined ? location : `${location}.${key}`));
  }

  visit(root, place);
  checkLimit(optional, 24, 'optional properties');
  checkLimit(unions, 16, 'properties that are unions or nullable');
  return root;
}
