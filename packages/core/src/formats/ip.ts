const OCTET = /^(?:0|[1-9]\d{0,2})$/;
const LONGEST_IPV6 = 45;

function octetsOf(text: string): number[] | undefined {
  const parts = text.length > 15 ? [] : text.split('.');
  return parts.length === 4 && parts.every((part) => OCTET.test(part) && Number(part) < 256)
    ? parts.map(Number)
    : undefined;
}

/**
 * Returns a valid IPv4 address, or `undefined`. Leading zeros are rejected because some programs read them as octal.
 */
export function canonicalIpv4(text: string): string | undefined {
  return octetsOf(text) && text;
}

/**
 * Returns an IPv6 address in the short lowercase form of RFC 5952, keeping its zone, or `undefined` if it is invalid.
 */
export function canonicalIpv6(text: string): string | undefined {
  const percent = text.indexOf('%');
  const address = percent === -1 ? text : text.slice(0, percent);
  const zone = percent === -1 ? '' : text.slice(percent);
  if (address.length > LONGEST_IPV6 || !/^[\da-f:.]+$/i.test(address) || !/^(?:%[\w.~-]{1,64})?$/.test(zone))
    return undefined;
  try {
    // The URL standard specifies the same syntax and short form, so reuse the built-in parser.
    return new URL(`http://[${address}]`).hostname.slice(1, -1) + zone;
  } catch {
    return undefined;
  }
}
