import validator, { type HashAlgorithm, type IsISSNOptions, type UUIDVersion } from 'validator';
import { defineFormat } from './define';

const ALGORITHMS = /^(?:md[45]|sha(?:1|256|384|512)|ripemd(?:128|160)|tiger(?:128|160|192)|crc32b?)$/;

function isHash(text: string, { algorithm }: { readonly algorithm: string }): boolean {
  // validator.js would reject every string without saying why.
  if (!ALGORITHMS.test(algorithm)) throw new Error(`the algorithm "${algorithm}" is not known`);
  return validator.isHash(text, algorithm as HashAlgorithm);
}

/** The oldest validator.js that knows all of these UUID versions. Older ones would reject every string. */
function firstToKnow(versions: readonly string[]): string | undefined {
  if (versions.includes('loose')) return '13.15.15';
  if (versions.some((version) => ['6', '8', 'nil', 'max'].includes(version))) return '13.15.0';
  return versions.includes('7') ? '13.12.0' : undefined;
}

/** A UUID with hyphens, in either letter case, of any version or of the given ones. */
export const uuid = /* @__PURE__ */ defineFormat<{ readonly version?: UUIDVersion | readonly UUIDVersion[] }>(
  'uuid',
  (text, { version }) => [version].flat().some((one) => validator.isUUID(text, one)),
  { options: 'version', keyword: () => 'uuid', since: ({ version }) => firstToKnow([version].flat().map(String)) },
);

/** A MongoDB ObjectId as 24 hexadecimal digits. */
export const mongoId = /* @__PURE__ */ defineFormat('mongoId', (text) => validator.isMongoId(text));

/** A Firebase push ID: 20 URL-safe characters. */
export const firebasePushId = /* @__PURE__ */ defineFormat('firebasePushId', (text) => /^[\w-]{20}$/.test(text));

/** A hexadecimal digest with the length that the algorithm produces. */
export const hash = /* @__PURE__ */ defineFormat<{ readonly algorithm: HashAlgorithm | (string & {}) }>(
  'hash',
  isHash,
  { options: 'algorithm' },
);

/** A semantic version, such as `1.2.3-beta.1`. */
export const semver = /* @__PURE__ */ defineFormat('semver', (text) => validator.isSemVer(text));

/** A European Article Number. */
export const ean = /* @__PURE__ */ defineFormat('ean', (text) => validator.isEAN(text));

/** An ISBN-10 or ISBN-13. */
export const isbn = /* @__PURE__ */ defineFormat<{ readonly version?: 10 | 13 | '10' | '13' }>(
  'isbn',
  (text, { version }) => validator.isISBN(text, version),
  { options: 'version' },
);

/** An ISSN. It takes the options of validator.js's `isISSN`. */
export const issn = /* @__PURE__ */ defineFormat<IsISSNOptions>(
  'issn',
  (text, options) => validator.isISSN(text, options),
  { options: 'case_sensitive require_hyphen' },
);

/** An International Securities Identification Number. */
export const isin = /* @__PURE__ */ defineFormat('isin', (text) => validator.isISIN(text));

/** An International Standard Recording Code. */
export const isrc = /* @__PURE__ */ defineFormat('isrc', (text) => validator.isISRC(text));

/** An IBAN. `whitelist` and `blacklist` take country codes. */
export const iban = /* @__PURE__ */ defineFormat<NonNullable<Parameters<typeof validator.isIBAN>[1]>>(
  'iban',
  (text, options) => validator.isIBAN(text, options),
  { options: 'whitelist blacklist' },
);

/** A BIC, also known as a SWIFT code. */
export const bic = /* @__PURE__ */ defineFormat('bic', (text) => validator.isBIC(text));

/** A credit card number. */
export const creditCard = /* @__PURE__ */ defineFormat('creditCard', (text) => validator.isCreditCard(text));

/** A Bitcoin address. */
export const bitcoinAddress = /* @__PURE__ */ defineFormat('bitcoinAddress', (text) => validator.isBtcAddress(text));

/** An Ethereum address. The checksum is not verified. */
export const ethereumAddress = /* @__PURE__ */ defineFormat('ethereumAddress', (text) =>
  validator.isEthereumAddress(text),
);
