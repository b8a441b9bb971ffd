// Runs a class's model validators without validating its fields, for assignments and `modelCopy({ update })`.
import { cached, type Class, type CoreSchema, SchemaValidator, type ValidatorFunction } from '#core';
import { currentInstance, isBeingValidated, whileValidating } from '../schemas/running-validators';
import { type ClassSchemas, classSchemasOf } from '../schemas/class-schema';

/**
 * A schema that calls `run` instead of validating fields. `outputSchema` lets errors still mask the model's secrets.
 */
const inPlaceOfFields = ({ fields }: ClassSchemas, run: ValidatorFunction): CoreSchema => ({
  type: 'function-plain',
  function: run,
  outputSchema: fields,
});

const afterValidators = new WeakMap<ClassSchemas, SchemaValidator<object>>();
const beforeValidators = new WeakMap<ClassSchemas, SchemaValidator>();

/**
 * Runs the after and wrap validators on an instance and returns their result. A wrap validator's handler simply returns
 * the instance.
 */
export function runAfterValidators(model: Class, instance: object, context?: unknown): object {
  if (isBeingValidated(instance)) return instance;
  const schemas = classSchemasOf(model);
  const validator = cached(afterValidators, schemas, () => {
    const { fields, methods } = schemas;
    const steps = [inPlaceOfFields(schemas, currentInstance)];
    // Given an instance that it need not revalidate, the model's schema runs only the rules across fields.
    if (fields.rules?.length) steps.push({ ...fields, config: { ...fields.config, revalidateInstances: 'never' } });
    const chain: CoreSchema = { type: 'chain', steps };
    return new SchemaValidator<object>(methods?.validateModel(chain) ?? chain, schemas.fields.config);
  });
  return whileValidating(instance, () => validator.validate(instance, { context }));
}

/** Runs the model's before validators on `data` and returns the result. */
export function runBeforeValidators(model: Class, data: unknown): unknown {
  const schemas = classSchemasOf(model);
  const validator = cached(beforeValidators, schemas, () => {
    const schema = schemas.fields.before!.reduceRight<CoreSchema>(
      (inner, run) => ({ type: 'function-before', function: run, schema: inner }),
      inPlaceOfFields(schemas, (prepared) => prepared),
    );
    return new SchemaValidator(schema, schemas.fields.config);
  });
  return validator.validate(data);
}
