// Dates, times and durations as ISO 8601 text. All bounds are in nanoseconds.
import type { Arbitrary } from 'fast-check';
import { type Limits, multiplesWithin, type Range, type Style } from './numbers';

const MILLISECOND = 1_000_000n;
const SECOND = 1000n * MILLISECOND;
const MINUTE = 60n * SECOND;
const DAY = 24n * 60n * MINUTE;

export interface MomentLimits extends Limits {
  readonly past?: boolean;
  readonly future?: boolean;
}

export const nanosecondsOf = (milliseconds: number): bigint => BigInt(milliseconds) * MILLISECOND;

const years = (first: number, last: number): Range => [
  nanosecondsOf(Date.UTC(first, 0)),
  nanosecondsOf(Date.UTC(last, 11, 31)),
];

function instants(layers: readonly MomentLimits[], steps: readonly bigint[], style: Style): Arbitrary<string> {
  const past = layers.some((limits) => limits.past);
  const future = layers.some((limits) => limits.future);
  // The usual years do not depend on the clock, so that a seed gives the same value on any day.
  const usual = future ? years(2090, 2095) : style === 'readable' ? years(2020, 2024) : years(1900, past ? 2024 : 2200);
  const today = (nanosecondsOf(Date.now()) / DAY) * DAY;
  const now = { lt: past ? today : undefined, ge: future ? today + DAY : undefined };
  return multiplesWithin([...layers, now], steps, usual).map((value) =>
    new Date(value.div(String(MILLISECOND)).toNumber()).toISOString().replace('.000Z', 'Z'),
  );
}

const stepsOf = (style: Style): bigint[] => (style === 'readable' ? [MINUTE, SECOND, MILLISECOND] : [MILLISECOND]);

/** Datetimes in UTC. */
export const datetimes = (layers: readonly MomentLimits[], style: Style): Arbitrary<string> =>
  instants(layers, stepsOf(style), style);

export const dates = (layers: readonly MomentLimits[], style: Style): Arbitrary<string> =>
  instants(layers, [DAY], style).map((text) => text.split('T')[0]!);

export const times = (layers: readonly Limits[], style: Style): Arbitrary<string> =>
  instants([...layers, { ge: 0, lt: DAY }], stepsOf(style), 'wide').map((text) => text.split('T')[1]!.slice(0, -1));

export const durations = (layers: readonly Limits[], style: Style): Arbitrary<string> =>
  multiplesWithin(layers, stepsOf(style), style === 'readable' ? [MINUTE, DAY] : [-1000n * DAY, 1000n * DAY]).map(
    (value) => `${value.lt(0) ? '-' : ''}PT${value.abs().div(String(SECOND)).toFixed()}S`,
  );
