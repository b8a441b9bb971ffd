// Temporal's text form (RFC 9557) can end in annotations in brackets: a time zone, then `key=value` pairs such as the
// calendar. A leading `!` marks an annotation as critical, which means that a reader may not ignore it.
import { ZONE_PROBLEMS } from './problems';

/** Text split into its ISO 8601 part and the time zone that followed it, if any. */
export interface AnnotatedText {
  readonly iso: string;
  readonly timeZone: string | undefined;
}

/** Limits the work on hostile input. A zone, a calendar and a few custom annotations fit easily. */
const MAX_LENGTH = 256;

/** Captures the time zone and the `key=value` tags of a suffix such as `[Europe/Paris][u-ca=hebrew]`. */
const ANNOTATIONS = /^(?:\[!?([\w/+:.-]+)\])?((?:\[!?[a-z_][a-z\d_-]*=[A-Za-z\d]+(?:-[A-Za-z\d]+)*\])*)$/;

const isKnownCalendar = (id: string): boolean => Intl.supportedValuesOf('calendar').includes(id.toLowerCase());

/**
 * Removes the annotations from the end of the text, or returns the reason why they are invalid. The calendar is
 * checked and dropped: the date before it is always written in the ISO calendar, to which all values are converted.
 */
export function splitAnnotations(text: string): AnnotatedText | string {
  const start = text.indexOf('[');
  if (start === -1) return { iso: text, timeZone: undefined };
  const match = text.length - start > MAX_LENGTH ? null : ANNOTATIONS.exec(text.slice(start));
  if (match === null) return ZONE_PROBLEMS.syntax;
  const [, timeZone, pairs = ''] = match;
  const annotations = Array.from(pairs.matchAll(/\[(!?)(.+?)=(.+?)\]/g), ([, flag, key, value = '']) => ({
    isCritical: flag === '!',
    isCalendar: key === 'u-ca',
    value,
  }));
  if (annotations.some(({ isCritical, isCalendar }) => isCritical && !isCalendar))
    return ZONE_PROBLEMS.unknownAnnotation;
  const calendars = annotations.filter(({ isCalendar }) => isCalendar);
  if (calendars.length > 1 && calendars.some(({ isCritical }) => isCritical)) return ZONE_PROBLEMS.severalCalendars;
  if (calendars[0] !== undefined && !isKnownCalendar(calendars[0].value)) return ZONE_PROBLEMS.unknownCalendar;
  return { iso: text.slice(0, start), timeZone };
}
