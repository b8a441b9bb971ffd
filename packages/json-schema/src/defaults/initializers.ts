// A property initializer such as `count = 0` is a field's default, but it is compiled into the constructor. The only
// way to learn its value is to construct the class.
import { cached, type Class, deepEqual, getOwn, isDate } from '#core';
import { nestedValues } from './secrets';

/** An instance, and the times between which it was constructed. */
interface Sample {
  readonly start: number;
  readonly instance: object;
  readonly end: number;
}

function takeSample(model: Class): Sample {
  const start = Date.now();
  try {
    return { start, instance: new (model as new () => object)(), end: Date.now() };
  } catch {
    // The constructor of an abstract base class may throw.
    return { start, instance: {}, end: start };
  }
}

// The samples are cached per class, so exporting a schema again runs no constructor.
const firstSamples = new WeakMap<Class, Sample>();
const secondSamples = new WeakMap<Class, Sample>();
const firstSampleOf = (model: Class): Sample => cached(firstSamples, model, () => takeSample(model));

/** The value that a new instance has in a property. A class that cannot be constructed has no initial values. */
export const initialValue = (model: Class, name: string): unknown => getOwn(firstSampleOf(model).instance, name);

/** The milliseconds since 1970 that a date, a Temporal value, an ISO text or a large number stands for. */
function timeOf(value: unknown): number | [] {
  if (typeof value === 'number') return value > 1e11 ? value : [];
  if (typeof value === 'string') return /^\d{4}-\d\d-\d\dT/.test(value) ? Date.parse(value) : [];
  return isDate(value) ? value.getTime() : ((value as { epochMilliseconds?: number } | null)?.epochMilliseconds ?? []);
}

/** Ends the wait for the next millisecond if the clock stands still, as under fake timers. */
const MAX_CLOCK_READS = 100_000;

/** Whether an initializer gives the same value twice, and not the current time. Other values stay out of schemas. */
export function hasConstantInitializer(model: Class, name: string): boolean {
  const { start, end } = firstSampleOf(model);
  const value = initialValue(model, name);
  const times = nestedValues(value).flatMap(timeOf);
  if (times.some((time) => time >= start && time <= end)) return false;
  // Within one millisecond, "in an hour" would look constant, and the schema would differ from run to run.
  if (times.length > 0 && (secondSamples.get(model)?.start ?? end) <= end) {
    for (let reads = 0; reads < MAX_CLOCK_READS && Date.now() <= end; reads++);
    secondSamples.delete(model);
  }
  return deepEqual(value, getOwn(cached(secondSamples, model, () => takeSample(model)).instance, name));
}
