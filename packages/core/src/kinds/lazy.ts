import type { LazySchema } from '../schema/combinators';
import { assertNotCircular } from '../schema/optionality';
import { classSerializer } from '../serialization/infer';
import { Serializer } from '../serialization/serializer';
import { Validator } from '../validation/validator';
import { modelClassOf } from '../values/instance';
import type { Kind } from './kind';

/** A validator that forwards to one that is built on first use. */
export function deferredValidator(label: string, target: () => Validator): Validator {
  const validator = new Validator(label, (input, state) => target().validate(input, state));
  validator.target = target;
  return validator;
}

/** A serializer that forwards to one that is built on first use. */
export function deferredSerializer(target: () => Serializer): Serializer {
  const serializer = new Serializer(
    (value, state, filter) => target().dump(value, state, filter),
    (value, levels) => target().fit(value, levels),
  );
  serializer.write = (value, state, filter) => target().write(value, state, filter);
  serializer.target = target;
  return serializer;
}

/** A reference to a model class or a recursive type. Its target is built on first use. */
export const lazyKind: Kind<LazySchema> = {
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
    const serializer = deferredSerializer(target);
    if (declared === undefined) return serializer;
    serializer.dump = (value, state, filter) => {
      const own =
        state.options.serializeAsAny === true && typeof value === 'object' && value !== null
          ? modelClassOf(value)
          : undefined;
      return (own === undefined ? target() : classSerializer(own, builder)).dump(value, state, filter);
    };
    return serializer;
  },
};
