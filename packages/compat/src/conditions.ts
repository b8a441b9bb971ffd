import { type Infer, KnownError, t, type Type, type TypeLike, type ValidationInfo } from 'modelith';
import { convert, enclosingObject, infoIn } from './instances';
import type { Untyped } from './schemas';

/**
 * Validates a field only if the condition holds, as `@ValidateIf` does. Otherwise the field may be missing, and a value
 * is converted and kept **without validation**. The field option `when` is safer, because it drops that value.
 * @example \@Field(validateIf((order) => order.isGift, t.string())) greeting?: string;
 */
export function validateIf<Inner extends TypeLike>(
  condition: (object: Untyped, value: Untyped) => unknown,
  type: Inner,
): Type<Infer<Inner>> {
  return t.custom((handler) => {
    const schema = handler(type);
    function run(input: unknown, validate: (input: unknown) => unknown, info: ValidationInfo): unknown {
      const isMissing = input === undefined && schema.type !== 'optional';
      const converting = infoIn(info.context, info.parentInput ?? {}, info.fieldName);
      const value = isMissing ? undefined : convert(schema, input, converting, 'keep');
      if (!condition(enclosingObject(info), value)) return value;
      if (isMissing) throw new KnownError('missing');
      return validate(input);
    }
    return { type: 'optional', validatesAbsent: true, schema: { type: 'function-wrap', function: run, schema } };
  });
}
