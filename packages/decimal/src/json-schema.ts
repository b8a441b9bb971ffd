import type { CoreSchema, JsonSchema, JsonSchemaHandler } from 'modelith';
import type { SchemaOf } from 'modelith/core';
import type { DecimalOptions } from './constraints';

/** The pattern of a finite decimal in a string. */
const FINITE = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;

/**
 * Describes the numeric input of a decimal, with its bounds rounded to doubles. Only this branch of the JSON Schema
 * has the bounds, because JSON Schema cannot put numeric limits on a string. `layers` are the options of the type and
 * of its field, all of which apply.
 */
export function numberSchemaOf(layers: readonly DecimalOptions[]): SchemaOf<'number'> {
  const valuesOf = (name: keyof DecimalOptions): number[] =>
    layers.map((options) => Number(options[name])).filter(Number.isFinite);
  const strictest = (name: keyof DecimalOptions, pick: typeof Math.max): number | undefined =>
    valuesOf(name).length > 0 ? pick(...valuesOf(name)) : undefined;
  const [multipleOf, ...otherSteps] = new Set(valuesOf('multipleOf'));
  return {
    type: 'number',
    gt: strictest('gt', Math.max),
    ge: strictest('ge', Math.max),
    lt: strictest('lt', Math.min),
    le: strictest('le', Math.min),
    multipleOf,
    allowInfNan: layers.at(-1)!.allowInfNan,
    metadata:
      otherSteps.length > 0
        ? { jsonSchemaExtra: { allOf: otherSteps.map((step) => ({ multipleOf: step })) } }
        : undefined,
  };
}

/** The JSON Schema of a decimal: a number or a string for input, and a string for dumps. */
export function jsonSchemaOf(schema: CoreSchema, handler: JsonSchemaHandler): JsonSchema {
  // The constraints come from the core schema and not from the options, so that those of the field are included.
  const { allowInfNan, ...number } = (schema as { inputSchema: SchemaOf<'number'> }).inputSchema;
  const text = { type: 'string', pattern: allowInfNan ? `^(?:${FINITE}|NaN|[+-]?Infinity)$` : `^${FINITE}$` };
  return handler.mode === 'serialization' ? text : { anyOf: [handler(number), text] };
}
