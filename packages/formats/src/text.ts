import validator, {
  type AlphaLocale,
  type AlphanumericLocale,
  type IsBase64Options,
  type IsDecimalOptions,
  type IsNumericOptions,
  type StrongPasswordOptions,
} from 'validator';
import { defineFormat } from './define';

/** Letters only. The default locale is `en-US`. */
export const alpha = /* @__PURE__ */ defineFormat<{ readonly locale?: AlphaLocale }>(
  'alpha',
  (text, { locale }) => validator.isAlpha(text, locale),
  { options: 'locale' },
);

/** Letters and digits only. The default locale is `en-US`. */
export const alphanumeric = /* @__PURE__ */ defineFormat<{ readonly locale?: AlphanumericLocale }>(
  'alphanumeric',
  (text, { locale }) => validator.isAlphanumeric(text, locale),
  { options: 'locale' },
);

/** ASCII characters only. */
export const ascii = /* @__PURE__ */ defineFormat('ascii', (text) => validator.isAscii(text));

/** Text with no upper-case letter. */
export const lowercase = /* @__PURE__ */ defineFormat('lowercase', (text) => validator.isLowercase(text));

/** Text with no lower-case letter. */
export const uppercase = /* @__PURE__ */ defineFormat('uppercase', (text) => validator.isUppercase(text));

/** Text with at least one character outside ASCII. */
export const multibyte = /* @__PURE__ */ defineFormat('multibyte', (text) => validator.isMultibyte(text));

/** Text with at least one character beyond U+FFFF. */
export const surrogatePair = /* @__PURE__ */ defineFormat('surrogatePair', (text) => validator.isSurrogatePair(text));

/** Text with at least one full-width character. */
export const fullWidth = /* @__PURE__ */ defineFormat('fullWidth', (text) => validator.isFullWidth(text));

/** Text with at least one half-width character. */
export const halfWidth = /* @__PURE__ */ defineFormat('halfWidth', (text) => validator.isHalfWidth(text));

/** Text with both full-width and half-width characters. */
export const variableWidth = /* @__PURE__ */ defineFormat('variableWidth', (text) => validator.isVariableWidth(text));

/** Text whose length in UTF-8 bytes is within the bounds. */
export const byteLength = /* @__PURE__ */ defineFormat<{ readonly min?: number; readonly max?: number }>(
  'byteLength',
  (text, options) => validator.isByteLength(text, options),
  { options: 'min max' },
);

/** A password with enough characters of each class, as defined by validator.js's `isStrongPassword`. */
export const strongPassword = /* @__PURE__ */ defineFormat<Omit<StrongPasswordOptions, 'returnScore'>>(
  'strongPassword',
  (text, options) => validator.isStrongPassword(text, options),
  { options: 'minLength minLowercase minUppercase minNumbers minSymbols' },
);

/** Base32 text. */
export const base32 = /* @__PURE__ */ defineFormat('base32', (text) => validator.isBase32(text));

/** Base58 text. */
export const base58 = /* @__PURE__ */ defineFormat('base58', (text) => validator.isBase58(text));

/** Base64 text. `urlSafe` selects the alphabet for URLs. */
export const base64 = /* @__PURE__ */ defineFormat<IsBase64Options>(
  'base64',
  (text, options) => validator.isBase64(text, options),
  { options: 'urlSafe padding', since: (options) => 'padding' in options && '13.15.15' },
);

/** A hexadecimal number, as text. */
export const hexadecimal = /* @__PURE__ */ defineFormat('hexadecimal', (text) => validator.isHexadecimal(text));

/** An octal number, as text. */
export const octal = /* @__PURE__ */ defineFormat('octal', (text) => validator.isOctal(text));

/** A number, as text. `no_symbols` allows digits only. */
export const numberString = /* @__PURE__ */ defineFormat<IsNumericOptions>(
  'numberString',
  (text, options) => validator.isNumeric(text, options),
  { options: 'no_symbols locale' },
);

/** A decimal number, as text. It takes the options of validator.js's `isDecimal`. */
export const decimalString = /* @__PURE__ */ defineFormat<IsDecimalOptions>(
  'decimalString',
  (text, options) => validator.isDecimal(text, options),
  { options: 'force_decimal decimal_digits locale' },
);

/** One of the strings `true`, `false`, `1` and `0`. */
export const booleanString = /* @__PURE__ */ defineFormat('booleanString', (text) => validator.isBoolean(text));

/** The JSON text of an object or an array. Use `t.json()` to also parse it. */
export const jsonString = /* @__PURE__ */ defineFormat('jsonString', (text) => validator.isJSON(text));

/** A hexadecimal colour, such as `#0af`. */
export const hexColor = /* @__PURE__ */ defineFormat('hexColor', (text) => validator.isHexColor(text));

/** A CSS `hsl()` or `hsla()` colour. */
export const hsl = /* @__PURE__ */ defineFormat('hsl', (text) => validator.isHSL(text));

/** A CSS `rgb()` or `rgba()` colour. */
export const rgbColor = /* @__PURE__ */ defineFormat<{ readonly includePercentValues?: boolean }>(
  'rgbColor',
  // Older versions of validator.js take only the flag itself, and would read an object as `true`.
  (text, { includePercentValues = true }) => validator.isRgbColor(text, includePercentValues),
  { options: 'includePercentValues' },
);
