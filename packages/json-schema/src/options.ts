import { booleanRule, oneOf, type OptionRule, type OptionRules } from '#core';

/** Whether a schema describes what validation reads, or what a dump to JSON writes. */
export type JsonSchemaMode = 'validation' | 'serialization';

/** The JSON Schema dialects that an export can produce. */
export type JsonSchemaTarget =
  'draft-2020-12' | 'draft-07' | 'openapi-3.0' | 'openapi-3.1' | 'openai-strict' | 'anthropic' | 'gemini';

/** Options of a `GenerateJsonSchema`. */
export interface GeneratorOptions {
  /**
   * Name properties by their aliases. The default is true. `'configured'` gives the keys that validation and dumps
   * use when they are called with no options, so it follows each model's `serializeByAlias`.
   */
  readonly byAlias?: boolean | 'configured';
  /** The template for each `$ref`, as in `'#/components/schemas/{model}'`. */
  readonly refTemplate?: string;
  /** `'primitive_type_array'` writes a union of unconstrained primitives as `type: [...]`. The default is `'any_of'`. */
  readonly unionFormat?: 'any_of' | 'primitive_type_array';
  /** The default is `'draft-2020-12'`. */
  readonly target?: JsonSchemaTarget;
  /** Never write the root as a `$ref`, not even for a type that refers to itself. */
  readonly inlineRoot?: boolean;
  /** Write the `$schema` keyword, which names the target's dialect. */
  readonly $schema?: boolean;
  /** Write each definition in place of every `$ref` to it. A recursive type is then a usage error. */
  readonly inlineRefs?: boolean;
}

/** The values of `$schema`. The other targets do not allow the keyword. */
export const DIALECTS: Partial<Record<JsonSchemaTarget, string>> = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'openapi-3.1': 'https://spec.openapis.org/oas/3.1/dialect/base',
};

/** Checks the `mode` option at run time. */
export const modeRule: OptionRule = /* @__PURE__ */ oneOf('validation', 'serialization');

/** Checks `GeneratorOptions` at run time, so that a misspelled option or value is an error. */
export const generatorRules: OptionRules<GeneratorOptions> = {
  byAlias: /* @__PURE__ */ oneOf(true, false, 'configured'),
  refTemplate: [(value) => typeof value === 'string' && value.includes('{model}'), 'a string with {model} in it'],
  unionFormat: /* @__PURE__ */ oneOf('any_of', 'primitive_type_array'),
  target: /* @__PURE__ */ oneOf(
    'draft-2020-12',
    'draft-07',
    'openapi-3.0',
    'openapi-3.1',
    'openai-strict',
    'anthropic',
    'gemini',
  ),
  inlineRoot: booleanRule,
  $schema: booleanRule,
  inlineRefs: booleanRule,
};
