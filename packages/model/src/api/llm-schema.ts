import { checkOptions, oneOf } from '#core';
import { jsonSchemaRules, type JsonSchemaOptions } from '../interop/json-schema';
import { nullsAsAbsent } from '../interop/nulls-as-absent';
import { assertType, type Infer, type TypeLike } from '../types/type';
import type { StandardSchema } from './exact-standard-schema';
import { TypeAdapter } from './type-adapter';

/** Options of `llmSchema`. */
export interface LlmSchemaOptions extends Pick<JsonSchemaOptions, 'inlineRefs' | 'schemaGenerator'> {
  /** The provider whose subset of JSON Schema is written. */
  readonly target: 'openai-strict' | 'anthropic' | 'gemini';
}

/**
 * Returns a Standard Schema for an LLM's replies or tool calls. It gives the JSON Schema of `target`, whichever dialect
 * an SDK asks for, and validates replies as parsed JSON. For `openai-strict`, it also applies `nullsAsAbsent`.
 * @example standardTextFormat(llmSchema(Forecast, { target: 'openai-strict' }), 'forecast')
 */
export function llmSchema<Given extends TypeLike>(type: Given, options: LlmSchemaOptions): StandardSchema<Infer<Given>>;
export function llmSchema(type: TypeLike, options: LlmSchemaOptions): StandardSchema<unknown> {
  const owner = 'llmSchema()';
  assertType(owner, type);
  const { inlineRefs, schemaGenerator } = jsonSchemaRules();
  const target = oneOf('openai-strict', 'anthropic', 'gemini');
  checkOptions(owner, options, { target, inlineRefs, schemaGenerator });
  // `checkOptions` skips what is undefined, but the target is required.
  checkOptions(owner, { target: options?.target ?? null }, { target });

  const adapter = new TypeAdapter(type);
  const standard = adapter['~standard'];
  const replies = options.target === 'openai-strict' ? new TypeAdapter(nullsAsAbsent(type))['~standard'] : standard;
  return {
    '~standard': {
      version: 1,
      vendor: 'modelith',
      validate: (reply, call) =>
        replies.validate(reply, { libraryOptions: { fromJson: true, ...call?.libraryOptions } }),
      jsonSchema: {
        input: (call) => adapter.jsonSchema({ ...call?.libraryOptions, ...options }),
        output: standard.jsonSchema.output,
      },
    },
  };
}
