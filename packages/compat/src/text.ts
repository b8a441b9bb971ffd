import { KnownError, t, type Type, TypeAdapter } from 'modelith';

/** Options of `text`. */
export interface TextOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp | string;
}

/** A variation selector that follows a character, and chooses between its text form and its emoji form. */
const SELECTOR = /(?<=[^\uFE0E\uFE0F])[\uFE0E\uFE0F]/g;

/**
 * A string whose length is counted as `@Length()` counts it: an emoji with a variation selector, such as a red heart, is
 * one character. `t.string()` counts two code points, as JSON Schema and most databases do.
 * @example \@Field(text({ maxLength: 280 })) message!: string;
 */
export function text(options: TextOptions): Type<string> {
  const { minLength = 0, maxLength = Infinity, pattern } = options;
  const withoutLimits = new TypeAdapter(t.string({ pattern }));
  return t.string(options).wrap((input, validate) => {
    if (typeof input !== 'string' || input.search(SELECTOR) === -1) return validate(input);
    const { length } = [...input.replace(SELECTOR, '')];
    if (length < minLength) throw new KnownError('string_too_short', { min_length: minLength });
    if (length > maxLength) throw new KnownError('string_too_long', { max_length: maxLength });
    return withoutLimits.validate(input);
  });
}
