import { isPlainObject, type Properties } from '../base/objects';
import { dumpFields } from '../fields/dump';
import { fillFields } from '../fields/fill';
import { type OutputParts, OutputPlan } from '../fields/output';
import { FieldPlan, type FieldsParts } from '../fields/plan';
import { hasAttributes, readKey } from '../fields/reading';
import type { CoreConfig } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { ObjectSchema } from '../schema/fields';
import { wrongType } from '../serialization/infer';
import { FITS, FITS_EXACTLY, MAY_FIT, NO_FIT, Serializer } from '../serialization/serializer';
import { type Validate, Validator } from '../validation/validator';
import { strictRules } from './constraints';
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

/** Validates and dumps a plain object with declared fields, as created by `t.object()`. */
export const objectKind: Kind<ObjectSchema> = {
  constraints: strictRules,
  scalarInput: 'none',
  ignoresRounding: ({ extra }) => extra !== 'allow',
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
    const parts: FieldsParts = { form: 'fields', plan };
    return new Validator(label, interpret, parts);
  },
  serializer(schema, outer) {
    const plan = withOwnConfig(schema, outer, (builder) => new OutputPlan(schema, undefined, builder));
    const otherwise = wrongType('a plain object', outer, schema);
    const parts: OutputParts = { form: 'fields', plan };
    return new Serializer(
      (value, state, filter) =>
        hasAttributes(value)
          ? dumpFields(plan, value as Properties, true, state, filter)
          : otherwise(value, state, filter),
      (value, levels) => (isPlainObject(value) ? fitOfFields(plan, value, levels) : NO_FIT),
      parts,
    );
  },
};
