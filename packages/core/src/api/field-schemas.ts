// Validating some fields of a model by other schemas than their own, as patches and related models need.
import { cached } from '../base/objects';
import type { FieldPlan } from '../fields/plan';
import type { CoreConfig } from '../schema/base';
import { Builder } from '../schema/builder';
import type { CoreSchema } from '../schema/core-schema';
import { unwrapSchema } from '../schema/walker';
import { NO_FIT } from '../serialization/serializer';
import { serializerEngine, validatorEngine } from './engines';

/** A variant of a plan in which a field has the schema that `schemaOf` returns for it. */
export function withFieldSchemas(plan: FieldPlan, schemaOf: (name: string) => CoreSchema | undefined): FieldPlan {
  const fields = plan.fields.map((field) => {
    const schema = schemaOf(field.name);
    if (schema === undefined) return field;
    const build = () => new Builder(validatorEngine, plan.config).buildField(field.name, schema);
    return { ...field, validator: cached(validatorEngine.shared, schema, build), hasCallbacks: true };
  });
  return Object.create(plan, { fields: { value: fields }, absentFields: { value: plan.absentFields } }) as FieldPlan;
}

/** Returns a test of whether a value is of the type that a schema produces. It checks no constraints. */
export function hasTypeOf(schema: CoreSchema, config: CoreConfig): (value: unknown) => boolean {
  // A secret is dumped only as a secret, but a function around it may return anything.
  if (unwrapSchema(schema).some(({ type }) => type === 'function-after' || type === 'function-wrap')) return () => true;
  const { fit } = new Builder(serializerEngine, config).build(schema);
  return (value) => fit(value, 1) !== NO_FIT;
}
