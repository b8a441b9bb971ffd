import { setHidden } from '../base/objects';
import { makeDefault, noteDefault, validateDefault } from '../fields/defaults';
import { Lifecycle } from '../fields/lifecycle';
import type { RootModelSchema } from '../schema/fields';
import { assertNotCircular } from '../schema/optionality';
import { resolveField } from '../schema/resolved-field';
import { wrongType } from '../serialization/infer';
import { FITS, FITS_EXACTLY, NO_FIT, Serializer } from '../serialization/serializer';
import { INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { type Instance, RECEIVED_DEFAULTS } from '../values/instance';
import type { Kind } from './kind';

/** Validates a single value into the `root` property of a model instance, and dumps the instance as that value. */
export const rootModelKind: Kind<RootModelSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, outer) {
    assertNotCircular(schema);
    const builder = outer.within(schema.config ?? {});
    const root = builder.buildField('root', schema.root.schema);
    const field = resolveField('root', schema.root);
    const lifecycle = new Lifecycle(schema, builder);
    const validatesDefault = schema.root.validateDefault ?? builder.config.validateDefault ?? false;
    function build(given: unknown, input: unknown, state: ValidationState): unknown {
      const data = lifecycle.prepare(given, state);
      if (data === INVALID) return data;
      const target = lifecycle.construct();
      const initial = data === undefined ? makeDefault(field, { holder: target, names: [], count: 0 }) : undefined;
      // The root is the model's only field, so `info.data` is empty.
      const { earlier } = state;
      state.earlier = undefined;
      let value = initial;
      if (initial === undefined) value = root.validate(data, state);
      else if (validatesDefault) value = validateDefault(() => root.validate(initial, state), state);
      state.earlier = earlier;
      if (value === INVALID) return value;
      state.markCompatible();
      target.root = value;
      if (initial !== undefined) setHidden(target, RECEIVED_DEFAULTS, noteDefault(undefined, 'root', value));
      return lifecycle.finish(target, input, state);
    }
    return new Validator(lifecycle.name, (input, state) => {
      if (lifecycle.keeps(input, state)) return input;
      return lifecycle.revalidates(input)
        ? state.readValues(() => build(input.root, input, state))
        : build(input, input, state);
    });
  },
  serializer(schema, outer) {
    const { class: model, genericOrigin = model } = schema;
    const root = outer.within(schema.config ?? {}).buildField('root', schema.root.schema);
    const otherwise = wrongType(schema.name ?? model.name, outer, schema);
    return new Serializer(
      (value, state, filter) => {
        if (!(value instanceof genericOrigin))
          return root.fit(value, 0) === NO_FIT ? otherwise(value, state, filter) : root.dump(value, state, filter);
        const { owner } = state;
        state.owner = value;
        const result = root.dump((value as Instance).root, state, filter);
        state.owner = owner;
        return result;
      },
      (value) =>
        !(value instanceof genericOrigin)
          ? NO_FIT
          : Object.getPrototypeOf(value) === model.prototype
            ? FITS_EXACTLY
            : FITS,
    );
  },
};
