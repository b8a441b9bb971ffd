import { type Infer, KnownError, t, type Type, type TypeLike } from 'modelith';
import { CONVERTED } from './instances';
import type { Untyped } from './schemas';

/**
 * Accepts `null` and a missing key, as `@IsOptional()` does. Unlike `t.nullish`, it does not add them to the
 * TypeScript type, so it fits a property that was declared without `| null`.
 * @example \@Field(allowNullish(t.string())) nickname?: string;
 */
export const allowNullish = <Inner extends TypeLike>(type: Inner): Type<Infer<Inner>> =>
  t.nullish(type) as Type<Infer<Inner>>;

/**
 * Turns off the compiler's check that a type matches its property. Use it where the property is declared narrower
 * than what is validated.
 * @example \@Field(asDeclared(t.string())) sortBy!: keyof User;
 */
export const asDeclared = (type: TypeLike): Type<Untyped> => (typeof type === 'function' ? t.model(type) : type);

/** Options of `outputOnly`. */
export interface OutputOnlyOptions {
  /** Reports the key as `extra_forbidden` instead of ignoring it. */
  readonly rejectInput?: boolean;
  /** With `false` and the field option `validateDefault`, validation removes the initializer's value. */
  readonly keepInitializer?: boolean;
}

/**
 * A field that is dumped but never read from input. It keeps the value of its initializer, if it has one.
 * @example \@Field(outputOnly()) createdAt!: Date;
 */
export function outputOnly({ rejectInput = false, keepInitializer = true }: OutputOnlyOptions = {}): Type<Untyped> {
  return t.custom(() => ({
    type: 'optional',
    metadata: { jsonSchemaExtra: { readOnly: true } },
    schema: {
      type: 'function-before',
      // Otherwise a partial model would accept `null` without calling the function.
      decidesAbsence: true,
      schema: { type: 'optional', schema: { type: 'any' } },
      function(value: unknown, { parent, parentInput, fieldName, context }) {
        const isInput = parentInput !== undefined && context !== CONVERTED;
        if (!isInput) return value;
        if (parent === undefined || fieldName === undefined) return undefined;
        if (rejectInput) throw new KnownError('extra_forbidden');
        return keepInitializer ? (Reflect.get(parent, fieldName) as unknown) : undefined;
      },
    },
  }));
}
