import validator, {
  type IdentityCardLocale,
  type IsCurrencyOptions,
  type IsISO8601Options,
  type MobilePhoneLocale,
  type PostalCodeLocale,
} from 'validator';
import { defineFormat } from './define';

/** Options of `phoneNumber`. Use either `locale` and `strictMode`, or `parse` and `region`. */
export interface PhoneNumberOptions {
  /** The locales whose mobile numbers are accepted. The default is all that validator.js knows. */
  readonly locale?: 'any' | MobilePhoneLocale | MobilePhoneLocale[];
  /** Requires a leading `+` and the country code. */
  readonly strictMode?: boolean;
  /** A parser of libphonenumber-js, such as `parsePhoneNumberWithError`. It replaces validator.js, and knows landlines. */
  parse?(
    this: void,
    text: string,
    // Only a string is passed, but the library's parsers also take an object here and would not fit without it.
    region?: string | object,
  ): { readonly country?: string; isValid(): boolean } | undefined;
  /** The country that the number must belong to. Without it, `parse` needs the international form. */
  readonly region?: string;
}

function isPhoneNumber(text: string, { locale, strictMode, parse, region }: PhoneNumberOptions): boolean {
  if (parse === undefined) {
    if (region !== undefined) throw new Error('"region" needs "parse"');
    return validator.isMobilePhone(text, locale, { strictMode });
  }
  if ((locale ?? strictMode) !== undefined) throw new Error('"parse" cannot be combined with "locale" or "strictMode"');
  try {
    const number = text === text.trim() ? parse(text, region) : undefined;
    return number !== undefined && number.isValid() && (region === undefined || number.country === region);
  } catch {
    return false;
  }
}

function isCountryCode(text: string, { form = 'alpha-2' }: { readonly form?: string }): boolean {
  if (form === 'alpha-2') return validator.isISO31661Alpha2(text);
  if (form === 'alpha-3') return validator.isISO31661Alpha3(text);
  if (form === 'numeric') return validator.isISO31661Numeric(text);
  throw new Error(`"form" must be 'alpha-2', 'alpha-3' or 'numeric'`);
}

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}

/** A mobile phone number or, with the `parse` option, any phone number. */
export const phoneNumber = /* @__PURE__ */ defineFormat<PhoneNumberOptions>('phoneNumber', isPhoneNumber, {
  options: 'locale strictMode parse region',
});

/** An ISO 3166-1 country code, by default of two letters. */
export const countryCode = /* @__PURE__ */ defineFormat<{ readonly form?: 'alpha-2' | 'alpha-3' | 'numeric' }>(
  'countryCode',
  isCountryCode,
  { options: 'form', since: ({ form }) => form === 'numeric' && '13.15.0' },
);

/** An ISO 4217 currency code, such as `EUR`. */
export const currencyCode = /* @__PURE__ */ defineFormat('currencyCode', (text) => validator.isISO4217(text));

/** An ISO 639-1 language code, such as `de`. */
export const languageCode = /* @__PURE__ */ defineFormat('languageCode', (text) => validator.isISO6391(text));

/** A language tag, such as `de-CH`. */
export const locale = /* @__PURE__ */ defineFormat('locale', (text) => validator.isLocale(text));

/** An amount of money, such as `$1,200.50`. It takes the options of validator.js's `isCurrency`. */
export const currencyAmount = /* @__PURE__ */ defineFormat<IsCurrencyOptions>(
  'currencyAmount',
  (text, options) => validator.isCurrency(text, options),
  {
    options:
      'symbol require_symbol allow_space_after_symbol symbol_after_digits allow_negatives parens_for_negatives negative_sign_before_digits negative_sign_after_digits allow_negative_sign_placeholder thousands_separator decimal_separator allow_decimal require_decimal digits_after_decimal allow_space_after_digits',
  },
);

/** A postal code of one country or, by default, of any. */
export const postalCode = /* @__PURE__ */ defineFormat<{ readonly locale?: 'any' | PostalCodeLocale }>(
  'postalCode',
  (text, { locale = 'any' }) => validator.isPostalCode(text, locale),
  { options: 'locale' },
);

/** The number of an identity card of one country or, by default, of any. */
export const identityCard = /* @__PURE__ */ defineFormat<{ readonly locale?: 'any' | IdentityCardLocale }>(
  'identityCard',
  (text, { locale = 'any' }) => validator.isIdentityCard(text, locale),
  { options: 'locale' },
);

/** A passport number of the given country. */
export const passportNumber = /* @__PURE__ */ defineFormat<{ readonly countryCode: string }>(
  'passportNumber',
  (text, { countryCode }) => validator.isPassportNumber(text, countryCode),
  { options: 'countryCode' },
);

/** A tax identification number. The default locale is `en-US`. */
export const taxId = /* @__PURE__ */ defineFormat<{ readonly locale?: string }>(
  'taxId',
  (text, { locale = 'en-US' }) => validator.isTaxID(text, locale),
  { options: 'locale' },
);

/** A latitude and a longitude, separated by a comma. */
export const latLong = /* @__PURE__ */ defineFormat('latLong', (text) => validator.isLatLong(text));

/** A latitude from -90 to 90, as text. */
export const latitude = /* @__PURE__ */ defineFormat('latitude', (text) => validator.isLatLong(`${text},0`));

/** A longitude from -180 to 180, as text. */
export const longitude = /* @__PURE__ */ defineFormat('longitude', (text) => validator.isLatLong(`0,${text}`));

/** A time zone that the runtime knows, such as `Europe/Paris`. */
export const timeZone = /* @__PURE__ */ defineFormat('timeZone', isTimeZone);

/** An ISO 8601 date, with or without a time. `strict` also rejects days that do not exist. */
export const iso8601 = /* @__PURE__ */ defineFormat<IsISO8601Options>(
  'iso8601',
  (text, options) => validator.isISO8601(text, options),
  { options: 'strict strictSeparator' },
);

/** An RFC 3339 date and time with an offset. */
export const rfc3339 = /* @__PURE__ */ defineFormat('rfc3339', (text) => validator.isRFC3339(text), {
  keyword: () => 'date-time',
});

/** A time of day as `HH:MM` or `HHMM`. */
export const militaryTime = /* @__PURE__ */ defineFormat('militaryTime', (text) =>
  /^(?:[01]\d|2[0-3]):?[0-5]\d$/.test(text),
);
