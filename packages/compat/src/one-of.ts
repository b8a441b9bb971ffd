import { KnownError, t, type Type } from 'modelith';

/**
 * One of the values of an array, compared with `===`, as in `@IsIn`. Unlike `t.enum`, it accepts an empty array and
 * values of any type, and reads the array when the model is first used.
 */
export function oneOf<Value>(values: readonly Value[]): Type<Value> {
  return t.lazy(() => {
    const [first, ...rest] = values as readonly unknown[];
    if (isLiteral(first) && rest.every(isLiteral)) return t.literal(first, ...rest);
    return t.unknown().after((value) => {
      if (values.some((allowed) => allowed === value)) return value;
      throw new KnownError('literal_error', { expected: values.map(String).join(', ') });
    });
  }) as Type<Value>;
}

const isLiteral = (value: unknown): value is string | number | boolean | null =>
  value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
