import { GenerateJsonSchema, nullDropper } from '#json-schema';
import { defineType, type Infer, type Type, type TypeLike } from '../types/type';
import { withValidator } from '../types/wrapping';

/**
 * The type as a reply to its `openai-strict` schema: a null for a field that may be absent, and that takes no null,
 * counts as absent.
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
