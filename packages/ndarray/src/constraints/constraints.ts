import type { TypeLike } from 'modelith';
import { arrayError, invalidOption } from '../base/errors';
import { isList } from '../base/inspect';
import { ALL_DTYPES, type Dtype, type DtypeName, expandDtype } from '../elements/dtypes';
import { checkShape, parseShape, type ShapeExpression, type ShapePattern } from './shape';

/** The `dtype` option: a dtype, a group such as `'int'`, a model class or other type, or a list of alternatives. */
export type DtypeExpression = DtypeName | readonly DtypeName[] | TypeLike | readonly TypeLike[];

/** The parsed `shape` and `dtype` options of a field. */
export interface Constraints {
  readonly shape: ShapePattern;
  /** The accepted dtypes, with groups expanded, in order of preference. */
  readonly dtypes: readonly Dtype[];
  /** The dtype and group names as declared, or `undefined` if the field accepts any dtype. */
  readonly names: readonly DtypeName[] | undefined;
  /** For an array of objects, the types that an element may have. Otherwise empty. */
  readonly elements: readonly TypeLike[];
  /** The accepted dtypes as text for error messages, such as `int or float32`. */
  readonly expected: string;
}

const isType = (value: unknown): value is TypeLike =>
  typeof value === 'function' || (typeof value === 'object' && value !== null && 'checkAsync' in value);

/** Parses the `shape` and `dtype` options of a field. Invalid options throw a usage error. */
export function parseConstraints(
  shapeExpression: ShapeExpression | undefined,
  dtype: DtypeExpression | undefined,
): Constraints {
  const shape = parseShape(shapeExpression);
  if (dtype === undefined) return { shape, dtypes: ALL_DTYPES, names: undefined, elements: [], expected: 'any' };
  const alternatives: readonly unknown[] = isList(dtype) ? dtype : [dtype];
  if (alternatives.length === 0) throw invalidOption('A list of dtypes needs at least one.');
  if (alternatives.every(isType)) {
    const expected = alternatives
      .map((type) => (typeof type === 'function' ? type.name : type.toString()))
      .join(' or ');
    return { shape, dtypes: ['object'], names: ['object'], elements: alternatives, expected };
  }
  if (alternatives.some(isType))
    throw invalidOption('A list of dtypes cannot mix names and types. Use t.union() of two arrays.');
  const dtypes = [...new Set(alternatives.flatMap(expandDtype))];
  return { shape, dtypes, names: alternatives as DtypeName[], elements: [], expected: alternatives.join(' or ') };
}

export function checkDtype({ dtypes, expected }: Constraints, actual: Dtype): void {
  if (!dtypes.includes(actual)) throw arrayError('array_dtype', { expected, actual });
}

/** Checks an array's dtype and then its shape. No elements are read. */
export function checkArray(
  constraints: Constraints,
  { dtype, shape }: { dtype: Dtype; shape: readonly number[] },
): void {
  checkDtype(constraints, dtype);
  checkShape(constraints.shape, shape);
}
