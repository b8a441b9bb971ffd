import { type CoreSchema, unwrapSchema, type ValidationInfo } from '#core';
import type { Encoded } from './markers';
import { checkFunction, defineType, type Infer, type Type, type TypeLike } from './type';
import { withValidator } from './wrapping';

/** The conversions of `t.codec`. */
export interface CodecFunctions<Wire, Value> {
  /** Converts a valid wire form, and throws `ValueError` to reject it. The result is validated as the value. */
  readonly decode: (wire: Wire, info: ValidationInfo) => unknown;
  readonly encode: (value: Value) => Wire;
}

const isSecret = (schema: CoreSchema): boolean => unwrapSchema(schema).some(({ type }) => type === 'secret');

/**
 * A value with two forms. Input and dumps have the type `wire`. The field, `modelCreate` and copies have the type `value`.
 * @example t.codec(t.string(), t.array(t.int()), { decode: (text) => text.split(','), encode: (ids) => ids.join() })
 */
export function codec<Wire extends TypeLike, Value extends TypeLike>(
  wire: Wire,
  value: Value,
  functions: NoInfer<CodecFunctions<Infer<Wire>, Infer<Value>>>,
): Type<Encoded<Infer<Value>, Infer<Wire>>> {
  const { decode, encode } = { ...functions };
  checkFunction('"decode" of t.codec()', decode);
  checkFunction('"encode" of t.codec()', encode);
  return defineType('codec', [wire, value], [decode, encode], ([wireType, valueType], context) => {
    const wireSchema = context.schemaOf(wireType!);
    const valueSchema = context.schemaOf(valueType!);
    // The wire form of a secret would give it away, so it is masked too.
    const returnSchema: CoreSchema =
      isSecret(valueSchema) && !isSecret(wireSchema) ? { type: 'secret', schema: wireSchema } : wireSchema;
    return {
      type: 'chain',
      decodes: true,
      steps: [withValidator(wireSchema, 'after', decode, '"decode" of t.codec()'), valueSchema],
      serialization: { function: (held: Infer<Value>) => encode(held), returnSchema, writesInput: true },
    };
  });
}
