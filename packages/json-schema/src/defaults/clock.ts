// Runs a function as if it were another day. Comparing the result with a normal run shows which values come from the
// clock. Two normal runs cannot show that: `new Date().getFullYear()` gives the same answer all year.

/**
 * 400 days, 1 hour, 1 minute, 1 second and 1 millisecond, which changes every part of a date, the weekday included.
 * The clock goes back, not forward, so that no ID generator or cache is left holding a time in the future.
 */
const SHIFT = 400 * 86_400_000 + 3_661_001;

/** After this many reads the real time returns, so that code which waits for the clock to catch up cannot hang. */
const MAX_SHIFTED_READS = 10_000;

const TEMPORAL_CLOCKS = ['instant', 'zonedDateTimeISO', 'plainDateTimeISO', 'plainDateISO', 'plainTimeISO'];

interface TemporalValue {
  subtract(duration: { milliseconds: number }): TemporalValue;
}
type TemporalClock = (timeZone?: unknown) => TemporalValue;

/** Calls the synchronous function `run` with `Date` and `Temporal.Now` set back, and restores both afterwards. */
export function withEarlierClock<Result>(run: () => Result): Result {
  let readsLeft = MAX_SHIFTED_READS;
  const shift = (): number => (readsLeft-- > 0 ? SHIFT : 0);
  const replaced: [owner: object, key: string, original: unknown][] = [];
  function replace<Value>(owner: object, key: string, wrap: (original: Value) => Value): void {
    const original = Reflect.get(owner, key) as Value;
    replaced.push([owner, key, original]);
    Reflect.set(owner, key, wrap(original));
  }

  replace<DateConstructor>(globalThis, 'Date', (RealDate) => {
    const now = (): number => RealDate.now() - shift();
    return new Proxy(RealDate, {
      get: (target, key): unknown => (key === 'now' ? now : Reflect.get(target, key)),
      construct: (target, args, subclass) =>
        Reflect.construct(target, args.length > 0 ? args : [now()], subclass) as object,
      apply: () => String(new RealDate(now())),
    });
  });
  // A polyfill of Temporal reads `Date.now()`, but the built-in Temporal has a clock of its own.
  const temporalNow = (globalThis as { Temporal?: { Now: object } }).Temporal?.Now;
  for (const key of temporalNow ? TEMPORAL_CLOCKS : []) {
    replace<TemporalClock>(temporalNow!, key, (read) => (zone) => read(zone).subtract({ milliseconds: shift() }));
  }

  try {
    return run();
  } finally {
    // Code that kept a reference to a replacement gets the real time from now on.
    readsLeft = 0;
    for (const [owner, key, original] of replaced) Reflect.set(owner, key, original);
  }
}
