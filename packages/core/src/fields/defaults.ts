import { getOwn, isObject, isThenable, setHidden } from '../base/objects';
import type { CoreSchema } from '../schema/core-schema';
import { hasDefault, type ResolvedField } from '../schema/resolved-field';
import { unwrapSchema } from '../schema/walker';
import { assertNotPromise, reportThrown } from '../validation/callbacks';
import { dataOf, type EarlierFields } from '../validation/earlier-fields';
import { validateMember } from '../validation/path-tracker';
import type { ValidationState } from '../validation/state';
import { deepCopy, snapshot } from '../values/copy';
import { deepEqual } from '../values/equal';
import { EXTRA, type Instance, RECEIVED_DEFAULTS } from '../values/instance';
import { withModels } from './plain-defaults';
import type { FieldPlan, PlannedField } from './plan';

const admitsPromise = (schema: CoreSchema, promise: object): boolean =>
  unwrapSchema(schema).some(
    (inner) => inner.type === 'any' || (inner.type === 'is-instance' && promise instanceof inner.class),
  );

/**
 * Creates a field's default, or returns `undefined` if it has none. Initializer defaults are read from
 * `earlier.holder`, which must be newly constructed.
 */
export function makeDefault({ name, schema, defaultSource }: ResolvedField, earlier: EarlierFields): unknown {
  const factory = schema.defaultFactory;
  let value: unknown;
  if (defaultSource === 'initializer') value = getOwn(earlier.holder, name);
  else if (defaultSource === 'factory') value = factory!((factory!.length > 0 ? dataOf(earlier) : undefined) as never);
  else return deepCopy(schema.default);
  if (!isObject(value) || !isThenable(value) || admitsPromise(schema.schema, value)) return value;
  return assertNotPromise(value, `The ${defaultSource === 'factory' ? 'defaultFactory' : 'initializer'} of "${name}"`);
}

/** Whether a field can do without a value from the input. `target` must be the newly constructed instance. */
export const mayBeAbsent = (field: ResolvedField, target: object): boolean =>
  field.isOptional || hasDefault(field, (name) => getOwn(target, name));

/** Whether a field's validator also runs when the field is missing and has no default. */
export const validatesAbsent = ({ schema: { schema } }: PlannedField): boolean =>
  schema.type === 'optional' && schema.validatesAbsent === true;

/** The value for a field missing from the input: its default, `undefined` if it is optional, or else `INVALID`. */
export function valueOfAbsent(
  plan: FieldPlan,
  field: PlannedField,
  input: object,
  target: object,
  failed: boolean,
  state: ValidationState,
): unknown {
  const { name, schema } = field;
  if (field.defaultSource === 'factory' && schema.defaultFactory!.length > 0) {
    if (failed) return state.fail('default_factory_not_called', undefined);
    // The factory reads earlier fields, which unfinished JSON may lack.
    if (state.isUnfinished(input)) return undefined;
  }
  let value: unknown;
  try {
    value = makeDefault(field, { holder: target, names: plan.names, count: field.index });
  } catch (error) {
    return reportThrown(error, undefined, state);
  }
  if (value === undefined && validatesAbsent(field) && !state.isUnfinished(input))
    return validateMember(field.validator, value, undefined, name, state);
  if (value === undefined)
    return field.isOptional || state.isUnfinished(input) ? undefined : state.fail('missing', undefined);
  if (!field.validatesDefault) return field.defaultSource === 'initializer' ? value : withModels(field, value, state);
  return validateDefault(() => validateMember(field.validator, value, undefined, name, state), state);
}

/**
 * Validates a default in object mode, whatever the call's mode, and without affecting how a union ranks its members.
 */
export function validateDefault(validate: () => unknown, state: ValidationState): unknown {
  const { exactness, fieldsFound } = state;
  const result = state.readValues(validate);
  state.exactness = exactness;
  state.fieldsFound = fieldsFound;
  return result;
}

/** Appends a snapshot of a default to the list that will be stored under `RECEIVED_DEFAULTS`. */
export function noteDefault(received: unknown[] | undefined, name: string, value: unknown): unknown[] {
  const kept = snapshot(value);
  if (received === undefined) return [name, kept];
  received.push(name, kept);
  return received;
}

function defaultIndex(instance: Instance, name: string): number {
  const received = instance[RECEIVED_DEFAULTS] ?? [];
  for (let index = 0; index < received.length; index += 2) if (received[index] === name) return index;
  return -1;
}

/** Whether a field was provided in the input, or has since changed from the default that it received. */
export function isFieldSet(instance: Instance, name: string): boolean {
  const value = instance[name];
  const index = defaultIndex(instance, name);
  return value !== undefined && (index === -1 || !deepEqual(value, instance[RECEIVED_DEFAULTS]![index + 1]));
}

export function markFieldSet(instance: Instance, name: string): void {
  const index = defaultIndex(instance, name);
  if (index !== -1)
    setHidden(
      instance,
      RECEIVED_DEFAULTS,
      instance[RECEIVED_DEFAULTS]!.filter((_, place) => place >> 1 !== index >> 1),
    );
}

/** The names of the fields that are set, and of the extra keys. */
export function fieldsSet(instance: Instance, names: readonly string[]): Set<string> {
  return new Set([...names.filter((name) => isFieldSet(instance, name)), ...Object.keys(instance[EXTRA] ?? {})]);
}
