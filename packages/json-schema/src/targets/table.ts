import type { JsonSchema } from '#core';
import type { JsonSchemaTarget } from '../options';
import { isolateReference, toDraft07 } from './draft-07';
import { checkOpenAiLimits, toOpenAiStrict } from './openai-strict';
import { toOpenApi30 } from './openapi-30';

/** A JSON Schema dialect. The generator and users' hooks write draft 2020-12, and the target converts the result. */
export interface Target {
  /** The keyword that holds the definitions, such as `$defs`. */
  readonly definitionsKeyword: string;
  /** Set for LLM providers, whose replies follow `format` exactly. Hooks read it as `handler.enforcesFormats`. */
  readonly enforcesFormats?: boolean;
  /** Converts the root or one definition. `place` is its name, for error messages. */
  readonly convert: (json: JsonSchema, place: string) => JsonSchema;
  /** A last step for the whole converted document, definitions included, such as a check of its size. */
  readonly finish: (document: JsonSchema, place: string) => JsonSchema;
}

const unchanged = (json: JsonSchema): JsonSchema => json;

export const TARGETS: Readonly<Record<JsonSchemaTarget, Target>> = {
  'draft-2020-12': { definitionsKeyword: '$defs', convert: unchanged, finish: unchanged },
  'draft-07': { definitionsKeyword: 'definitions', convert: toDraft07, finish: isolateReference },
  'openapi-3.0': { definitionsKeyword: '$defs', convert: toOpenApi30, finish: unchanged },
  'openapi-3.1': { definitionsKeyword: '$defs', convert: unchanged, finish: unchanged },
  'openai-strict': {
    definitionsKeyword: '$defs',
    convert: toOpenAiStrict,
    finish: checkOpenAiLimits,
    enforcesFormats: true,
  },
};
