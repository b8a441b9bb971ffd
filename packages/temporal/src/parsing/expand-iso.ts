// Temporal reads some ISO 8601 forms that the core's parsers do not. These functions rewrite them to the usual form,
// and leave any other text unchanged.

/** Rewrites a time that has no colons (`093000`) or no minutes (`09`), and an offset like `+000921` after it. */
function expandClock(time: string): string {
  return time
    .replace(/^(\d\d)(?:(\d\d)(\d\d(?:[.,]\d+)?)?)?(?=$|[Zz+-])/, (_, hour, minute = '00', second = '00') =>
      [hour, minute, second].join(':'),
    )
    .replace(/([+-]\d\d)(\d\d)(\d\d)$/, '$1:$2:$3');
}

/** Rewrites a time of day. Without the prefix `T`, digits alone stay as they are, since they could count seconds. */
export function expandTime(text: string): string {
  return /^[Tt]/.test(text) ? expandClock(text.slice(1)) : text;
}

/** Rewrites a six-digit year (`+002026-03-10`), and a datetime without separators (`20260310T093000`). */
export function expandDatetime(text: string): string {
  const extended = text.replace(/^\+00(?=\d{4})/, '').replace(/^(\d{4})(\d\d)(\d\d)(?=[Tt])/, '$1-$2-$3');
  return /^.{10}[Tt]/.test(extended) ? extended.slice(0, 11) + expandClock(extended.slice(11)) : extended;
}
