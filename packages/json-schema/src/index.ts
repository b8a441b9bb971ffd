export { nullDropper } from './absent-nulls';
export { GenerateJsonSchema } from './generator/generate-json-schema';
export type { JsonSchemaInput, JsonSchemaWarningKind, SharedJsonSchemas } from './generator/generation';
export { omitFromJsonSchema } from './omit';
export { type GeneratorOptions, generatorRules, type JsonSchemaMode, type JsonSchemaTarget, modeRule } from './options';
