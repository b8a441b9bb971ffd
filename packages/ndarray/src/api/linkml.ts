// Converts the `array` expression of a LinkML slot (https://linkml.io) to an array field type.

import { t, type Type } from 'modelith';
import { MAX_RANK } from '../array/layout';
import { invalidOption } from '../base/errors';
import { formatValue, isList, isRecord, isSize } from '../base/inspect';
import type { DtypeExpression } from '../constraints/constraints';
import type { DtypeName } from '../elements/dtypes';
import { ndarray, type NDArrayOf, type NDArrayOptions } from './ndarray-type';

/** One of the `dimensions` of a LinkML array. */
export interface LinkMLDimension {
  readonly alias?: string | null;
  readonly exact_cardinality?: number | null;
  readonly minimum_cardinality?: number | null;
  readonly maximum_cardinality?: number | null;
  readonly [other: string]: unknown;
}

/** The `array` of a LinkML slot. */
export interface LinkMLArray {
  readonly exact_number_dimensions?: number | null;
  readonly minimum_number_dimensions?: number | null;
  /** `false` means no limit. */
  readonly maximum_number_dimensions?: number | false | null;
  readonly dimensions?: readonly LinkMLDimension[] | null;
  readonly [other: string]: unknown;
}

/** The dtype for each built-in LinkML range (a slot's value type) whose name is not already a dtype or group. */
const RANGES = {
  integer: 'int',
  double: 'float',
  decimal: 'float',
  boolean: 'bool',
  string: 'str',
  date: 'datetime',
} as const;

type Range = keyof typeof RANGES;
type Resolved<Elements> = Elements extends Range ? (typeof RANGES)[Elements] : Elements;

const invalid = (reason: string): Error => invalidOption(`The LinkML array is invalid: ${reason}.`);

/** Reads the `exact_`, `minimum_` and `maximum_` keys of a quantity as two bounds, each `undefined` if not given. */
function readBounds(owner: unknown, quantity: string): [min: number | undefined, max: number | undefined] {
  if (!isRecord(owner)) throw invalid(`expected an object, but got ${formatValue(owner)}`);
  // Descriptive keys are ignored. An unknown constraint key is an error, since ignoring it would loosen the type.
  const unknownKey = Object.keys(owner).find(
    (key) => /^(exact|minimum|maximum|array)_/.test(key) && key.replace(/^[a-z]+_/, '') !== quantity,
  );
  if (unknownKey !== undefined) throw invalid(`it has no key ${formatValue(unknownKey)} there`);
  const [exact, min, max] = ['exact', 'minimum', 'maximum'].map((bound) => {
    const value = owner[`${bound}_${quantity}`] ?? undefined;
    if (value === false && bound === 'maximum') return Infinity;
    if (value === undefined || isSize(value)) return value;
    throw invalid(`${bound}_${quantity} must be a count, but is ${formatValue(value)}`);
  });
  if (exact !== undefined && ((min ?? exact) !== exact || (max ?? exact) !== exact))
    throw invalid(`exact_${quantity} contradicts its minimum or maximum`);
  if ((min ?? 0) > (max ?? Infinity)) throw invalid(`minimum_${quantity} exceeds maximum_${quantity}`);
  return [exact ?? min, exact ?? max];
}

/** Converts a LinkML dimension to the shape syntax, such as `2-4 x`. */
function dimensionOf(dimension: LinkMLDimension): string {
  const [min = 0, max = Infinity] = readBounds(dimension, 'cardinality');
  const extent = min === max ? String(min) : `${min || '*'}-${max === Infinity ? '*' : max}`.replace('*-*', '*');
  // Labels are only documentation, so an alias can safely be changed to fit the label syntax.
  const label = String(dimension.alias ?? '')
    .replace(/\W/g, '_')
    .replace(/^[^A-Za-z]+/, '');
  return `${extent} ${label.charAt(0).toLowerCase()}${label.slice(1)}`.trim();
}

/** The alternative shapes that the expression allows, one per number of dimensions. `undefined` means any shape. */
function shapesOf(expression: LinkMLArray): (string[] | undefined)[] {
  const [min, max] = readBounds(expression, 'number_dimensions');
  const given = expression.dimensions ?? [];
  if (!isList(given)) throw invalid(`dimensions must be a list, but is ${formatValue(given)}`);
  const listed = given.map(dimensionOf);
  if (min === undefined && max === undefined) return [listed.length === 0 ? undefined : listed];
  if (Math.min(min ?? Infinity, max ?? Infinity) < listed.length)
    throw invalid(`it lists ${listed.length} dimensions, but allows fewer`);
  if (max === undefined && listed.length > 0)
    throw invalid('beside dimensions, minimum_number_dimensions needs maximum_number_dimensions, which may be false');
  const minRank = min ?? Math.min(Math.max(listed.length, 1), max ?? 1);
  const isOpen = max === undefined || max === Infinity;
  if ((isOpen ? minRank : max) > MAX_RANK) throw invalid(`an array has at most ${MAX_RANK} dimensions`);
  const padded = (rank: number): string[] => Array.from({ length: rank }, (_, axis) => listed[axis] ?? '*');
  // '*, ...' also matches zero dimensions, so write '*-*, ...' to require at least one.
  if (isOpen)
    return [
      minRank === 0
        ? undefined
        : [...padded(minRank).map((size) => (minRank === 1 && size === '*' ? '*-*' : size)), '...'],
    ];
  return Array.from({ length: max - minRank + 1 }, (_, extra) => padded(minRank + extra));
}

/**
 * Creates a field type from a LinkML slot's `array` expression and its `range` or a dtype.
 * @example fromLinkML({ dimensions: [{ alias: 'x' }, { alias: 'rgb', exact_cardinality: 3 }] }, 'integer')
 */
export function fromLinkML<const Elements extends DtypeExpression | Range = DtypeName>(
  expression: LinkMLArray,
  dtype?: Elements,
  options?: Omit<NDArrayOptions, 'shape' | 'dtype'>,
): Type<NDArrayOf<Resolved<Elements>>> {
  const elements = typeof dtype === 'string' && Object.hasOwn(RANGES, dtype) ? RANGES[dtype as Range] : dtype;
  const types = shapesOf(expression).map((shape) => ndarray({ ...options, shape, dtype: elements as DtypeExpression }));
  // The compiler cannot infer the dtype that the lookup in RANGES produces.
  return (types.length === 1 ? types[0] : t.union(types)) as Type<NDArrayOf<Resolved<Elements>>>;
}
