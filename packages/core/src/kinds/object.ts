import { isPlainObject, type Properties } from '../base/objects';
import { js } from '../codegen/code';
import { withStackLimit } from '../codegen/compile';
import { dumpFields } from '../fields/dump';
import { type Construction, fieldsValidator } from '../fields/fields-validator';
import { fillFields } from '../fields/fill';
import { canGenerateDump, type EmitIsOwn, generateDump, generateWrite } from '../fields/generate-dump';
import { OutputPlan } from '../fields/output';
import { FieldPlan } from '../fields/plan';
import { emitIsPlain, hasAttributes, readKey } from '../fields/reading';
import type { CoreConfig } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { ObjectSchema } from '../schema/fields';
import { wrongType } from '../serialization/infer';
import {
  compiledSerializer,
  type Dump,
  type Fit,
  FITS,
  FITS_EXACTLY,
  MAY_FIT,
  NO_FIT,
  Serializer,
} from '../serialization/serializer';
import type { Validate } from '../validation/validator';
import type { Kind } from './kind';

/** Runs `build` with the object's configuration merged in. Its callbacks are counted for the enclosing field too. */
function withOwnConfig<Node, Result>(
  { config, extra, strict }: ObjectSchema,
  outer: Builder<Node>,
  build: (builder: Builder<Node>) => Result,
): Result {
  if ((config ?? extra ?? strict) === undefined) return build(outer);
  const own: CoreConfig = { ...outer.config, ...config };
  const builder = outer.within({ ...own, extra: extra ?? own.extra, strict: strict ?? own.strict });
  const result = build(builder);
  outer.callbacks += builder.callbacks;
  return result;
}

/** How well a plain object matches the fields, for selecting a union member in dumps. Unknown keys lower the fit. */
export function fitOfFields(plan: OutputPlan, value: Properties, levels: number): number {
  if (levels === 0) return FITS_EXACTLY;
  let worst = Object.keys(value).every((key) => plan.reserved.has(key))
    ? FITS_EXACTLY
    : plan.allowsExtra
      ? FITS
      : MAY_FIT;
  for (const field of plan.scalarsFirst) {
    const item = readKey(value, field.name);
    if (item !== undefined || !field.isOptional) worst = Math.min(worst, field.serializer.fit(item, levels - 1));
    if (worst === NO_FIT) break;
  }
  return worst;
}

/** Builds the serializer of a model or an object, with generated code if its fields allow that. */
export function fieldsSerializer(plan: OutputPlan, dump: Dump, fit: Fit, isOwn: EmitIsOwn): Serializer {
  if (plan.allowsExtra || !canGenerateDump(plan)) return new Serializer(dump, fit);
  const { length } = plan.fields;
  return compiledSerializer(
    dump,
    fit,
    withStackLimit(length, generateDump(plan, isOwn, dump)),
    withStackLimit(length, generateWrite(plan, isOwn, dump)),
  );
}

const PLAIN_OBJECT: Construction = { create: () => js`{}`, finish: () => js`target` };

/** Validates and dumps a plain object with declared fields, as created by `t.object()`. */
export const objectKind: Kind<ObjectSchema> = {
  validator(schema, outer) {
    const plan = withOwnConfig(schema, outer, (builder) => new FieldPlan(schema, false, builder));
    const label = schema.name ?? 'typed-dict';
    const interpret: Validate = (input, state) => {
      const isPlain = isPlainObject(input);
      const readsAttributes =
        !isPlain && (state.options.fromAttributes ?? plan.config.fromAttributes) === true && hasAttributes(input);
      if (!isPlain && !readsAttributes) return state.fail('dict_type', input);
      return fillFields(plan, input, {}, isPlain ? 'plain' : 'attributes', state);
    };
    return fieldsValidator(label, plan, interpret, PLAIN_OBJECT);
  },
  serializer(schema, outer) {
    const plan = withOwnConfig(schema, outer, (builder) => new OutputPlan(schema, undefined, builder));
    const otherwise = wrongType('a plain object', outer, schema);
    return fieldsSerializer(
      plan,
      (value, state, filter) =>
        hasAttributes(value)
          ? dumpFields(plan, value as Properties, true, state, filter)
          : otherwise(value, state, filter),
      (value, levels) => (isPlainObject(value) ? fitOfFields(plan, value, levels) : NO_FIT),
      (bindings) => js`typeof value === 'object' && value !== null && ${emitIsPlain(js`value`, bindings)}`,
    );
  },
};
