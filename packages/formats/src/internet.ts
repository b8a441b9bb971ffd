import validator, {
  type IsEmailOptions,
  type IsFQDNOptions,
  type IsMACAddressOptions,
  type IsURLOptions,
} from 'validator';
import { defineFormat } from './define';

/** An e-mail address. It takes the options of validator.js's `isEmail`. */
export const email = /* @__PURE__ */ defineFormat<IsEmailOptions>(
  'email',
  (text, options) => validator.isEmail(text, options),
  {
    options:
      'allow_display_name require_display_name allow_utf8_local_part require_tld ignore_max_length allow_ip_domain allow_underscores domain_specific_validation host_blacklist host_whitelist blacklisted_chars',
    // JSON Schema's format is a bare address, in a domain without underscores.
    keyword: (options) =>
      options.allow_display_name || options.require_display_name || options.allow_underscores ? undefined : 'email',
    since: ({ host_blacklist = [], host_whitelist = [] }) =>
      [...host_blacklist, ...host_whitelist].some((host) => typeof host !== 'string') && '13.15.0',
  },
);

/** A URL, by default with or without a protocol. It takes the options of validator.js's `isURL`. */
export const url = /* @__PURE__ */ defineFormat<IsURLOptions>(
  'url',
  (text, options) => validator.isURL(text, options),
  {
    options:
      'protocols require_tld require_protocol require_host require_port require_valid_protocol allow_underscores host_whitelist host_blacklist allow_trailing_dot allow_protocol_relative_urls allow_fragments allow_query_components allow_numeric_tld allow_wildcard ignore_max_length disallow_auth validate_length max_allowed_length',
    keyword: (options) => (options.require_protocol === true ? 'uri' : undefined),
    since: (options) => 'max_allowed_length' in options && '13.15.0',
  },
);

/** A fully qualified domain name. It takes the options of validator.js's `isFQDN`. */
export const fqdn = /* @__PURE__ */ defineFormat<IsFQDNOptions>(
  'fqdn',
  (text, options) => validator.isFQDN(text, options),
  { options: 'require_tld allow_underscores allow_trailing_dot allow_numeric_tld allow_wildcard ignore_max_length' },
);

/** An IPv4 or IPv6 address. */
export const ip = /* @__PURE__ */ defineFormat<{ readonly version?: 4 | 6 | '4' | '6' }>(
  'ip',
  (text, { version }) => validator.isIP(text, version),
  { options: 'version', keyword: ({ version }) => version && `ipv${version}` },
);

/** A MAC address. It takes the options of validator.js's `isMACAddress`. */
export const macAddress = /* @__PURE__ */ defineFormat<IsMACAddressOptions>(
  'macAddress',
  (text, options) => validator.isMACAddress(text, options),
  { options: 'no_colons no_separators eui' },
);

/** A port number from 0 to 65535, as text. */
export const port = /* @__PURE__ */ defineFormat('port', (text) => validator.isPort(text));

/** A `data:` URI. */
export const dataUri = /* @__PURE__ */ defineFormat('dataUri', (text) => validator.isDataURI(text));

/** A `magnet:` URI. */
export const magnetUri = /* @__PURE__ */ defineFormat('magnetUri', (text) => validator.isMagnetURI(text));

/** A media type, such as `image/png`. */
export const mimeType = /* @__PURE__ */ defineFormat('mimeType', (text) => validator.isMimeType(text));

/** The three Base64 parts of a JSON Web Token. The signature is not verified. */
export const jwt = /* @__PURE__ */ defineFormat('jwt', (text) => validator.isJWT(text));
