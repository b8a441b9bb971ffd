import { cached, type Class, type CoreSchema, SchemaValidator, type ValidatorFunction } from '#core';
import { innermostChecked, isBeingChecked, whileChecking } from '../schemas/running-validators';
import { type ClassSchemas, classSchemasOf } from '../schemas/class-schema';

// The model validators of a class, run by themselves for an instance that is changed.

/** Takes the place of the validation of fields. It still names them, so that errors mask their secrets. */
const inPlaceOfFields = ({ fields }: ClassSchemas, run: ValidatorFunction): CoreSchema => ({
  type: 'function-plain',
  function: run,
  outputSchema: fields,
});

const afterValidators = new WeakMap<ClassSchemas, SchemaValidator<object>>();
const beforeValidators = new WeakMap<ClassSchemas, SchemaValidator>();

/** Runs the after and wrap validators on an instance, and gives what they return. A handler gives that instance. */
export function checkInvariants(model: Class, instance: object, context?: unknown): object {
  if (isBeingChecked(instance)) return instance;
  const schemas = classSchemasOf(model);
  const validator = cached(afterValidators, schemas, () => {
    const schema = schemas.methods.validateModel(inPlaceOfFields(schemas, innermostChecked));
    return new SchemaValidator<object>(schema, schemas.fields.config);
  });
  return whileChecking(instance, () => validator.validate(instance, { context }));
}

/** What the before validators make of the data. */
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
