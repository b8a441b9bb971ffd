import * as S from 'sury';
import { mapValues, once } from '../../support/peers.mjs';
import { shapes } from '../shapes.mjs';

export const schemaOf = once((shape) => {
  const { kind, min, max } = shape;
  let schema = {
    string: () => S.string,
    int: () => S.integer,
    number: () => S.number,
    boolean: () => S.boolean,
    // The quickest way that Sury has to a Date. It accepts more than ISO 8601.
    date: () => S.to(S.string, S.date),
    enum: () => S.union(shape.values),
    array: () => S.array(schemaOf(shape.items)),
    object: () => S.schema(mapValues(shape.fields, schemaOf)),
  }[kind]();
  const isNumeric = kind === 'int' || kind === 'number';
  if (min !== undefined) schema = (isNumeric ? S.gte : S.minLength)(schema, min);
  if (max !== undefined) schema = (isNumeric ? S.lte : S.maxLength)(schema, max);
  if (shape.pattern) schema = S.pattern(schema, shape.pattern);
  return shape.nullable ? S.union([schema, null]) : shape.optional ? S.optional(schema) : schema;
});

export default () =>
  mapValues(shapes, (shape) => {
    const schema = schemaOf(shape);
    const validate = S.parseOrThrow(schema);
    return {
      validate,
      validateJson: (text) => validate(JSON.parse(text)),
      dumpJson: S.encodeOrThrow(schema, S.jsonString),
    };
  });
