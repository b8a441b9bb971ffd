// A custom type validates with a function, so only its JSON Schema says what input it takes.
import { GenerateJsonSchema, UsageError } from 'modelith';
import type { CoreConfig, CoreSchema, LiteralValue } from 'modelith/core';

/** The keywords that guide generation. Others are left to validation. */
interface Keywords {
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, Keywords>>;
  readonly type?: string | readonly string[];
  readonly const?: LiteralValue;
  readonly enum?: readonly LiteralValue[];
  readonly anyOf?: readonly Keywords[];
  readonly oneOf?: readonly Keywords[];
  readonly format?: string;
  readonly pattern?: string;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly items?: Keywords;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, Keywords>>;
  readonly required?: readonly string[];
}

/** Nested lists get one length per level, because an array field rejects ragged ones. */
const LIST_LENGTH = 2;

function convert(json: Keywords, definitions: Keywords['$defs'], visited: readonly string[]): CoreSchema {
  const inner = (child: Keywords = {}, references = visited): CoreSchema => convert(child, definitions, references);
  const { $ref, type, format, pattern, minLength, maxLength, minItems = 0, maxItems = Infinity } = json;
  if ($ref !== undefined)
    return visited.includes($ref) ? { type: 'any' } : inner(definitions?.[$ref.split('/').at(-1)!], [...visited, $ref]);
  const values = json.const === undefined ? json.enum : [json.const];
  if (values !== undefined) return { type: 'literal', values };
  const members =
    json.anyOf ?? json.oneOf ?? (typeof type === 'object' ? type.map((one) => ({ ...json, type: one })) : []);
  if (members.length > 0) return { type: 'union', choices: members.map((member) => inner(member)) };
  const { minimum: ge, maximum: le, exclusiveMinimum: gt, exclusiveMaximum: lt, multipleOf } = json;
  switch (type) {
    case 'null':
    case 'boolean':
      return { type };
    case 'integer':
    case 'number':
      return { type: type === 'integer' ? 'int' : 'number', ge, le, gt, lt, multipleOf };
    case 'string':
      return { type, pattern, minLength, maxLength, metadata: { jsonSchemaExtra: { format } } };
    case 'array': {
      const length = Math.min(Math.max(LIST_LENGTH, minItems), maxItems);
      return { type, items: inner(json.items), minLength: length, maxLength: length };
    }
    case 'object': {
      const fields = (json.required ?? []).map((name) => [name, { schema: inner(json.properties?.[name]) }] as const);
      return { type, fields: Object.fromEntries(fields) };
    }
    default:
      return { type: 'any' };
  }
}

/** Approximates a schema's input by built-in types, or returns `undefined` if it has no JSON Schema. */
export function describedInputOf(schema: CoreSchema, config: CoreConfig): CoreSchema | undefined {
  try {
    const json: Keywords = new GenerateJsonSchema().generate(schema, 'validation', config);
    return convert(json, json.$defs, []);
  } catch (error) {
    if (error instanceof UsageError && error.code === 'invalid-for-json-schema') return undefined;
    throw error;
  }
}
