import { cached, getOwn, isDate, isObject, type Properties, setOwn } from '../base/objects';
import type { Location } from '../errors/location';
import { classNameOf } from '../errors/preview';
import { prependPath, SerializationError } from '../errors/serialization-error';
import { unwrapSchema } from '../schema/walker';
import { dumpMember } from '../serialization/containers';
import { type Filter, select, SKIP } from '../serialization/filter';
import { toSerializationError } from '../serialization/override';
import { dumpValue } from '../serialization/serializer';
import type { SerializationState } from '../serialization/state';
import { assertNotPromise } from '../validation/callbacks';
import { deepEqual } from '../values/equal';
import { EXTRA, type Instance, isModelInstance } from '../values/instance';
import { isFieldSet, makeDefault } from './defaults';
import { checkFilterNames } from './filter-names';
import type { OutputField, OutputPlan } from './output';
import { readKey } from './reading';

/** Reads a computed field, wrapping any error from its getter. */
export function readComputed(owner: Properties, name: string, state: SerializationState): unknown {
  try {
    return owner[name];
  } catch (error) {
    throw toSerializationError(error, state);
  }
}

const reportedFields = new WeakSet<OutputField>();

/** Reports a required field that an instance lacks, as one does that was made with `new`. It warns once per field. */
export function reportAbsent(field: OutputField, owner: object, { options }: SerializationState): void {
  const { warnings = 'warn', excludeUnset } = options;
  if (field.isOptional || field.isComputed || excludeUnset || warnings === 'none' || !isModelInstance(owner)) return;
  if (warnings === 'error') throw new SerializationError('it is required, but has no value');
  if (!reportedFields.has(field))
    console.warn(`modelith: dumping ${classNameOf(owner)} without its required field ${field.name}`);
  reportedFields.add(field);
}

/** Sets a value at an alias path, creating the objects and arrays on the way. */
function setPath(target: object, [step, ...rest]: Location, value: unknown): void {
  // Pad the array, so that the value lands at the index, positive or negative, that validation reads.
  if (Array.isArray(target) && typeof step === 'number')
    while (target.length < (step < 0 ? -step : step)) target.push(null);
  const key = Array.isArray(target) && typeof step === 'number' && step < 0 ? target.length + step : step!;
  if (rest.length === 0) return setOwn(target, key, value);
  if (!isObject(getOwn(target, key))) setOwn(target, key, typeof rest[0] === 'number' ? [] : {});
  setPath(getOwn(target, key) as object, rest, value);
}

/** Whether a field's value equals its default. `blank` returns a new instance, which holds the initializers' values. */
function holdsDefault(
  plan: OutputPlan,
  field: OutputField,
  owner: object,
  value: unknown,
  blank: () => object,
): boolean {
  if (field.defaultSource === 'value') return deepEqual(value, field.schema.default);
  const holder = field.defaultSource === 'initializer' ? blank() : owner;
  return deepEqual(value, makeDefault(field, { holder, names: plan.names, count: plan.names.indexOf(field.name) }));
}

/** Whether validation is sure to restore a default that a `roundTrip` dump leaves out. */
function isRestorable({ schema, defaultSource }: OutputField, value: unknown, isUnionMember: boolean): boolean {
  // A literal may be what selects the member of the union.
  if (isUnionMember && unwrapSchema(schema.schema).some(({ type }) => type === 'literal' || type === 'enum'))
    return false;
  // A computed default such as the current time can be equal now and differ when the dump is read.
  return defaultSource === 'value' || !(isDate(value) || (defaultSource === 'factory' && !isObject(value)));
}

function noteExcluded({ roundTripCheck }: SerializationState, owner: object, name: string): void {
  if (roundTripCheck !== undefined) cached(roundTripCheck.excluded, owner, (): string[] => []).push(name);
}

/** Adds the extra keys to `result`. A model keeps them apart from its fields, and a plain object among them. */
function dumpExtras(
  plan: OutputPlan,
  owner: Instance,
  result: object,
  state: SerializationState,
  filter: Filter | undefined,
): void {
  const extras = plan.construct !== undefined ? owner[EXTRA] : plan.allowsExtra ? owner : undefined;
  if (extras === undefined) return;
  for (const [key, value] of Object.entries(extras)) {
    const inner = select(filter, key);
    if (
      inner === SKIP ||
      value === undefined ||
      plan.reserved.has(key) ||
      (value === null && state.options.excludeNone && !state.options.roundTrip)
    )
      continue;
    setOwn(result, key, dumpMember(plan.extraValues, value, key, state, inner));
  }
}

/** Dumps a field that nothing can leave out, without the tests that `dumpFields` makes for the others. */
function dumpOrdinary(
  field: OutputField,
  owner: Instance,
  result: Properties,
  byAlias: boolean,
  state: SerializationState,
): void {
  try {
    const value = owner[field.name];
    state.owner = owner;
    if (value === undefined) reportAbsent(field, owner, state);
    else result[byAlias ? field.alias : field.name] = dumpValue(field.serializer, value, state);
  } catch (error) {
    throw prependPath(field.name, error);
  }
}

/** Dumps the fields of a model or an object. This is the reference behaviour that generated code must match. */
export function dumpFields(
  plan: OutputPlan,
  owner: Instance,
  withExtras: boolean,
  state: SerializationState,
  filter: Filter | undefined,
): Properties {
  const { excludeNone, excludeUnset, excludeDefaults, excludeComputedFields, roundTrip, groups } = state.options;
  const byAlias = state.byAlias ?? plan.byAlias;
  const outer = state.owner;
  const result: Properties = {};
  let constructed: object | undefined;
  const blank = (): object => (constructed ??= plan.construct?.() ?? {});
  const choices = state.unionValue === owner ? state.unionChoices : undefined;
  if (filter !== undefined) checkFilterNames(plan, filter, owner, choices, state);
  for (const name of plan.excluded) noteExcluded(state, owner, name);
  const takesAll = filter === undefined && state.allowsFastPath && !state.omitsFields;
  state.enter();
  for (const field of plan.fields) {
    if (takesAll && field.isOrdinary) {
      dumpOrdinary(field, owner, result, byAlias, state);
      continue;
    }
    const { name, isComputed } = field;
    const inner = select(filter, name);
    if (inner === SKIP || (isComputed && (roundTrip || excludeComputedFields))) continue;
    if (field.schema.groups?.some((group) => groups?.includes(group)) === false) continue;
    try {
      const value = isComputed ? readComputed(owner, name, state) : readKey(owner, name);
      if (value === undefined) {
        reportAbsent(field, owner, state);
        continue;
      }
      const isOmitted =
        (value === null && excludeNone) ||
        (!isComputed &&
          ((excludeUnset && !isFieldSet(owner, name)) ||
            (excludeDefaults && holdsDefault(plan, field, owner, value, blank))));
      if (
        isOmitted &&
        (!roundTrip ||
          (isRestorable(field, value, choices !== undefined) && holdsDefault(plan, field, owner, value, blank)))
      )
        continue;
      if (assertNotPromise(field.schema.excludeIf?.(value as never), 'An excludeIf function')) {
        noteExcluded(state, owner, name);
        continue;
      }
      state.owner = owner;
      const dumped = field.serializer.dump(value, state, inner);
      if (roundTrip && state.byAlias !== false) setPath(result, field.roundTripPath, dumped);
      else setOwn(result, byAlias ? field.alias : name, dumped);
    } catch (error) {
      throw prependPath(name, error);
    }
  }
  if (withExtras) dumpExtras(plan, owner, result, state, filter);
  state.owner = outer;
  state.depth--;
  return result;
}
