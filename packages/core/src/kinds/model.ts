import { type Class, isPlainObject, type Properties, setHidden } from '../base/objects';
import { type Bindings, type Code, js } from '../codegen/code';
import { isFieldSet, noteDefault } from '../fields/defaults';
import { dumpFields } from '../fields/dump';
import { fillFields, type Source } from '../fields/fill';
import { fieldsValidator } from '../fields/generate-fill';
import { Lifecycle } from '../fields/lifecycle';
import { OutputPlan } from '../fields/output';
import { FieldPlan } from '../fields/plan';
import { hasAttributes } from '../fields/reading';
import type { ModelSchema } from '../schema/fields';
import { wrongType } from '../serialization/infer';
import { FITS, FITS_EXACTLY, MAY_FIT, NO_FIT } from '../serialization/serializer';
import { INVALID, type ValidationState } from '../validation/state';
import { type Validate, Validator } from '../validation/validator';
import { EXTRA, type Instance, RECEIVED_DEFAULTS } from '../values/instance';
import type { Kind } from './kind';
import { fieldsSerializer, fitOfFields } from './object';

function valuesOf(instance: Instance, names: readonly string[]): Properties {
  return { ...instance[EXTRA], ...Object.fromEntries(names.map((name) => [name, instance[name]])) };
}

/** A field that held its default before it was validated again still counts as unset. */
function keepUnset(source: Instance, target: Instance, names: readonly string[]): void {
  const unset = names.filter((name) => target[name] !== undefined && !isFieldSet(source, name));
  const received = unset.reduce<unknown[] | undefined>(
    (list, name) => noteDefault(list, name, target[name]),
    undefined,
  );
  if (received !== undefined) setHidden(target, RECEIVED_DEFAULTS, received);
}

function emitConstruct(model: Class, bindings: Bindings): Code {
  // V8 constructs a class slowly once its name has been redefined, until it has been extended.
  // Reading from the subclass keeps bundlers from dropping it.
  Reflect.get(class extends (model as new () => object) {}, 'name');
  return js`new ${bindings.constant(model)}()`;
}

export const modelKind: Kind<ModelSchema> = {
  validator(schema, outer) {
    const builder = outer.within(schema.config ?? {});
    const plan = new FieldPlan(schema, true, builder);
    const lifecycle = new Lifecycle(schema, builder);
    const { name } = lifecycle;

    function build(data: unknown, instance: Instance | undefined, state: ValidationState): unknown {
      let source: Source = instance === undefined ? 'plain' : 'instance';
      if (!isPlainObject(data)) {
        if ((state.options.fromAttributes ?? plan.config.fromAttributes) !== true)
          return state.fail('model_type', data, { class_name: name });
        if (!hasAttributes(data)) return state.fail('model_attributes_type', data);
        source = 'attributes';
      }
      const target = lifecycle.construct();
      if (!fillFields(plan, data, target, source, state)) return INVALID;
      if (instance !== undefined) keepUnset(instance, target, plan.names);
      return lifecycle.finish(target, data, state);
    }

    const interpret: Validate = (input, state) => {
      if (lifecycle.keeps(input, state)) return input;
      return lifecycle.revalidates(input)
        ? build(valuesOf(input, plan.names), input, state)
        : build(input, undefined, state);
    };
    const direct =
      schema.abstract === true
        ? new Validator(name, interpret)
        : fieldsValidator(name, plan, interpret, {
            create: (bindings) => emitConstruct(schema.class, bindings),
            finish: (bindings) =>
              schema.postInit?.length ? js`${bindings.constant(lifecycle)}.finish(target, input, state)` : js`target`,
          });
    if (!schema.before?.length) return direct;

    return new Validator(name, (input, state) => {
      if (lifecycle.keeps(input, state)) return input;
      const instance = lifecycle.revalidates(input) ? input : undefined;
      const data = lifecycle.prepare(instance === undefined ? input : valuesOf(instance, plan.names), state);
      if (data === INVALID) return data;
      return instance === undefined ? direct.validate(data, state) : build(data, instance, state);
    });
  },

  serializer(schema, outer) {
    const { class: model, genericOrigin = model } = schema;
    const plan = new OutputPlan(schema, () => new (model as new () => object)(), outer.within(schema.config ?? {}));
    const otherwise = wrongType(schema.name ?? model.name, outer, schema);
    const isExact = (value: object): boolean => Object.getPrototypeOf(value) === model.prototype;
    return fieldsSerializer(
      plan,
      (value, state, filter) => {
        // Whatever object stands in the model's place, no more of it is shown than the model declares.
        if (!hasAttributes(value)) return otherwise(value, state, filter);
        return dumpFields(plan, value as Instance, plan.allowsExtra || isExact(value), state, filter);
      },
      (value, levels) => {
        if (value instanceof genericOrigin) return isExact(value) ? FITS_EXACTLY : FITS;
        return isPlainObject(value) ? Math.min(MAY_FIT, fitOfFields(plan, value, levels)) : NO_FIT;
      },
      (bindings) =>
        js`value instanceof ${bindings.constant(model)} && value[${bindings.constant(EXTRA)}] === undefined`,
    );
  },
};
