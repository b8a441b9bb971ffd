import { FLOAT_LIST } from '../base/dump-markers';
import { cached, isBytes, isDate, isMap, isPlainObject, isSet } from '../base/objects';
import { classNameOf } from '../errors/preview';
import { SerializationError } from '../errors/serialization-error';
import type { Builder } from '../schema/builder';
import type { CoreSchema } from '../schema/core-schema';
import { reachesSecret } from '../schema/secrets';
import { assertNotPromise } from '../validation/callbacks';
import { CLASS_SCHEMA, modelClassOf, type ModelHooks } from '../values/instance';
import { Secret } from '../values/secret';
import { dumpEntries, dumpItems } from './containers';
import type { Filter } from './filter';
import { dumpBigint, dumpBytes, dumpDate, dumpNumber, dumpSecret } from './scalars';
import { type Dump, FITS_EXACTLY, MAY_FIT, NO_FIT, Serializer, type SerializerParts } from './serializer';
import type { SerializationState } from './state';

const typeOf = (value: unknown): string =>
  value === null ? 'null' : typeof value === 'object' ? classNameOf(value) : typeof value;

/** Returns the shared serializer of a model class. */
export function classSerializer(model: ModelHooks, builder: Builder<Serializer>): Serializer {
  const schema = model[CLASS_SCHEMA]();
  return (
    builder.engine.shared.get(schema.resolve) ?? builder.deferred(schema.resolve, schema.resolve, schema.config ?? {})()
  );
}

function makeInferring(builder: Builder<Serializer>): Serializer {
  const { config } = builder;

  function dumpUnknown(value: unknown, state: SerializationState, filter: Filter | undefined): unknown {
    const { fallback, revealSecrets } = state.options;
    if (revealSecrets === true && value instanceof Secret) return dumpSecret(value, state, serializer, filter);
    const { toJSON } = value as { toJSON?: unknown };
    let converted: unknown;
    if (typeof toJSON === 'function') {
      if (!state.json) return value;
      converted = toJSON.call(value);
    } else if (fallback !== undefined) {
      converted = fallback(value);
      if (converted !== value) assertNotPromise(converted, 'The fallback');
    } else if (state.json) {
      throw new SerializationError(
        `JSON has no form for a value of type ${typeOf(value)}; give it a serializer, or pass a fallback`,
      );
    } else {
      return value;
    }
    if (converted === value && !state.json) return value;
    state.needsOwnWriter ||= converted === undefined;
    // Count the conversion as a nesting level, so that an endless `toJSON` or `fallback` hits the depth limit.
    state.enter();
    const result = dump(converted, state, filter);
    state.depth--;
    return result;
  }

  const dump: Dump = (value, state, filter) => {
    if (value === null || value === undefined || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'number') return dumpNumber(value, state, config);
    if (typeof value === 'bigint') return dumpBigint(value, state);
    if (typeof value !== 'object') return dumpUnknown(value, state, filter);
    if (Array.isArray(value)) {
      const items = dumpItems(value, self, state, filter);
      if (state.mode !== 'text' || !(FLOAT_LIST in value)) return items;
      state.needsOwnWriter = true;
      return Object.defineProperty(items, FLOAT_LIST, {});
    }
    if (isPlainObject(value)) return dumpEntries(Object.entries(value), [undefined, serializer], false, state, filter);
    const model = modelClassOf(value);
    if (model !== undefined) return classSerializer(model, builder).dump(value, state, filter);
    if (isDate(value)) return dumpDate(value, state, config);
    if (isBytes(value)) return dumpBytes(value, state, config);
    if (isMap(value)) return dumpEntries(value, [serializer, serializer], true, state, filter);
    if (!isSet(value)) return dumpUnknown(value, state, filter);
    const items = dumpItems([...value], self, state, filter);
    return state.json ? items : new Set(items);
  };
  const serializer: Serializer = new Serializer(dump, () => MAY_FIT);
  const self = (): Serializer => serializer;
  return serializer;
}

const inferring = new WeakMap<Builder<Serializer>, Serializer>();

/** Returns the serializer that dumps a value by its runtime type. It serves `any` and values without a schema. */
export function inferringSerializer(builder: Builder<Serializer>): Serializer {
  return cached(inferring, builder, () => makeInferring(builder));
}

/**
 * Builds the fallback for a value that does not match its declared type: warn, then dump it by its runtime type. If
 * `declared` contains secrets, they could be anywhere in such a value, so all of it is masked. The warning never
 * includes the value.
 */
export function wrongType(expected: string, builder: Builder<Serializer>, declared?: CoreSchema): Dump {
  const { fieldName, config } = builder;
  let warned = false;
  let hasSecrets: boolean | undefined;
  return (value, state, filter) => {
    const { warnings = 'warn' } = state.options;
    const reason = `it holds ${typeOf(value)} where ${expected} is declared`;
    if (warnings === 'error') throw new SerializationError(reason);
    hasSecrets ??= declared !== undefined && reachesSecret(declared);
    const isMasked = hasSecrets && state.options.revealSecrets !== true && value !== null && value !== undefined;
    if (warnings === 'warn' && !warned) {
      warned = true;
      const place = [config.title, fieldName].filter((part) => part !== undefined).join('.');
      console.warn(
        `modelith: dumping ${place || 'a value'} ${isMasked ? 'masked, since' : 'as it is, though'} ${reason}`,
      );
    }
    const inferred = inferringSerializer(builder);
    return isMasked ? dumpSecret(value, state, inferred) : inferred.dump(value, state, filter);
  };
}

/** Builds the serializer of a scalar. Values that pass `accepts` are dumped by runtime type, and others also warn. */
export function scalarSerializer(
  expected: string,
  accepts: (value: unknown) => boolean,
  builder: Builder<Serializer>,
  parts?: SerializerParts,
): Serializer {
  const { dump } = inferringSerializer(builder);
  const otherwise = wrongType(expected, builder);
  return new Serializer(
    (value, state, filter) => (accepts(value) ? dump : otherwise)(value, state, filter),
    (value) => (accepts(value) ? FITS_EXACTLY : NO_FIT),
    parts,
  );
}
