import { isBytes, isRegExp } from '../base/objects';
import { decodeUtf8 } from '../formats/decode';
import { statelessPattern } from '../formats/pattern';
import { booleanRule } from '../options/rules';
import type { Builder } from '../schema/builder';
import type { StringSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import type { Serializer } from '../serialization/serializer';
import { type Invalid, INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import { lengthRules, strictRules } from './constraints';
import type { Kind } from './kind';

function codePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; index += text.codePointAt(index)! > 0xffff ? 2 : 1) count++;
  return count;
}

function convert(input: unknown, strict: boolean, fromNumbers: boolean, state: ValidationState): string | Invalid {
  const isNumber = typeof input === 'number' || typeof input === 'bigint';
  if (isNumber && fromNumbers && state.mayCoerce(strict)) return String(input);
  if (isBytes(input) && state.mayCoerce(strict)) return decodeUtf8(input) ?? state.fail('string_unicode', input);
  return state.fail('string_type', input);
}

export const stringSerializer = (_: unknown, builder: Builder<Serializer>): Serializer =>
  scalarSerializer('a string', (value) => typeof value === 'string', builder, { form: 'scalar', type: 'string' });

/** Validates strings: trims, checks the length and the pattern, then changes the case. */
export const stringKind: Kind<StringSchema> = {
  constraints: {
    ...strictRules,
    ...lengthRules,
    pattern: [
      (value) => (typeof value === 'string' || isRegExp(value)) && isRegExp(statelessPattern(value)),
      'a RegExp or a string',
    ],
    stripWhitespace: booleanRule,
    toLower: booleanRule,
    toUpper: booleanRule,
    coerceNumbersToStr: booleanRule,
  },
  scalarInput: 'string',
  ignoresRounding: ({ coerceNumbersToStr }) => coerceNumbersToStr !== true,
  validator(schema, builder) {
    const { config } = builder;
    const {
      minLength = config.strMinLength ?? 0,
      maxLength = config.strMaxLength ?? Infinity,
      stripWhitespace = config.strStripWhitespace ?? false,
      toLower = config.strToLower ?? false,
      toUpper = config.strToUpper ?? false,
      coerceNumbersToStr = config.coerceNumbersToStr ?? false,
    } = schema;
    const strict = builder.isStrict(schema);
    const patterns = [schema.pattern ?? [], schema.extraPatterns ?? []].flat().map((pattern) => ({
      compiled: statelessPattern(pattern),
      written: typeof pattern === 'string' ? pattern : pattern.source,
    }));
    const transforms = stripWhitespace || toLower || toUpper;
    const isConstrained = transforms || minLength > 0 || maxLength < Infinity || patterns.length > 0;
    // A code point takes one or two UTF-16 units, so most lengths can be checked without counting code points.
    const surelyLongEnough = minLength * 2 - 1;

    return new Validator(
      isConstrained ? 'constrained-str' : 'str',
      (input, state) => {
        let text = typeof input === 'string' ? input : convert(input, strict, coerceNumbersToStr, state);
        if (!isConstrained || text === INVALID) return text;
        if (stripWhitespace) text = text.trim();
        if (text.length < surelyLongEnough && codePoints(text) < minLength)
          return state.fail('string_too_short', input, { min_length: minLength });
        if (text.length > maxLength && codePoints(text) > maxLength)
          return state.fail('string_too_long', input, { max_length: maxLength });
        for (const { compiled, written } of patterns)
          if (!compiled.test(text)) return state.fail('string_pattern_mismatch', input, { pattern: written });
        return toLower ? text.toLowerCase() : toUpper ? text.toUpperCase() : text;
      },
      transforms
        ? undefined
        : {
            form: 'string',
            minUnits: surelyLongEnough,
            maxUnits: maxLength,
            patterns: patterns.map(({ compiled }) => compiled),
          },
    );
  },
  serializer: stringSerializer,
};
