import type { LazySchema } from '../schema/combinators';
import { assertNotCircular } from '../schema/optionality';
import { classSerializer } from '../serialization/infer';
import { type Dump, Serializer } from '../serialization/serializer';
import { Validator } from '../validation/validator';
import { modelClassOf } from '../values/instance';
import type { Kind } from './kind';

/** A validator that forwards to one that is built on first use. */
export function deferredValidator(label: string, target: () => Validator): Validator {
  return new Validator(label, (input, state) => target().validate(input, state), { form: 'reference', target });
}

/** A serializer that forwards to one that is built on first use. */
export function deferredSerializer(
  target: () => Serializer,
  dump: Dump = (value, state, filter) => target().dump(value, state, filter),
): Serializer {
  return new Serializer(dump, (value, levels) => target().fit(value, levels), { form: 'reference', target });
}

/** A reference to a model class or a recursive type. Its target is built on first use. */
export const lazyKind: Kind<LazySchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => true,
  validator(schema, builder) {
    if (schema.class === undefined) assertNotCircular(schema);
    return deferredValidator(
      schema.name ?? 'recursive',
      builder.deferred(schema.resolve, schema.resolve, schema.config),
    );
  },
  serializer(schema, builder) {
    const { class: declared } = schema;
    if (declared === undefined) assertNotCircular(schema);
    const target = builder.deferred(schema.resolve, schema.resolve, schema.config);
    if (declared === undefined) return deferredSerializer(target);
    return deferredSerializer(target, (value, state, filter) => {
      const own =
        state.options.serializeAsAny === true && typeof value === 'object' && value !== null
          ? modelClassOf(value)
          : undefined;
      return (own === undefined ? target() : classSerializer(own, builder)).dump(value, state, filter);
    });
  },
};
