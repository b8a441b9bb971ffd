// Temporal reads some ISO 8601 forms that the core's parsers do not. These functions rewrite them to the usual form,
// and leave any other text unchanged.

/** Rewrites a time with no colons (`093000`) or no minutes (`09`), and an offset like `+000921` or `+01:00:00.0`. */
function expandClock(time: string): string {
  return time
    .replace(/^(\d\d)(?:(\d\d)(\d\d(?:[.,]\d+)?)?)?(?=$|[Zz+-])/, (_, hour, minute = '00', second = '00') =>
      [hour, minute, second].join(':'),
    )
    .replace(/([+-]\d\d)(:?)(\d\d)\2(\d\d)(?:[.,]0{1,9})?$/, '$1:$3:$4');
}

/** Rewrites a time of day. Digits with no prefix `T` and no annotation stay as they are: they could count seconds. */
export function expandTime(text: string, isAnnotated: boolean): string {
  if (/^[Tt]/.test(text)) return expandClock(text.slice(1));
  // Four or six digits could also be a month and a day, or a year and a month. Temporal then requires the prefix.
  const couldBeDate = /^(?:(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])|\d{4}(?:0[1-9]|1[0-2]))$/.test(text);
  return isAnnotated && !couldBeDate ? expandClock(text) : text;
}

/**
 * Rewrites a six-digit year (`+002026-03-10`), and a datetime without separators (`20260310T093000`). Digits with no
 * time and no annotation stay as they are: they could be a timestamp.
 */
export function expandDatetime(text: string, isAnnotated: boolean): string {
  const compactDate = isAnnotated ? /^(\d{4})(\d\d)(\d\d)(?=[Tt ]|$)/ : /^(\d{4})(\d\d)(\d\d)(?=[Tt ])/;
  const extended = text.replace(/^\+00(?=\d{4})/, '').replace(compactDate, '$1-$2-$3');
  return /^.{10}[Tt ]/.test(extended) ? extended.slice(0, 11) + expandClock(extended.slice(11)) : extended;
}
