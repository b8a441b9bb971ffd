import { Decimal } from 'decimal.js';
import { type CoreSchema, KnownError, t, type Type, type ValidationInfo } from 'modelith';
import type { CoreConfig } from 'modelith/core';
import { checkDecimalOptions, createConverter, type DecimalOptions } from './constraints';
import { jsonSchemaOf, numberSchemaOf } from './json-schema';
import { parseNumeral } from './numeral';
import { isDecimal } from './value';

/** Returns the text of a decimal input. Throws if the current mode does not accept the input's type. */
function textOf(input: unknown, strict: boolean, info: ValidationInfo): string {
  if (isDecimal(input)) return input.toJSON();
  if (strict && info.mode === 'object') throw new KnownError('is_instance_of', { class: 'Decimal' });
  // Only a string from JSON or text input is an exact match. In a union, a number should go to a numeric member.
  if (typeof input !== 'string' || info.mode === 'object') info.markCoerced();
  if (typeof input === 'string' || typeof input === 'bigint') return String(input);
  const text = typeof input === 'number' ? info.numberText(input) : undefined;
  if (text === undefined) throw new KnownError('decimal_type');
  return text;
}

function validatingSchema(
  given: DecimalOptions,
  config: CoreConfig,
  earlier: readonly DecimalOptions[] = [],
): CoreSchema {
  const countsDigits = (given.maxDigits ?? given.decimalPlaces) !== undefined;
  const options = { ...given, allowInfNan: given.allowInfNan ?? (!countsDigits && config.allowInfNan) };
  const strict = options.strict ?? config.strict ?? false;
  const convert = createConverter(options);
  // A field's options replace those of the same name in `given`, but the type's own limits still apply.
  const earlierChecks = earlier.map((limits) => createConverter({ ...limits, allowInfNan: options.allowInfNan }));
  return {
    type: 'function-plain',
    name: 'decimal',
    readsNumberText: true,
    function(input: unknown, info) {
      const parsed = parseNumeral(textOf(input, info.strict ?? strict, info));
      if (parsed === undefined) throw new KnownError('decimal_parsing');
      for (const check of earlierChecks) check(parsed);
      const value = convert(parsed);
      // An instance of our decimal.js is returned as it is, which keeps the precision of a `Decimal.clone()` class.
      // An instance from another installed copy of the library is converted.
      return input instanceof Decimal ? input : value;
    },
    inputSchema: numberSchemaOf([...earlier, options]),
    constraints: [...earlier, options],
    constrain(more) {
      const merged = { ...given, ...more };
      if (given.strict === true) merged.strict = true;
      if (given.allowInfNan === false) merged.allowInfNan = false;
      return validatingSchema(merged, config, [...earlier, given]);
    },
  };
}

/** These are not part of `validatingSchema`: `constrain` rebuilds that, which would overwrite a user's overrides. */
const serializationAndMetadata: Pick<CoreSchema, 'serialization' | 'metadata'> = {
  serialization: { whenUsed: 'json', accepts: isDecimal, function: (value: Decimal) => value.toJSON() },
  metadata: { jsonSchema: jsonSchemaOf },
};

/**
 * A `Decimal` of decimal.js, from a string or a number. No digit is lost, and `"10.50"` dumps as `"10.50"`.
 * @example decimal({ ge: 0, maxDigits: 12, decimalPlaces: 2 })
 */
export function decimal(options: DecimalOptions = {}): Type<Decimal> {
  checkDecimalOptions(options);
  const snapshot = { ...options };
  return t.custom<Decimal>(({ config }) => ({ ...validatingSchema(snapshot, config), ...serializationAndMetadata }), {
    name: 'decimal',
    key: snapshot,
  });
}
