// Builds the validator, serializer and JSON Schema that all Temporal types share.
import { KnownError, SerializationError, t, type Type, type ValidationInfo } from 'modelith';
import type { CoreConfig, CoreSchema, JsonSchemaHandler, SchemaOf, SerializationInfo } from 'modelith/core';
import { INSPECT, tagOf } from '#shared';
import type { MomentOptions } from '../options';
import { toNumber, type Unit } from '../parsing/nanoseconds';
import { createConstraintCheck, inNanoseconds } from './constraints';
import { isoTextOf, type TemporalDefinition } from './definition';

/** The unit in which a model dumps this type as a number, or `undefined` if it dumps ISO 8601 text. */
function unitOf<Value>(definition: TemporalDefinition<Value>, config: CoreConfig): Unit | undefined {
  const { serJsonTemporal = definition.defaultUnit?.(config) } = config;
  return serJsonTemporal === 'iso8601' ? undefined : serJsonTemporal;
}

/** Converts a string, a number, a `Date` or a Temporal value to a value of the type, or throws a `KnownError`. */
function parseInput<Value>(
  definition: TemporalDefinition<Value>,
  input: unknown,
  unit: Unit | undefined,
  strict: boolean,
  info: ValidationInfo,
): Value {
  const context = { unit, strict, markCoerced: () => info.markCoerced() };
  // Strict mode rejects a conversion, unless the input is JSON or strings and has the form that a dump writes.
  const coerce = (isDumpedForm: boolean): void => {
    if (isDumpedForm && info.mode !== 'object') return;
    if (strict) throw new KnownError(definition.typeError);
    info.markCoerced();
  };
  if (typeof input === 'string') {
    coerce(true);
    return definition.fromText(input, context);
  }
  if (typeof input === 'number' || typeof input === 'bigint') {
    coerce(unit !== undefined);
    const digits = typeof input === 'number' ? info.numberText(input) : String(input);
    if (digits === undefined) throw new KnownError(definition.typeError);
    return definition.fromNumber(digits, context);
  }
  const tag = tagOf(input);
  if (tag !== definition.tag) {
    if (!definition.convertibleTags.includes(tag)) throw new KnownError(definition.typeError);
    coerce(false);
  }
  // Parsing the value's text converts values from other polyfills, and ensures that its dump can be read back.
  return definition.fromText(isoTextOf(input), context);
}

function serialize<Value>(
  definition: TemporalDefinition<Value>,
  value: Value,
  unit: Unit | undefined,
  roundTrip: boolean,
): string | number {
  if (unit === undefined) return definition.toText?.(value, roundTrip) ?? isoTextOf(value);
  const knownReason = definition.whyNotNumeric?.(value, roundTrip);
  const count = knownReason === undefined ? toNumber(definition.nanoseconds(value), unit) : undefined;
  if (count !== undefined) return count;
  const reason = knownReason ?? 'it has more digits than a number holds';
  throw new SerializationError(`it cannot be written in ${unit}, since ${reason}; dump it as 'iso8601'`);
}

const INSPECT_METHOD: PropertyDescriptor = {
  configurable: true,
  value(this: { toString(): string }): string {
    return `${tagOf(this)} <${this.toString()}>`;
  },
};

/** Makes `console.log` show the value. The polyfill hides its state, so Node would print an empty object. */
const withInspect = <Value>(value: Value): Value => Object.defineProperty(value, INSPECT, INSPECT_METHOD);

function validatingSchema<Value>(
  definition: TemporalDefinition<Value>,
  options: MomentOptions<unknown>,
  config: CoreConfig,
  earlier: readonly MomentOptions<unknown>[] = [],
): SchemaOf<'function-plain'> {
  const layers = [...earlier, options];
  const checks = layers.map((layer) => createConstraintCheck(definition, layer));
  const unit = unitOf(definition, config);
  const strict = options.strict ?? config.strict ?? false;
  return {
    type: 'function-plain',
    name: definition.name,
    readsNumberText: true,
    function(input: unknown, info) {
      const value = parseInput(definition, input, unit, info.strict ?? strict, info);
      for (const check of checks) check(value);
      return withInspect(value);
    },
    constraints: layers.map((layer) => inNanoseconds(definition, layer)),
    // Adds a field's constraints. The model layer keeps the serializer and JSON Schema, which they do not affect.
    constrain: (more) =>
      validatingSchema(definition, { ...options, ...more, ...(options.strict && { strict: true }) }, config, layers),
  };
}

/** The complete core schema of a Temporal type: its validation, its JSON form and its JSON Schema. */
function temporalSchema<Value>(
  definition: TemporalDefinition<Value>,
  options: MomentOptions<unknown>,
  config: CoreConfig,
): CoreSchema {
  const unit = unitOf(definition, config);
  return {
    ...validatingSchema(definition, options, config),
    serialization: {
      whenUsed: 'json',
      accepts: (value) => tagOf(value) === definition.tag,
      function: (value: Value, info: SerializationInfo) => serialize(definition, value, unit, info.roundTrip ?? false),
    },
    metadata: {
      jsonSchema(_: CoreSchema, { mode, enforcesFormats }: JsonSchemaHandler) {
        if (mode === 'serialization' && unit !== undefined) return { type: 'number' };
        const { format, pattern } = definition;
        return enforcesFormats && pattern !== undefined ? { type: 'string', pattern } : { type: 'string', format };
      },
    },
  };
}

/** Creates a modelith type from a definition and the user's options. */
export function temporalType<Value>(
  definition: TemporalDefinition<Value>,
  given: MomentOptions<unknown> = {},
): Type<Value> {
  // Validate the options now, so that a mistake is reported where the type is declared and not on first use.
  createConstraintCheck(definition, given);
  const options = { ...given };
  return t.custom<Value>(({ config }) => temporalSchema(definition, options, config), {
    name: definition.name,
    key: options,
  });
}
