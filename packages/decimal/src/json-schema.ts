import type { CoreSchema, JsonSchema, JsonSchemaHandler } from 'modelith';
import type { SchemaOf } from 'modelith/core';
import type { DecimalBound, DecimalOptions } from './constraints';

/** The pattern of a finite decimal in a string. */
const FINITE = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;

/**
 * Describes the numeric input of a decimal, with its bounds rounded to doubles. Only this branch of the JSON Schema
 * has the bounds, because JSON Schema cannot put numeric limits on a string.
 */
export function numberSchemaOf(options: DecimalOptions): SchemaOf<'number'> {
  const toDouble = (bound: DecimalBound | undefined): number | undefined =>
    Number.isFinite(Number(bound)) ? Number(bound) : undefined;
  const [gt, ge, lt, le, multipleOf] = [options.gt, options.ge, options.lt, options.le, options.multipleOf].map(
    toDouble,
  );
  return { type: 'number', gt, ge, lt, le, multipleOf, allowInfNan: options.allowInfNan };
}

/** The JSON Schema of a decimal: a number or a string for input, and a string for dumps. */
export function jsonSchemaOf(schema: CoreSchema, handler: JsonSchemaHandler): JsonSchema {
  // The constraints come from the core schema and not from the options, so that those of the field are included.
  const { allowInfNan, ...number } = (schema as { inputSchema: SchemaOf<'number'> }).inputSchema;
  const text = { type: 'string', pattern: allowInfNan ? `^(?:${FINITE}|NaN|[+-]?Infinity)$` : `^${FINITE}$` };
  return handler.mode === 'serialization' ? text : { anyOf: [handler(number), text] };
}
