// Builds the core schema that connects an array field to modelith's validation, serialization and JSON Schema.

import {
  type CoreSchema,
  type SerializationInfo,
  type SerializerHandler,
  ValidationError,
  type ValidationInfo,
  type ValidatorHandler,
} from 'modelith';
import { checkOptions, SchemaSerializer } from 'modelith/core';
import { booleanRule } from '#shared';
import { indexAt } from '../array/layout';
import { rowMajorSource } from '../array/memory-source';
import { NDArray } from '../array/ndarray';
import { isSchemaDefault } from '../base/dump-markers';
import { arrayError } from '../base/errors';
import { formatValue } from '../base/inspect';
import { checkArray } from '../constraints/constraints';
import { matchesShape } from '../constraints/shape';
import { dumpArray, dumpSchemaDefault } from './dump';
import { jsonSchemaOf } from './json-schema';
import { type ArrayField, openConverted, openExact } from './open';

function validateArray(input: unknown, field: ArrayField, isStrict: boolean, info: ValidationInfo): NDArray {
  let array = openExact(input, field);
  if (array === undefined) {
    if ((info.strict ?? isStrict) && info.mode === 'object')
      throw arrayError('array_type', { actual: `${formatValue(input)}, which strict mode does not convert` });
    // Unions prefer a member that matches without conversion.
    info.markCoerced();
    array = openConverted(input, field, info.context);
  }
  checkArray(field, array);
  return array;
}

const nameOf = ({ shape, expected }: ArrayField): string => `ndarray[(${shape.text}), ${expected}]`;

/**
 * The validation step that opens the input and checks its shape and dtype. `strict` is the type's own option, which a
 * field can turn on but not off. `strictByDefault` comes from the configuration.
 */
const openStepSchema = (field: ArrayField, strict: boolean | undefined, strictByDefault: boolean): CoreSchema => ({
  type: 'function-plain',
  name: nameOf(field),
  function: (input, info) => validateArray(input, field, strict ?? strictByDefault, info),
  constrain(constraints) {
    checkOptions('An array field', constraints, { strict: booleanRule });
    return openStepSchema(field, strict || ((constraints.strict as boolean | undefined) ?? strict), strictByDefault);
  },
});

/** Passes the elements to a validator or serializer as one flat list, and wraps the result in the same shape. */
const mapElements = (array: NDArray, handler: (list: unknown) => unknown): NDArray =>
  new NDArray(rowMajorSource('object', handler(array.slice().data) as unknown[], array.shape));

/** Validates each element of an object array, and rewrites error locations from flat positions to array indices. */
function validateElements(array: NDArray, handler: ValidatorHandler): NDArray {
  try {
    return mapElements(array, handler);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    const details = error.errors().map(({ loc: [position, ...rest], ...detail }) => ({
      ...detail,
      loc: typeof position === 'number' ? [...indexAt(position, array.shape), ...rest] : rest,
    }));
    throw new ValidationError(error.title, details, { truncated: error.truncated });
  }
}

/**
 * Returns a test for whether an array's elements match a list schema, without running validators. It reuses the type
 * check of union serialization: the first member dumps as `true`, and the catch-all member as `false`.
 */
function elementTypeTest(list: CoreSchema): (array: NDArray) => boolean {
  const choices: CoreSchema[] = [
    { ...list, serialization: { function: () => true } },
    { type: 'function-plain', function: () => undefined, serialization: { function: () => false } },
  ];
  let serializer: SchemaSerializer | undefined;
  return (array) => (serializer ??= new SchemaSerializer({ type: 'union', choices })).dump(array.slice().data) === true;
}

/** Builds the core schema of a field. For an array of objects, `element` is the schema of each element. */
export function arraySchema(
  field: ArrayField,
  strict: boolean | undefined,
  strictByDefault: boolean,
  element: CoreSchema | undefined,
): CoreSchema {
  const describe = jsonSchemaOf(field, element);
  const metadata: CoreSchema['metadata'] = { jsonSchema: (_, handler) => describe(handler) };
  const fits = (value: unknown): value is NDArray =>
    value instanceof NDArray && field.dtypes.includes(value.dtype) && matchesShape(field.shape, value.shape);
  const openStep = openStepSchema(field, strict, strictByDefault);
  const dumpJson = (array: NDArray, info: SerializationInfo, handler?: SerializerHandler): unknown =>
    isSchemaDefault(info) ? dumpSchemaDefault(array, field, handler) : dumpArray(array, info, handler);
  if (element === undefined)
    return {
      ...openStep,
      metadata,
      serialization: { whenUsed: 'json', accepts: fits, checkRoundTrip: false, function: dumpJson },
    };

  const list: CoreSchema = { type: 'array', items: element };
  const hasElementType = elementTypeTest(list);
  return {
    type: 'chain',
    tag: nameOf(field),
    metadata,
    steps: [openStep, { type: 'function-wrap', schema: list, function: validateElements }],
    serialization: {
      mode: 'wrap',
      // Reading an array back could load a whole file.
      checkRoundTrip: false,
      // Check the elements too. Otherwise a union could serialize an array of one model with the fields of another.
      accepts: (value) => fits(value) && hasElementType(value),
      function: (array: NDArray, handler: SerializerHandler, info: SerializationInfo) =>
        info.mode === 'json' ? dumpJson(array, info, handler) : mapElements(array, handler),
    },
  };
}
