import { KnownError, type Type } from 'modelith';
import { parseIsoTime } from 'modelith/core';
import { Temporal } from 'temporal-polyfill';
import type { TemporalOptions } from '../options';
import { splitAnnotations } from '../parsing/annotations';
import { expandTime } from '../parsing/expand-iso';
import {
  DAY,
  isNumericText,
  exceedsNanosecondPrecision,
  lengthOfUnit,
  SECOND,
  toNanoseconds,
} from '../parsing/nanoseconds';
import { TIME_PATTERN, toTimeArguments } from '../parsing/time';
import type { TemporalDefinition } from '../schema/definition';
import { temporalType } from '../schema/temporal-type';
import { parsingError, TOO_PRECISE } from '../parsing/problems';

const timeDefinition: TemporalDefinition<Temporal.PlainTime> = {
  name: 'time',
  tag: 'Temporal.PlainTime',
  convertibleTags: [],
  format: 'time',
  pattern: `^${TIME_PATTERN}$`,
  typeError: 'time_type',
  fromText(text, context) {
    if (context.unit !== undefined && isNumericText(text)) return timeDefinition.fromNumber(text, context);
    const annotated = splitAnnotations(text);
    if (typeof annotated === 'string') throw parsingError('time_parsing', annotated);
    const parts = parseIsoTime(expandTime(annotated.iso, annotated.iso !== text));
    if (typeof parts === 'string') throw parsingError('time_parsing', parts);
    if (exceedsNanosecondPrecision(text)) throw parsingError('time_parsing', TOO_PRECISE);
    // A PlainTime cannot store an offset or a zone, and dropping it would change the meaning.
    if (parts.offset !== undefined || annotated.timeZone !== undefined) throw new KnownError('timezone_naive');
    return new Temporal.PlainTime(...toTimeArguments(parts));
  },
  fromNumber(digits, { unit = 'seconds' }) {
    const nanoseconds = toNanoseconds(digits, lengthOfUnit(unit));
    if (typeof nanoseconds === 'string') throw parsingError('time_parsing', nanoseconds);
    if (nanoseconds < 0n || nanoseconds >= DAY)
      throw parsingError('time_parsing', `a number counts the ${unit} since midnight`, 'out_of_range');
    return new Temporal.PlainTime().add({ nanoseconds: Number(nanoseconds) });
  },
  nanoseconds: ({ hour, minute, second, millisecond, microsecond, nanosecond }) =>
    BigInt(hour * 3600 + minute * 60 + second) * SECOND + BigInt(millisecond * 1e6 + microsecond * 1e3 + nanosecond),
};

/** A `Temporal.PlainTime`, from `HH:MM` or `HH:MM:SS.fff`. Lax mode also accepts the seconds since midnight. */
export const time = (options?: TemporalOptions<Temporal.PlainTime>): Type<Temporal.PlainTime> =>
  temporalType(timeDefinition, options);
