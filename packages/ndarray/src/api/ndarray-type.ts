import { type CoreSchema, type Infer, t, type Type, TypeAdapter, type TypeLike } from 'modelith';
import { checkOptions } from 'modelith/core';
import { anyRule, booleanRule } from '#shared';
import type { NDArray } from '../array/ndarray';
import type { ArrayBackend } from '../backend';
import { backendsRule, folderRule } from '../base/option-rules';
import { type DtypeExpression, parseConstraints } from '../constraints/constraints';
import type { ShapeExpression } from '../constraints/shape';
import type { DtypeName } from '../elements/dtypes';
import type { ArrayField } from '../field/open';
import { arraySchema } from '../field/schema';

/** Options of `ndarray`. Omit `shape` or `dtype` to accept any. */
export interface NDArrayOptions<Elements extends DtypeExpression = DtypeExpression> {
  readonly shape?: ShapeExpression;
  readonly dtype?: Elements;
  /** The folder that this field's file references must stay inside. Defaults to the `root` of `configureArrays`. */
  readonly root?: string;
  /** Custom backends for this field, which are tried before all others. */
  readonly backends?: readonly ArrayBackend[];
  /** Accept only an `NDArray`, a typed array, or `{ data, shape }` with a typed array. JSON input is not affected. */
  readonly strict?: boolean;
}

type Member<Elements> = Elements extends readonly (infer Item)[] ? Item : Elements;

/** The `NDArray` type of a field whose `dtype` option is `Elements`. */
export type NDArrayOf<Elements> = [Member<Elements>] extends [DtypeName]
  ? NDArray<Member<Elements>>
  : [Member<Elements>] extends [TypeLike]
    ? NDArray<'object', Infer<Member<Elements>>>
    : NDArray;

/**
 * Creates a field type for an n-dimensional array with the given shape and dtype.
 * @example \@Field(ndarray({ shape: '* x, * y, 3 rgb', dtype: 'uint8' })) pixels!: NDArray<'uint8'>;
 */
export function ndarray<const Elements extends DtypeExpression = DtypeName>(
  options: NDArrayOptions<Elements> = {},
): Type<NDArrayOf<Elements>> {
  checkOptions('ndarray()', options, {
    shape: anyRule,
    dtype: anyRule,
    root: folderRule,
    backends: backendsRule,
    strict: booleanRule,
  });
  const { shape, dtype, root, backends = [], strict } = options;
  const field: ArrayField = { ...parseConstraints(shape, dtype), root, backends: [...backends] };
  return t.custom((handler) => {
    const choices = field.elements.map((type) => handler(type));
    const element: CoreSchema | undefined = choices.length > 1 ? { type: 'union', choices } : choices[0];
    return arraySchema(field, strict, handler.config.strict ?? false, element);
  });
}

/**
 * Validates one input as an array field would. Throws a `ValidationError` if it is invalid.
 * @example asArray([[1, 2], [3, 4]], { dtype: 'uint8' }).get(1, 0); // 3
 */
export function asArray<const Elements extends DtypeExpression = DtypeName>(
  input: unknown,
  options?: NDArrayOptions<Elements>,
): NDArrayOf<Elements> {
  return new TypeAdapter(ndarray(options)).validate(input);
}
