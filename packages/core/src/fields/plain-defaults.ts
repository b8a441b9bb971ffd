// Defaults are not validated. One that is written as plain data where a model is declared, as in `default: {}`, has to
// be: the field would otherwise hold an object without the model's methods and defaults.
import { cached, isPlainObject } from '../base/objects';
import { UsageError } from '../errors/usage-error';
import type { CoreSchema } from '../schema/core-schema';
import { structureOf, unwrapSchema } from '../schema/walker';
import { INVALID, ValidationState } from '../validation/state';
import type { PlannedField } from './plan';

const isModel = (schema: CoreSchema): boolean => schema.type === 'lazy' && schema.class !== undefined;

/** Whether a schema only selects among those inside it. Any other may turn a model into plain data. */
const selects = (schema: CoreSchema): boolean =>
  ['optional', 'nullable', 'union', 'tagged-union', 'function-before', 'lazy'].includes(schema.type) &&
  !isModel(schema);

const choices = new WeakMap<CoreSchema, CoreSchema[]>();

/** Whether a value has a plain object or an array in a place where only a model fits. */
function standsForModel(value: unknown, schema: CoreSchema): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) return false;
  const declared = cached(choices, schema, () =>
    unwrapSchema(schema, selects).filter((inner) => !selects(inner) && inner.type !== 'null'),
  );
  if (declared.length > 0 && declared.every(isModel)) return true;
  if (declared.length !== 1 || (Array.isArray(value) && value.length === 0)) return false;
  const structure = structureOf(declared[0]!);
  return Object.entries(value).some(([key, item]) => {
    let member: CoreSchema | undefined;
    if (structure.form === 'list') member = structure.items[Number(key)] ?? structure.rest;
    if (structure.form === 'mapping') member = structure.values;
    if (structure.form === 'fields') member = structure.fields[key]?.schema;
    return member !== undefined && standsForModel(item, member);
  });
}

/** Returns a default, with instances in place of the plain data that stands for models. */
export function withModels({ name, schema, validator }: PlannedField, value: unknown, state: ValidationState): unknown {
  if (!standsForModel(value, schema.schema)) return value;
  const own = new ValidationState(state.reporter, 'object', { context: state.context, byName: true });
  own.depth = state.depth;
  const result = validator.validate(value, own);
  if (result !== INVALID) return result;
  const { message } = state.reporter.error(own.issues, own, name);
  throw new UsageError('invalid-option', `The default of "${name}" does not fit its model. ${message}`);
}
