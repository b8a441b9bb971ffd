import { isMap, isObject, isPlainObject, setOwn } from '../base/objects';
import { preview } from '../errors/preview';
import { withBlanks } from '../forms/blanks';
import type { Builder } from '../schema/builder';
import type { MapSchema, RecordSchema } from '../schema/containers';
import { ANY } from '../schema/scalars';
import { holdsSecret } from '../schema/secrets';
import { dumpEntries } from '../serialization/containers';
import { inferringSerializer, wrongType } from '../serialization/infer';
import { fitOfAll, FITS, NO_FIT, Serializer } from '../serialization/serializer';
import { checkSize } from '../validation/items';
import { OMITTED, validateMember } from '../validation/path-tracker';
import { repeatTest } from '../validation/repeats';
import { type Invalid, INVALID, type ValidationState } from '../validation/state';
import { type Validate, Validator } from '../validation/validator';
import { MASK } from '../values/secret';
import { containerRules } from './constraints';
import type { Kind } from './kind';

/** Abstracts over the result type, so that records and maps share one validator. */
interface Collector {
  /** Whether the result can hold this key. */
  accepts(key: unknown): boolean;
  has(result: object, key: unknown): boolean;
  set(result: object, key: unknown, value: unknown): void;
}

const intoRecord: Collector = {
  accepts: (key) => typeof key !== 'object' && typeof key !== 'function' && typeof key !== 'symbol',
  has: (result, key) => Object.hasOwn(result, String(key)),
  set: (result, key, value) => setOwn(result, String(key), value),
};

const intoMap: Collector = {
  accepts: () => true,
  has: (result, key) => (result as Map<unknown, unknown>).has(key),
  set: (result, key, value) => (result as Map<unknown, unknown>).set(key, value),
};

function mappingValidator(schema: RecordSchema | MapSchema, builder: Builder<Validator>): Validator {
  const strict = builder.isStrict(schema);
  const keys = builder.build(schema.keys ?? ANY);
  const values = builder.build(schema.values ?? ANY);
  const hasSecretKeys = schema.keys !== undefined && holdsSecret(schema.keys);
  const { maxLength = Infinity } = schema;
  const makesMap = schema.type === 'map';
  const collector = makesMap ? intoMap : intoRecord;

  function validateKey(key: unknown, place: string | number, isText: boolean, state: ValidationState): unknown {
    const { textual, tracker } = state;
    const start = state.issues.length;
    state.textual ||= isText;
    let result = tracker === undefined ? keys.validate(key, state) : tracker.visit(keys, key, [place, '[key]'], state);
    state.textual = textual;
    if (isText && !textual) state.noteKey(key, result);
    if (result !== INVALID && !collector.accepts(result)) result = state.fail('invalid_key', key);
    return result === INVALID ? state.label(start, '[key]') : result;
  }

  function collect(input: object, result: object, state: ValidationState): number | Invalid {
    const map = isMap(input) ? input : undefined;
    const member = withBlanks(values, schema.values ?? ANY, state, OMITTED);
    let size = 0;
    let failed = false;
    let mayCollide = false;
    let repeats: ReturnType<typeof repeatTest> | undefined;
    for (const given of map?.keys() ?? Object.keys(input)) {
      const item: unknown = map === undefined ? Reflect.get(input, given as string) : map.get(given);
      if (item === undefined) continue;
      const place = hasSecretKeys
        ? MASK
        : typeof given === 'string' || typeof given === 'number'
          ? given
          : preview(given);
      let key = validateKey(given, place, map === undefined, state);
      if (key === INVALID && state.recover()) continue;
      // Different keys such as "1" and "01" can validate to the same key. Report that instead of losing a value.
      if (key !== INVALID && (mayCollide ||= key !== given || map !== undefined)) {
        const isRepeat = isObject(key) ? (repeats ??= repeatTest(state))(key) : collector.has(result, key);
        if (isRepeat === true) state.fail('duplicate_key', given);
        if (isRepeat !== false) key = state.label(state.issues.length - 1, '[key]');
      }
      const value = validateMember(member, item, input, place, state);
      if (key !== INVALID && value === INVALID && state.recover()) continue;
      if (key === INVALID || value === INVALID) {
        failed = true;
        if (state.locateEntry(place) || schema.failFast === true) break;
      } else if (value !== OMITTED) {
        collector.set(result, key, value);
        // The entries that were not read count too.
        if (++size > maxLength) return failed ? INVALID : (map?.size ?? Object.keys(input).length);
      }
    }
    return failed ? INVALID : size;
  }

  const interpret: Validate = (input, state) => {
    const fits = isPlainObject(input)
      ? !makesMap || state.mayReadWireForm(strict)
      : isMap(input) && (makesMap || state.mayCoerce(strict));
    if (!fits) return state.fail('dict_type', input);
    if (!state.enter()) return INVALID;
    const result = makesMap ? new Map() : {};
    const size = collect(input as object, result, state);
    state.depth--;
    return size !== INVALID && checkSize(schema, size, 'Dictionary', input, state) ? result : INVALID;
  };
  const label = `dict[${keys.label},${values.label}]`;
  return new Validator(label, interpret, makesMap ? undefined : { form: 'record', schema, keys, values });
}

/** Validates the keys and values of a plain object with arbitrary keys. */
export const recordKind: Kind<RecordSchema> = {
  constraints: containerRules,
  scalarInput: 'none',
  ignoresRounding: ({ values }) => values !== undefined,
  validator: mappingValidator,
  serializer(schema, builder) {
    const values = builder.build(schema.values ?? ANY);
    // A record's keys are already strings, so they only need a serializer if it is a custom one.
    const keys =
      schema.keys?.serialization === undefined
        ? undefined
        : builder.build({ ...ANY, serialization: schema.keys.serialization });
    const otherwise = wrongType('a plain object', builder, schema);
    return new Serializer(
      (value, state, filter) =>
        isPlainObject(value)
          ? dumpEntries(Object.entries(value), [keys, values], false, state, filter)
          : otherwise(value, state, filter),
      (value, levels) =>
        isPlainObject(value) ? Math.min(FITS, fitOfAll(Object.values(value), values, levels)) : NO_FIT,
      keys === undefined ? { form: 'record', values } : undefined,
    );
  },
};

/** Validates the keys and values of a `Map`, whose JSON form is an object. */
export const mapKind: Kind<MapSchema> = {
  constraints: containerRules,
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator: mappingValidator,
  serializer(schema, builder) {
    const keys = schema.keys === undefined ? inferringSerializer(builder) : builder.build(schema.keys);
    const values = builder.build(schema.values ?? ANY);
    const otherwise = wrongType('a Map', builder, schema);
    return new Serializer(
      (value, state, filter) =>
        isMap(value) ? dumpEntries(value, [keys, values], true, state, filter) : otherwise(value, state, filter),
      (value, levels) =>
        isMap(value)
          ? Math.min(fitOfAll(value.keys(), keys, levels), fitOfAll(value.values(), values, levels))
          : NO_FIT,
    );
  },
};
