import { checkOptions, IS_LIGHT, type JsonSchema, leftOut, type OptionRules } from '#core';
import {
  GenerateJsonSchema,
  type GeneratorOptions,
  generatorRules,
  type JsonSchemaInput,
  type JsonSchemaMode,
  modeRule,
} from '#json-schema';

/** Options of `modelJsonSchema` and `TypeAdapter.jsonSchema`. */
export interface JsonSchemaOptions extends GeneratorOptions {
  /** `'validation'`, the default, describes input. `'serialization'` describes a dump to JSON. */
  readonly mode?: JsonSchemaMode;
  /** A subclass of `GenerateJsonSchema`. */
  readonly schemaGenerator?: new (options: GeneratorOptions) => GenerateJsonSchema;
}

export const jsonSchemaRules = (): OptionRules<JsonSchemaOptions> => ({
  ...generatorRules,
  mode: modeRule,
  schemaGenerator: [
    (value) => typeof (value as Partial<typeof GenerateJsonSchema> | null)?.prototype?.generate === 'function',
    'a class that extends GenerateJsonSchema',
  ],
});

export function generatorFor({
  schemaGenerator = GenerateJsonSchema,
  ...options
}: Omit<JsonSchemaOptions, 'mode'>): GenerateJsonSchema {
  return new schemaGenerator(options);
}

/** Checks the options and generates the JSON Schema of a core schema. `owner` names the caller in usage errors. */
export function jsonSchemaOf(
  owner: string,
  { schema, config }: JsonSchemaInput,
  options: JsonSchemaOptions = {},
): JsonSchema {
  if (IS_LIGHT) throw leftOut('JSON Schema');
  checkOptions(owner, options, jsonSchemaRules());
  const { mode, ...rest } = options;
  return generatorFor(rest).generate(schema, mode, config);
}
