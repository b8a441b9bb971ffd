import { isDate } from '../base/objects';
import { DETAILS } from '../errors/details';
import { UsageError } from '../errors/usage-error';
import { DAY, formatInstant } from '../formats/calendar';
import { instantOf, instantOfTimestamp, parseIsoDatetime, timestampOf } from '../formats/iso';
import { booleanRule } from '../options/rules';
import type { CoreConfig } from '../schema/base';
import type { DatetimeSchema, IsoDateSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { Serializer } from '../serialization/serializer';
import { boundsCheck, hasBounds } from '../validation/bounds';
import { type Invalid, INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { boundRules, type ConstraintRules, strictRules } from './constraints';
import type { Kind } from './kind';
import { stringSerializer } from './string';

function timeOfBound(bound: Date | string): number {
  const parts = typeof bound === 'string' ? parseIsoDatetime(bound) : undefined;
  const time = typeof parts === 'object' ? instantOf(parts) : typeof bound === 'string' ? NaN : bound.getTime();
  if (Number.isNaN(time))
    throw new UsageError('invalid-option', `A bound must be a Date or ISO 8601 text, but is "${String(bound)}".`);
  return time;
}

/** A model that dumps dates as timestamps reads them in the same unit. Otherwise the unit is inferred. */
function timestampUnitOf({ serJsonTemporal }: CoreConfig): 'seconds' | 'milliseconds' | undefined {
  return serJsonTemporal === 'iso8601' ? undefined : serJsonTemporal;
}

/** An offset can move the first or last day into the year 0 or 10000. What we then dump must be read back. */
function instantOnEdge(text: string): number | undefined {
  return /^(?:0000-12-31|\+010000-01-01)T(?:[01]\d|2[0-3])(?::[0-5]\d){2}\.\d{3}Z$/.test(text)
    ? Date.parse(text)
    : undefined;
}

/** Reads ISO 8601 text, a `Date` or a Unix timestamp as milliseconds since 1970. */
function readInstant(input: unknown, strict: boolean, config: CoreConfig, state: ValidationState): number | Invalid {
  if (typeof input === 'string') {
    if (!state.mayReadWireForm(strict)) return state.fail('datetime_type', input);
    const parts = parseIsoDatetime(input);
    if (typeof parts === 'object' && (parts.hasTime || state.mayCoerce(strict))) return instantOf(parts);
    const timestamp = timestampOf(input, timestampUnitOf(config));
    const problem = typeof parts === 'string' ? parts : DETAILS.time_missing;
    const time =
      timestamp === undefined
        ? (instantOnEdge(input) ?? problem)
        : instantOfTimestamp(timestamp, timestampUnitOf(config));
    if (typeof time === 'number') return time;
    return state.fail((state.strict ?? strict) ? 'datetime_parsing' : 'datetime_from_date_parsing', input, {
      error: time,
    });
  }
  if (isDate(input)) {
    const time = input.getTime();
    return Number.isNaN(time)
      ? state.fail('datetime_object_invalid', input, { error: 'this is an Invalid Date' })
      : time;
  }
  const timestamp = timestampOf(input, timestampUnitOf(config));
  if (timestamp === undefined || !state.mayCoerce(strict)) return state.fail('datetime_type', input);
  const time = instantOfTimestamp(timestamp, timestampUnitOf(config));
  return typeof time === 'number' ? time : state.fail('datetime_parsing', input, { error: time });
}

const writesText = ({ serJsonTemporal = 'iso8601' }: CoreConfig): boolean => serJsonTemporal === 'iso8601';

const dateRules: ConstraintRules = {
  ...strictRules,
  ...boundRules([(value) => isDate(value) || typeof value === 'string', 'a Date or ISO 8601 text']),
  past: booleanRule,
  future: booleanRule,
};

export const datetimeKind: Kind<DatetimeSchema> = {
  constraints: dateRules,
  scalarInput: 'other',
  ignoresRounding: () => true,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const { config } = builder;
    const { past, future } = schema;
    const check = hasBounds(schema)
      ? boundsCheck(schema, timeOfBound, (bound) => formatInstant(timeOfBound(bound)))
      : undefined;
    return new Validator('datetime', (input, state) => {
      const time = readInstant(input, strict, config, state);
      if (time === INVALID || check?.(time, time, input, state) === INVALID) return INVALID;
      if (past === true && time >= Date.now()) return state.fail('datetime_past', input);
      if (future === true && time <= Date.now()) return state.fail('datetime_future', input);
      return new Date(time);
    });
  },
  serializer: (_, builder) =>
    scalarSerializer(
      'a Date',
      isDate,
      builder,
      writesText(builder.config) ? { form: 'scalar', type: 'date' } : undefined,
    ),
};

/** The start of the day that an input names, in UTC. */
function readDay(input: unknown, strict: boolean, config: CoreConfig, state: ValidationState): number | Invalid {
  const parts = typeof input === 'string' ? parseIsoDatetime(input) : undefined;
  if (typeof parts === 'object' && !parts.hasTime) return instantOf(parts);
  if (!state.mayCoerce(strict)) {
    if (parts === undefined) return state.fail('date_type', input);
    return state.fail('date_parsing', input, { error: typeof parts === 'string' ? parts : DETAILS.time_not_allowed });
  }
  const timestamp = timestampOf(input, timestampUnitOf(config));
  let time: number | string | undefined;
  if (timestamp !== undefined) time = instantOfTimestamp(timestamp, timestampUnitOf(config));
  else if (typeof parts === 'object') time = instantOf({ ...parts, offset: 0 }) + (parts.nanosecond > 0 ? 0.5 : 0);
  else
    time =
      isDate(input) && !Number.isNaN(input.getTime()) ? instantOfTimestamp(input.getTime(), 'milliseconds') : parts;
  if (time === undefined) return state.fail('date_type', input);
  if (typeof time === 'string') return state.fail('date_from_datetime_parsing', input, { error: time });
  return time % DAY === 0 ? time : state.fail('date_from_datetime_inexact', input);
}

const formatDay = (time: number): string => formatInstant(time).slice(0, 10);

export const isoDateKind: Kind<IsoDateSchema> = {
  constraints: dateRules,
  scalarInput: 'string',
  ignoresRounding: () => true,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const check = boundsCheck(schema, timeOfBound, (bound) => formatDay(timeOfBound(bound)));
    return new Validator('date', (input, state) => {
      const time = readDay(input, strict, builder.config, state);
      if (time === INVALID || check(time, time, input, state) === INVALID) return INVALID;
      if (schema.past === true && time + DAY > Date.now()) return state.fail('date_past', input);
      if (schema.future === true && time <= Date.now()) return state.fail('date_future', input);
      // Text of this shape that was accepted is canonical already.
      return typeof input === 'string' && input.length === 10 && input[4] === '-' ? input : formatDay(time);
    });
  },
  serializer(schema, builder) {
    const text = stringSerializer(schema, builder);
    if (writesText(builder.config)) return text;
    const instant = datetimeKind.serializer({ type: 'datetime' }, builder);
    return new Serializer((value, state) => {
      const parts = state.json && typeof value === 'string' ? parseIsoDatetime(value) : undefined;
      return typeof parts === 'object' ? instant.dump(new Date(instantOf(parts)), state) : text.dump(value, state);
    }, text.fit);
  },
};
