import { GenerateJsonSchema, nullDropper } from '#json-schema';
import { defineType, type Infer, type Type, type TypeLike } from '../types/type';
import { withValidator } from '../types/wrapping';

/**
 * Adapts a type for reading replies to its `openai-strict` schema, in which optional fields are sent as `null`. A
 * `null` in an optional field that is not nullable is treated as absent.
 * @example new TypeAdapter(nullsAsAbsent(Weather)).validateJson(reply)
 */
export function nullsAsAbsent<Inner extends TypeLike>(type: Inner): Type<Infer<Inner>> {
  return defineType('nullsAsAbsent', [type], undefined, ([inner], context) => {
    const schema = context.schemaOf(inner!);
    const { config } = context;
    let drop: ((reply: unknown) => unknown) | undefined;
    const run = (reply: unknown): unknown =>
      (drop ??= nullDropper(new GenerateJsonSchema().generate(schema, 'validation', config)))(reply);
    return withValidator(schema, 'before', run, 'nullsAsAbsent()');
  });
}
