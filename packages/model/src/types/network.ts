// `t.ip()` and `t.cidr()`, which accept either IP version. As in Pydantic, their codes are not in the catalogue.
import { canonicalIpv4, canonicalIpv6, type CoreSchema, CustomError } from '#core';
import { defineType, type Type } from './type';

const canonicalIp = (text: string): string | undefined => canonicalIpv4(text) ?? canonicalIpv6(text);

/** Writes a canonical address as 32 or 128 binary digits. */
function bitsOf(address: string): string {
  const [separator, radix, width] = address.includes(':') ? [':', 16, 16] : ['.', 10, 8];
  const [head = '', tail] = address.split('::').map((part) =>
    part
      .split(separator)
      .map((group) => group && parseInt(group, radix).toString(2).padStart(width, '0'))
      .join(''),
  );
  return tail === undefined ? head : head + tail.padStart(128 - head.length, '0');
}

function canonicalNetwork(text: string): string | undefined {
  const [, written = '', prefix] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = canonicalIp(written);
  if (address === undefined) return undefined;
  const bits = bitsOf(address);
  const length = Number(prefix ?? bits.length);
  return length > bits.length || bits.includes('1', length) ? undefined : `${address}/${length}`;
}

function addressType(kind: string, code: string, message: string, canonical: typeof canonicalIp): Type<string> {
  const format = kind === 'ip' ? 'ipvanyaddress' : 'ipvanynetwork';
  const text: CoreSchema = { type: 'string', metadata: { jsonSchemaExtra: { format } } };
  return defineType(kind, [], undefined, () => ({
    type: 'function-plain',
    name: kind,
    inputSchema: text,
    outputSchema: text,
    function(input: unknown, info) {
      const value = typeof input === 'string' ? canonical(input) : undefined;
      if (value === undefined) throw new CustomError(code, message);
      // A union prefers a member that keeps the text as it is.
      if (value !== input) info.markCoerced();
      return value;
    },
  }));
}

/** An IPv4 or IPv6 address. The latter is normalized to its compressed form. */
export const ip = (): Type<string> =>
  addressType('ip', 'ip_any_address', 'Expected an IPv4 or IPv6 address', canonicalIp);

/** An IPv4 or IPv6 network, such as `192.0.2.0/24`. The bits after the prefix must be zero. */
export const cidr = (): Type<string> =>
  addressType('cidr', 'ip_any_network', 'Expected a network with no host bits, such as 192.0.2.0/24', canonicalNetwork);
