// The JSON Schema of an array field, which describes the array as nested lists.

import type { CoreSchema, JsonSchema, JsonSchemaHandler } from 'modelith';
import type { Constraints } from '../constraints/constraints';
import { type DtypeName, isDatetime, isDtype, isFloat, isInteger, rangeOf } from '../elements/dtypes';
import { MAX_FLOATS } from '../elements/floats';

const GROUP_SCHEMAS: Partial<Record<DtypeName, JsonSchema>> = {
  int: { type: 'integer' },
  signed: { type: 'integer' },
  unsigned: { type: 'integer', minimum: 0 },
  float: { type: 'number' },
  number: { type: 'number' },
  bool: { type: 'boolean' },
  str: { type: 'string' },
  bytes: { type: 'string' },
};

/** The JSON Schema of one element. Concrete numeric dtypes get their minimum and maximum. */
function elementSchemaOf(name: DtypeName): JsonSchema {
  if (name === 'datetime' || (isDtype(name) && isDatetime(name))) return { type: 'string', format: 'date-time' };
  if (isDtype(name) && isInteger(name)) {
    const [minimum, maximum] = rangeOf(name).map(Number);
    return { type: 'integer', minimum, maximum };
  }
  if (!isDtype(name) || !isFloat(name)) return { ...GROUP_SCHEMAS[name] };
  const maximum = MAX_FLOATS[name];
  return maximum === undefined ? { type: 'number' } : { type: 'number', minimum: -maximum, maximum };
}

/** A core schema that exists only to produce the given JSON Schema. */
const withJsonSchema = (jsonSchema: (handler: JsonSchemaHandler) => JsonSchema): CoreSchema => ({
  type: 'any',
  metadata: { jsonSchema: (_, handler) => jsonSchema(handler) },
});

/** The schema of an element or of lists nested to any depth. It is recursive, so it needs a name in `$defs`. */
function anyDepthSchema(leaf: CoreSchema, label: string): CoreSchema {
  const name = `any-shape-array-${label.replace(/\W+/g, '-').replace(/-$/, '')}`;
  const body = withJsonSchema((handler) => ({
    anyOf: [{ type: 'array', items: handler(reference) }, handler(leaf)],
  }));
  const reference: CoreSchema = { type: 'lazy', name, resolve: () => body };
  return reference;
}

/** Builds one `array` level per dimension. For an array of objects, `element` is the schema of each element. */
export function jsonSchemaOf(
  constraints: Constraints,
  element: CoreSchema | undefined,
): (handler: JsonSchemaHandler) => JsonSchema {
  const { shape, names = [], expected } = constraints;
  const leaf =
    element ??
    withJsonSchema(() =>
      names.length > 1 ? { anyOf: names.map(elementSchemaOf) } : elementSchemaOf(names[0] ?? 'object'),
    );
  const inner = shape.isOpen ? anyDepthSchema(leaf, expected) : leaf;
  // A zero-dimensional array is written as a one-element list.
  const levels =
    shape.dimensions.length > 0 ? shape.dimensions : [shape.isOpen ? { min: 0, max: Infinity } : { min: 1, max: 1 }];
  return (handler) =>
    levels.reduceRight<JsonSchema>(
      (items, { min, max }) => ({
        type: 'array',
        ...(min > 0 && { minItems: min }),
        ...(max < Infinity && { maxItems: max }),
        items,
      }),
      handler(inner),
    );
}
