import { isObject, isPlainObject, type Properties, setHidden } from '../base/objects';
import { isFieldSet, noteDefault } from '../fields/defaults';
import { dumpFields } from '../fields/dump';
import { fillFields, type Source } from '../fields/fill';
import { Lifecycle } from '../fields/lifecycle';
import { type OutputParts, OutputPlan } from '../fields/output';
import { FieldPlan } from '../fields/plan';
import { hasAttributes } from '../fields/reading';
import { type ModelParts, relatedReaderOf } from '../fields/related';
import { withInstanceRules } from '../fields/rules';
import type { ModelSchema } from '../schema/fields';
import { wrongType } from '../serialization/infer';
import { BARELY_FITS, FITS, FITS_EXACTLY, MAY_FIT, NO_FIT, Serializer } from '../serialization/serializer';
import { INVALID, type ValidationState } from '../validation/state';
import { type Validate, Validator } from '../validation/validator';
import { EXTRA, type Instance, RECEIVED_DEFAULTS } from '../values/instance';
import type { Kind } from './kind';
import { fitOfFields } from './object';

/** The fields and extra keys of an instance, as the input for revalidating it. */
function valuesOf(instance: Instance, names: readonly string[]): Properties {
  return { ...instance[EXTRA], ...Object.fromEntries(names.map((name) => [name, instance[name]])) };
}

/** Keeps fields that were unset in `source` marked as unset in its revalidated copy. */
function keepUnset(source: Instance, target: Instance, names: readonly string[]): void {
  const unset = names.filter((name) => target[name] !== undefined && !isFieldSet(source, name));
  const received = unset.reduce<unknown[] | undefined>(
    (list, name) => noteDefault(list, name, target[name]),
    undefined,
  );
  if (received !== undefined) setHidden(target, RECEIVED_DEFAULTS, received);
}

/** Creates an instance from `data`. If that was read from an instance, `instance` says which of its fields were set. */
export function buildInstance(
  { plan, lifecycle }: ModelParts,
  data: unknown,
  instance: Instance | undefined,
  state: ValidationState,
): unknown {
  let source: Source = instance === undefined ? 'plain' : 'instance';
  if (!isPlainObject(data)) {
    if ((state.options.fromAttributes ?? plan.config.fromAttributes) !== true)
      return state.fail('model_type', data, { class_name: lifecycle.name });
    if (!hasAttributes(data)) return state.fail('model_attributes_type', data);
    source = 'attributes';
  }
  const target = fillFields(plan, data, lifecycle.construct(), source, state);
  if (target === INVALID) return target;
  if (instance !== undefined) keepUnset(instance, target, plan.names);
  return lifecycle.finish(target, data, state);
}

/** Validates input into an instance of a model class, and dumps an instance by its declared fields. */
export const modelKind: Kind<ModelSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: ({ before, postInit }) => !before?.length && !postInit?.length,
  validator(schema, outer) {
    const builder = outer.within(schema.config ?? {});
    const plan = new FieldPlan(schema, true, builder);
    const lifecycle = new Lifecycle(schema, builder);
    const { name } = lifecycle;
    const parts: ModelParts = { form: 'fields', plan, lifecycle };

    const revalidate = (instance: Instance, state: ValidationState, isPrepared: boolean): unknown =>
      state.readValues(() => {
        const values = valuesOf(instance, plan.names);
        const data = isPrepared ? values : lifecycle.prepare(values, state);
        return data === INVALID ? data : buildInstance(parts, data, instance, state);
      });

    const interpret: Validate = (input, state) => {
      // Most input is an object literal, for which the tests below would only cost time.
      if (isObject(input) && Object.getPrototypeOf(input) === Object.prototype)
        return buildInstance(parts, input, undefined, state);
      if (lifecycle.keeps(input, state)) return input;
      if (lifecycle.revalidates(input)) return revalidate(input, state, true);
      const related = relatedReaderOf(parts, input);
      return related ? related.read(input as Instance, state) : buildInstance(parts, input, undefined, state);
    };
    const direct = new Validator(name, interpret, parts);
    if (!schema.before?.length) return withInstanceRules(direct, plan);

    // Before validators replace the input, so they run first, and `direct` validates their result.
    const prepare: Validate = (input, state) => {
      if (lifecycle.keeps(input, state)) return input;
      if (lifecycle.revalidates(input)) return revalidate(input, state, false);
      const data = relatedReaderOf(parts, input)?.isPrepared ? input : lifecycle.prepare(input, state);
      return data === INVALID ? data : direct.validate(data, state);
    };
    return withInstanceRules(new Validator(name, prepare, { form: 'before', inner: direct }), plan);
  },

  serializer(schema, outer) {
    const { class: model, genericOrigin = model } = schema;
    const plan = new OutputPlan(schema, () => new (model as new () => object)(), outer.within(schema.config ?? {}));
    const otherwise = wrongType(schema.name ?? model.name, outer, schema);
    const isExact = (value: object): boolean => Object.getPrototypeOf(value) === model.prototype;
    const parts: OutputParts = { form: 'fields', plan, model };
    return new Serializer(
      (value, state, filter) => {
        // Dump only the declared fields, so that a subclass or an unrelated object cannot leak others.
        if (!hasAttributes(value)) return otherwise(value, state, filter);
        return dumpFields(plan, value as Instance, plan.allowsExtra || isExact(value), state, filter);
      },
      (value, levels) => {
        if (value instanceof genericOrigin) return isExact(value) ? FITS_EXACTLY : FITS;
        if (!isPlainObject(value)) return NO_FIT;
        // A model would drop the other keys, so a member that keeps them, such as a record, must win.
        const hasOtherKeys = Object.keys(value).some((key) => !Object.hasOwn(schema.fields, key));
        return Math.min(hasOtherKeys ? BARELY_FITS : MAY_FIT, fitOfFields(plan, value, levels));
      },
      parts,
    );
  },
};
