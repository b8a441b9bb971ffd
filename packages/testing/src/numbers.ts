// Numbers within bounds. Dates, times and durations are drawn as numbers too.
import { Decimal } from 'decimal.js';
import * as fc from 'fast-check';

/** `'readable'` keeps to everyday values. `'wide'` covers the range of a type, with its edge cases. */
export type Style = 'readable' | 'wide';

/** Precise enough to divide the largest double by the smallest. */
const Exact = /* @__PURE__ */ Decimal.clone({ precision: 700 });

type Numeric = Decimal | string | number | bigint;

export interface Limits {
  readonly gt?: Numeric;
  readonly ge?: Numeric;
  readonly lt?: Numeric;
  readonly le?: Numeric;
  readonly multipleOf?: Numeric;
}

export type Range = readonly [lowest: Numeric, highest: Numeric];

const exact = (value: Numeric): Decimal => new Exact(String(value));

/** The smallest and largest factor whose product with `step` meets all the limits. */
function factorsWithin(layers: readonly Limits[], step: Decimal): [Decimal, Decimal] {
  const factors = (name: keyof Limits): Decimal[] =>
    layers.flatMap((limits) => (limits[name] === undefined ? [] : exact(limits[name]).div(step)));
  return [
    Exact.max(-Infinity, ...factors('ge').map((ge) => ge.ceil()), ...factors('gt').map((gt) => gt.floor().plus(1))),
    Exact.min(Infinity, ...factors('le').map((le) => le.floor()), ...factors('lt').map((lt) => lt.ceil().minus(1))),
  ];
}

/**
 * Multiples of the first of `steps` that has any within the limits. They lie in the `usual` range, or else as near to
 * it as the limits allow. Contradictory limits give an invalid value, so that validation can name the cause.
 */
export function multiplesWithin(
  layers: readonly Limits[],
  steps: readonly Numeric[],
  usual: Range,
): fc.Arbitrary<Decimal> {
  const hasMultiples = (step: Decimal): boolean => {
    const [min, max] = factorsWithin(layers, step);
    return min.lte(max);
  };
  const step = steps.map(exact).find(hasMultiples) ?? exact(steps[0]!);
  const [min, max] = factorsWithin(layers, step);
  const from = exact(usual[0]).div(step).ceil();
  const span = Exact.max(exact(usual[1]).div(step).floor().minus(from), 10);
  const start = min.gt(from.plus(span)) ? min : max.lt(from) ? max.minus(span) : from;
  const lowest = Exact.max(start, min);
  const highest = Exact.max(Exact.min(start.plus(span), max), lowest);
  return fc
    .bigInt({ min: BigInt(lowest.toFixed()), max: BigInt(highest.toFixed()) })
    .map((factor) => step.times(String(factor)));
}

/** The least common multiple of `unit` and of every `multipleOf`, or `undefined` if there is none of either. */
function commonStep(layers: readonly Limits[], unit?: Numeric): Decimal | undefined {
  const steps = [unit, ...layers.map(({ multipleOf }) => multipleOf)].filter((step) => step !== undefined).map(exact);
  const divisor = (first: Decimal, second: Decimal): Decimal =>
    second.isZero() ? first : divisor(second, first.mod(second));
  return steps.length === 0 ? undefined : steps.reduce((all, step) => all.times(step).div(divisor(all, step)));
}

const EVERYDAY: Range = [1, 1000];
const SAFE_INTEGERS: Limits = { ge: Number.MIN_SAFE_INTEGER, le: Number.MAX_SAFE_INTEGER };

export function bigints(layers: readonly Limits[], style: Style): fc.Arbitrary<bigint> {
  const usual: Range = style === 'readable' ? EVERYDAY : [-(2n ** 70n), 2n ** 70n];
  return multiplesWithin(layers, [commonStep(layers, 1)!], usual).map((value) => BigInt(value.toFixed()));
}

export const integers = (limits: Limits, style: Style): fc.Arbitrary<number> =>
  bigints([limits, SAFE_INTEGERS], style).map(Number);

/** Two decimal places, and more only where the bounds are too close for that. */
const FRACTIONS = ['1e-2', '1e-4', '1e-8', '1e-15', '1e-30', '1e-300'];

export function floats(limits: Limits & Partial<Record<keyof Limits, number>>, style: Style): fc.Arbitrary<number> {
  const { gt = -Infinity, ge = -Number.MAX_VALUE, lt = Infinity, le = Number.MAX_VALUE, multipleOf } = limits;
  const [min, max] = [Math.max(gt, ge), Math.min(lt, le)];
  // Adding zero turns -0 into 0, which is what JSON would make of it.
  if (style === 'wide' && multipleOf === undefined && min <= max)
    return fc.double({ min, max: max + 0, noNaN: true }).map((value) => value + 0);
  const usual: Range = style === 'wide' ? [-1e6, 1e6] : max <= 1 ? [max - 1, max] : EVERYDAY;
  return multiplesWithin([limits], multipleOf === undefined ? FRACTIONS : [multipleOf], usual).map(
    (value) => value.toNumber() + 0,
  );
}

export interface DecimalLimits extends Limits {
  readonly maxDigits?: number;
  readonly decimalPlaces?: number;
}

/** Decimals as text. */
export function decimals(layers: readonly DecimalLimits[], style: Style): fc.Arbitrary<string> {
  const fewest = (count: (limits: DecimalLimits) => number | undefined): number =>
    Math.min(...layers.map((limits) => count(limits) ?? Infinity));
  const maxPlaces = fewest(({ decimalPlaces }) => decimalPlaces);
  const maxDigits = fewest(({ maxDigits }) => maxDigits);
  const places = Math.min(
    maxPlaces,
    style === 'readable' ? 2 : 8,
    maxPlaces < Infinity ? maxDigits : maxDigits >>> 1 || 2,
  );
  const wholeDigits = Math.max(0, maxDigits - (maxPlaces < Infinity ? maxPlaces : places));
  const limits = wholeDigits < Infinity ? [...layers, { gt: `-1e${wholeDigits}`, lt: `1e${wholeDigits}` }] : layers;
  const step = commonStep(layers) && commonStep(layers, maxPlaces < Infinity ? `1e-${maxPlaces}` : undefined);
  const steps = step ? [step] : [`1e-${places}`, ...(maxPlaces < Infinity ? [`1e-${maxPlaces}`] : FRACTIONS)];
  return multiplesWithin(limits, steps, style === 'readable' ? [0, 1000] : ['-1e20', '1e20']).map((value) =>
    value.toFixed(Math.max(value.decimalPlaces(), places)),
  );
}
