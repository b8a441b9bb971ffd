import type { JsonSchema } from '#core';
import { findRecursion, type ReferenceTable } from '../definitions/references';
import type { JsonSchemaTarget } from '../options';
import { ANTHROPIC, checkAnthropicLimits } from './anthropic';
import { isolateReference, toDraft07 } from './draft-07';
import { GEMINI, mayEndRecursion } from './gemini';
import { type Provider, throwUnsupported, toProvider } from './llm';
import { checkOpenAiLimits, OPENAI_STRICT } from './openai-strict';
import { toOpenApi30 } from './openapi-30';

/** A JSON Schema dialect. The generator and users' hooks write draft 2020-12, and the target converts the result. */
export interface Target {
  /** The keyword that holds the definitions, such as `$defs`. */
  readonly definitionsKeyword: string;
  /** Set for LLM providers, whose replies follow `format` exactly. Hooks read it as `handler.enforcesFormats`. */
  readonly enforcesFormats?: boolean;
  /** Set if the root must never be a `$ref`. */
  readonly inlinesRoot?: boolean;
  /** Throws if the target cannot express the way in which the definitions refer to each other. */
  readonly checkReferences?: (table: ReferenceTable) => void;
  /** Converts the root or one definition. `place` is its name, for error messages. */
  readonly convert: (json: JsonSchema, place: string) => JsonSchema;
  /** A last step for the whole converted document, definitions included, such as a check of its size. */
  readonly finish: (document: JsonSchema, place: string) => JsonSchema;
}

const unchanged = (json: JsonSchema): JsonSchema => json;

const llmTarget = (
  provider: Provider,
  finish: Target['finish'],
  checkReferences?: Target['checkReferences'],
): Target => ({
  definitionsKeyword: '$defs',
  enforcesFormats: true,
  inlinesRoot: true,
  checkReferences,
  convert: (json, place) => toProvider(provider, json, place),
  finish,
});

export const TARGETS: Readonly<Record<JsonSchemaTarget, Target>> = {
  'draft-2020-12': { definitionsKeyword: '$defs', convert: unchanged, finish: unchanged },
  'draft-07': { definitionsKeyword: 'definitions', convert: toDraft07, finish: isolateReference },
  'openapi-3.0': { definitionsKeyword: '$defs', convert: toOpenApi30, finish: unchanged },
  'openapi-3.1': { definitionsKeyword: '$defs', convert: unchanged, finish: unchanged },
  'openai-strict': /* @__PURE__ */ llmTarget(OPENAI_STRICT, checkOpenAiLimits),
  anthropic: /* @__PURE__ */ llmTarget(ANTHROPIC, checkAnthropicLimits, (table) => {
    const name = findRecursion(table);
    if (name !== undefined) throwUnsupported('anthropic', name, 'a recursive type', 'Give each level its own model.');
  }),
  gemini: /* @__PURE__ */ llmTarget(GEMINI, unchanged, (table) => {
    const name = findRecursion(table, mayEndRecursion);
    if (name !== undefined) throwUnsupported('gemini', name, 'recursion through required fields', 'Make one optional.');
  }),
};
