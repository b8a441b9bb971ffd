// Tests for the values of JSON Schema's `format`. Each follows the grammar of the RFC that the specification names.
import { parseIsoDatetime, parseIsoTime } from 'modelith/core';
import { hasValidEncoding } from './idna';

type Test = (text: string) => boolean;

function isDate(text: string): boolean {
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? []).map(Number);
  if (year === undefined || month === undefined || day === undefined) return false;
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= ([31, isLeapYear ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0);
}

const MINUTES_PER_DAY = 24 * 60;

function isTime(text: string): boolean {
  const parts = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i.exec(text);
  if (parts === null) return false;
  const [, hour, minute, second, sign, offsetHour = '0', offsetMinute = '0'] = parts;
  if (second !== '60') return true;
  // A leap second can only be the last second of a day in UTC.
  const offset = (Number(offsetHour) * 60 + Number(offsetMinute)) * (sign === '-' ? -1 : 1);
  return (Number(hour) * 60 + Number(minute) - offset + MINUTES_PER_DAY) % MINUTES_PER_DAY === MINUTES_PER_DAY - 1;
}

const isDateTime: Test = (text) =>
  isDate(text.slice(0, 10)) && /^[t ]$/i.test(text.charAt(10)) && isTime(text.slice(11));

function isDuration(text: string): boolean {
  const [, date = '', time] = /^P([^T]*)(?:T(.+))?$/.exec(text) ?? [];
  // RFC 3339 allows no gap between units, so `P1Y2D` is invalid.
  const isDatePart = /^(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)$/.test(date);
  if (time === undefined) return isDatePart || /^\d+W$/.test(date);
  return (isDatePart || date === '') && /^(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S)$/.test(time);
}

function isIpv4(text: string): boolean {
  const parts = text.split('.');
  return parts.length === 4 && parts.every((part) => /^(?:0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
}

function isIpv6(text: string): boolean {
  // An IPv4 address at the end takes the place of two groups.
  const lastGroup = text.slice(text.lastIndexOf(':') + 1);
  const halves = (isIpv4(lastGroup) ? `${text.slice(0, -lastGroup.length)}0:0` : text).split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const hasRightLength = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return hasRightLength && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

const isLabel: Test = (label) => /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/i.test(label) && hasValidEncoding(label);

const isHostname: Test = (text) => text.length <= 253 && text.split('.').every(isLabel);

function isEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  const [local, domain] = [text.slice(0, at), text.slice(at + 1)];
  const isQuoted = /^"(?:[ !#-[\]-~]|\\[ -~])*"$/.test(local);
  if (at < 1 || !(isQuoted || local.split('.').every((atom) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(atom)))) return false;
  const [, isVersion6, address] = /^\[(IPv6:)?(.*)\]$/.exec(domain) ?? [];
  return address === undefined ? isHostname(domain) : (isVersion6 ? isIpv6 : isIpv4)(address);
}

const hasValidEscapes: Test = (text) => !/%(?![\da-f]{2})/i.test(text);

function isAuthority(authority: string): boolean {
  const parts = /^(?:[^@[\]]*@)?(?:\[([^\]]*)\]|[^@:[\]]*)(?::\d*)?$/.exec(authority);
  if (parts === null) return false;
  const address = parts[1];
  return address === undefined || isIpv6(address) || /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i.test(address);
}

/** RFC 3986. An IRI (RFC 3987) has the same structure, and also allows characters outside ASCII. */
function isReference(text: string, { isAbsolute = false, isInternational = false }): boolean {
  const ascii = isInternational ? text.replace(/[\u00a0-\uffef]/g, '_') : text;
  if (/[^\w.~!$&'()*+,;=:@/?#[\]%-]/.test(ascii) || !hasValidEscapes(ascii)) return false;
  const [, scheme, authority, rest = ''] = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?(.*)$/.exec(ascii) ?? [];
  if (scheme === undefined ? isAbsolute : !/^[a-z][a-z\d+.-]*$/i.test(scheme)) return false;
  return (authority === undefined || isAuthority(authority)) && !/[[\]]|#.*#/.test(rest);
}

function isUriTemplate(text: string): boolean {
  const isVariable: Test = (variable) => /^[\w%]+(?:\.[\w%]+)*(?:\*|:[1-9]\d{0,3})?$/.test(variable);
  const literals = text.replace(/\{[+#./;?&=,!@|]?([^{}]*)\}/g, (expression, variables: string) =>
    variables.split(',').every(isVariable) ? '' : expression,
  );
  return hasValidEscapes(text) && !/[\p{Cc} "<>\\^`{|}]/u.test(literals);
}

const isJsonPointer: Test = (text) => (text === '' || text.startsWith('/')) && !/~(?![01])/.test(text);

function isRelativeJsonPointer(text: string): boolean {
  const rest = text.replace(/^(?:0|[1-9]\d*)/, '');
  return rest !== text && (rest === '#' || isJsonPointer(rest));
}

function isRegex(text: string): boolean {
  try {
    new RegExp(text, 'u');
    return true;
  } catch {
    return false;
  }
}

const isBase64: Test = (text) => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text);

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export const FORMATS = {
  // `atob` returns one character for each byte. JSON's syntax is all ASCII, so they need no decoding as UTF-8.
  'base64-json': (text) => isBase64(text) && isJson(atob(text)),
  byte: isBase64,
  date: isDate,
  'date-time': isDateTime,
  duration: isDuration,
  email: isEmail,
  hostname: isHostname,
  ipv4: isIpv4,
  ipv6: isIpv6,
  iri: (text) => isReference(text, { isAbsolute: true, isInternational: true }),
  'iri-reference': (text) => isReference(text, { isInternational: true }),
  'iso-date-time': (text) => typeof parseIsoDatetime(text) !== 'string' || isDateTime(text),
  'iso-time': (text) => typeof parseIsoTime(text) !== 'string' || isTime(text),
  json: isJson,
  'json-pointer': isJsonPointer,
  regex: isRegex,
  'relative-json-pointer': isRelativeJsonPointer,
  time: isTime,
  uri: (text) => isReference(text, { isAbsolute: true }),
  'uri-reference': (text) => isReference(text, {}),
  'uri-template': isUriTemplate,
  uuid: (text) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
} satisfies Record<string, Test>;

/**
 * A format that `format()` can check. Besides those of JSON Schema, there are `byte` (base64), `json`, `base64-json`,
 * and `iso-time` and `iso-date-time`, which are like `time` and `date-time` with optional seconds and offset.
 */
export type FormatName = keyof typeof FORMATS;
