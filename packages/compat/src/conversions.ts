import {
  type Class,
  type Infer,
  type SerializationInfo,
  t,
  type Type,
  type TypeLike,
  type ValidationInfo,
} from 'modelith';
import { isRecord } from '#shared';
import { beforeValidationBy, CONVERTED, CONVERTING, toInput } from './instances';
import { acceptsAnything, nestedModelOf, type Untyped } from './schemas';

/** A function for `.before()`. */
export type Conversion = (input: unknown, info: ValidationInfo) => unknown;

/** Converts a value, or each item of an array, and leaves `null` as it is. */
function conversion(convertOne: (value: unknown) => unknown): Conversion {
  const convertAll = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(convertAll) : value === null || value === undefined ? value : convertOne(value);
  return (input, { context }) => (context === CONVERTED ? input : convertAll(input));
}

// An object from a query string has no prototype, and converting it to a primitive would throw.
const convertible = (value: unknown): unknown => (isRecord(value) && typeof value.toString !== 'function' ? {} : value);

/** Converts with `Number()`, as `@Type(() => Number)` does: `''` becomes 0, and `true` becomes 1. */
export const toNumber: Conversion = /* @__PURE__ */ conversion((value) => Number(convertible(value)));

/** Converts with `String()`, as `@Type(() => String)` does. */
export const toText: Conversion = /* @__PURE__ */ conversion((value) => String(convertible(value)));

/** Converts with `Boolean()`, as `@Type(() => Boolean)` does. The string `'false'` becomes `true`. */
export const toBoolean: Conversion = /* @__PURE__ */ conversion(Boolean);

/** Converts with `new Date()`, as `@Type(() => Date)` does. */
export const toDate: Conversion = /* @__PURE__ */ conversion((value) => new Date(convertible(value) as string));

/** The argument of a function that was written for class-transformer's `@Transform`. */
export interface TransformParams {
  value: Untyped;
  key: string;
  /** The unvalidated input of the enclosing model. */
  obj: Untyped;
  /** The number of class-transformer's `TransformationType`: 0 for input, and 1 for output. */
  type: Untyped;
  options: Untyped;
}

/** Options of `transformed`. */
export interface TransformedOptions {
  /** Also runs the function when the key is missing, as `@Transform` does on a property with `@Expose()`. */
  readonly always?: boolean;
  /** A conversion that runs first, as `@Type` does. Unlike `.before()`, it lets a missing key or `null` reach the function. */
  readonly convert?: Conversion;
}

/**
 * Runs a `@Transform` function on the input, and validates its result. Unlike with `.before()`, a result of `undefined`
 * is treated as a missing value, and a model instance in the result is validated.
 * @example transformed(t.string(), ({ value }) => value?.trim())
 */
export function transformed<Inner extends TypeLike>(
  type: Inner,
  transform: (params: TransformParams) => unknown,
  { always = false, convert }: TransformedOptions = {},
): Type<Infer<Inner>> {
  const run = (input: unknown, info: ValidationInfo, isValidated: boolean, model: Class | undefined): unknown => {
    const { context, fieldName = '', parentInput } = info;
    if (context === CONVERTED || (input === undefined && !always)) return input;
    const value = convert === undefined ? input : convert(input, info);
    const result = beforeValidationBy(model, () =>
      transform({ value, key: fieldName, obj: parentInput, type: 0, options: {} }),
    );
    return isValidated ? toInput(result) : result;
  };
  return t.custom((handler) => {
    const inner = handler(type);
    const isValidated = !acceptsAnything(inner);
    // The nested model may still be under construction, so it is looked up on first use.
    let nested: { readonly model: Class | undefined } | undefined;
    const before: Conversion = (input, info) => {
      nested ??= { model: nestedModelOf(inner) };
      return run(input, info, isValidated, info.context === CONVERTING ? undefined : nested.model);
    };
    const schema = { type: 'function-before', function: before, schema: inner, decidesAbsence: true } as const;
    if (always) return { type: 'optional', schema, validatesAbsent: true };
    return inner.type === 'optional' ? { type: 'optional', schema, validatesAbsent: inner.validatesAbsent } : schema;
  });
}

/**
 * Adapts a `@Transform` function for `.serialize()`. Its `obj` is not available.
 * @example t.string().serialize(transformOutput(({ value }) => value.toUpperCase()))
 */
export const transformOutput =
  (transform: (params: TransformParams) => unknown) =>
  (value: unknown, { fieldName = '' }: SerializationInfo): unknown =>
    transform({ value, key: fieldName, obj: undefined, type: 1, options: {} });
