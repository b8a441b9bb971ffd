// Text in the formats of JSON Schema, `modelith/formats` and `modelith/keywords`.
import * as fc from 'fast-check';
import { dates, datetimes, durations, times } from './moments';
import { email, hostname, noun, slug, url } from './words';

export const ipv4 = fc.integer({ min: 1, max: 254 }).map((host) => `192.0.2.${host}`);
export const ipv6 = fc.integer({ min: 1, max: 0xffff }).map((host) => `2001:db8::${host.toString(16)}`);

const base64 = slug.map(btoa);
const json = slug.map((id) => JSON.stringify({ id }));
const datetime = datetimes([], 'readable');

/**
 * A pattern may be wider than its format, because invalid candidates are discarded. That is how check digits are
 * found, and how the alternative is chosen that suits a format's options.
 */
const FORMATS: Readonly<Record<string, RegExp | fc.Arbitrary<string>>> = {
  alpha: noun,
  alphanumeric: /[a-z]{5}\d{3}/,
  ascii: slug,
  base32: /[A-Z2-7]{16}/,
  base58: /[a-km-z1-9]{16}/,
  base64: fc.oneof(base64, fc.stringMatching(/^[A-Za-z\d]{16}$/)),
  'base64-json': json.map(btoa),
  bic: /[A-Z]{4}(DE|FR|GB)[A-Z]{2}/,
  bitcoinAddress: /1[a-km-z1-9]{30}/,
  booleanString: /true|false/,
  byte: base64,
  byteLength: fc.integer({ min: 0, max: 16 }).map((size) => 'a'.repeat(Math.round(1.6 ** size))),
  countryCode: /DE|FR|JP|US|DEU|FRA|JPN|USA|276|250|392|840/,
  creditCard: /4\d{15}/,
  currencyAmount: /[$€£]?[1-9]\d{0,2}([.,]\d\d)?/,
  currencyCode: /EUR|USD|GBP|JPY|CHF/,
  dataUri: base64.map((data) => `data:text/plain;base64,${data}`),
  date: dates([], 'readable'),
  'date-time': datetime,
  decimalString: /[1-9]\d{0,2}[.,]\d{1,4}/,
  duration: durations([], 'readable'),
  ean: /\d{13}/,
  email: fc.oneof(
    { arbitrary: email, weight: 20 },
    { arbitrary: email.map((address) => `Ada <${address}>`), weight: 1 },
  ),
  ethereumAddress: /0x[\da-f]{40}/,
  firebasePushId: /-[A-Za-z\d]{19}/,
  fqdn: hostname,
  fullWidth: /[ａ-ｚ]{6}/,
  halfWidth: noun,
  hash: /[\da-f]{8}|[\da-f]{32}|[\da-f]{40}|[\da-f]{48}|[\da-f]{64}|[\da-f]{96}|[\da-f]{128}/,
  hexadecimal: /[\da-f]{8}/,
  hexColor: /#[\da-f]{6}/,
  hostname,
  hsl: /hsl\([12]\d\d,[1-9]\d%,[1-9]\d%\)/,
  iban: fc
    .stringMatching(/^(DE\d{18}|AT\d{16}|CH\d{17}|ES\d{20}|FR\d{23}|GB[A-Z]{4}\d{14}|NL[A-Z]{4}\d{10})$/)
    .map(toIban),
  identityCard: /\d{8}[A-Z]|\d{9}|\d{11}|\d{13}/,
  ip: fc.oneof(ipv4, ipv6),
  ipv4,
  ipv6,
  ipvanyaddress: fc.oneof(ipv4, ipv6),
  ipvanynetwork: fc.nat(255).map((subnet) => `10.${subnet}.0.0/16`),
  iri: url,
  'iri-reference': url,
  isbn: /978\d{10}|\d{10}/,
  isin: /US\d{10}/,
  'iso-time': times([], 'readable'),
  iso8601: datetime,
  isrc: /US[A-Z]{3}\d{7}/,
  issn: /\d{4}-\d{4}/,
  json,
  'json-pointer': noun.map((key) => `/${key}`),
  jsonString: json,
  jwt: /eyJ[A-Za-z\d]{17}\.eyJ[A-Za-z\d]{29}\.[A-Za-z\d]{32}/,
  languageCode: /de|en|es|fr|ja|pt/,
  latitude: /-?[1-8]\d\.\d{4}/,
  latLong: /-?[1-8]\d\.\d{4},-?1[0-7]\d\.\d{4}/,
  locale: /de-CH|en-GB|en-US|fr-FR|ja-JP|pt-BR/,
  longitude: /-?1[0-7]\d\.\d{4}/,
  lowercase: noun,
  macAddress: /02(:[\da-f]{2}){5}|02(:[\da-f]{2}){7}|02[\da-f]{10}/,
  magnetUri: /magnet:\?xt=urn:btih:[\da-f]{40}/,
  militaryTime: /[01]\d:[0-5]\d/,
  mimeType: /application\/(json|pdf)|image\/(png|jpeg)|text\/csv/,
  mongoId: /[\da-f]{24}/,
  multibyte: /café|naïve|Zürich|東京/,
  numberString: /[1-9]\d{0,5}/,
  octal: /[1-7][0-7]{2}/,
  passportNumber: /[A-Z]{0,2}\d{6,9}|C[FGH]\d{7}|\d\d[A-Z]{2}\d{5}/,
  phoneNumber: /\+(120255501\d\d|4477009\d{5}|491512\d{7}|33612\d{6}|34612\d{6}|9198\d{8}|86138\d{8}|55119\d{8})/,
  port: /[1-9]\d{3}/,
  postalCode: /[1-9]\d{3,5}|\d{3}-\d{4}|\d{5}-\d{3}|\d\d-\d{3}|[1-9]\d{3} [A-R]{2}|SW\d \d[A-B]{2}|K\dA \dB\d/,
  regex: noun.map((word) => `^${word}+$`),
  'relative-json-pointer': noun.map((key) => `0/${key}`),
  rfc3339: datetime,
  rgbColor: /rgb\(1\d\d,1\d\d,1\d\d\)/,
  semver: /\d\.[1-9]?\d\.\d/,
  strongPassword: /([A-Z][a-z]{2}\d[!#%]){3,8}/,
  surrogatePair: noun.map((word) => `${word} 🙂`),
  taxId: /[1-9]\d-\d{7}|\d{9,11}/,
  time: times([], 'readable').map((time) => `${time}Z`),
  timeZone: /UTC|Europe\/(Berlin|Paris)|America\/(Lima|Toronto)|Asia\/(Seoul|Tokyo)/,
  uppercase: noun.map((word) => word.toUpperCase()),
  uri: url,
  'uri-reference': url,
  'uri-template': url.map((base) => `${base}{/id}`),
  url,
  uuid: fc.uuid({ version: [1, 3, 4, 5, 6, 7, 8] }),
  variableWidth: /[ａ-ｚ]{3}[a-z]{3}/,
};

/** Inserts the two check digits of ISO 13616 between a country code and an account number. */
function toIban(text: string): string {
  const [country, account] = [text.slice(0, 2), text.slice(2)];
  const digits = `${account}${country}00`.replace(/[A-Z]/g, (letter) => String(parseInt(letter, 36)));
  return `${country}${String(98n - (BigInt(digits) % 97n)).padStart(2, '0')}${account}`;
}

/** Text in a format, or `undefined` if the format is not known. */
export function textInFormat(name: unknown): fc.Arbitrary<string> | undefined {
  const format = typeof name === 'string' && Object.hasOwn(FORMATS, name) ? FORMATS[name] : undefined;
  return format instanceof RegExp ? fc.stringMatching(new RegExp(`^(?:${format.source})$`)) : format;
}
