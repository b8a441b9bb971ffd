import { DETAILS } from '../errors/details';

/** A URL in its canonical form. */
export interface CanonicalUrl {
  readonly text: string;
  readonly scheme: string;
  readonly hasHost: boolean;
}

/** Converting an international host name takes quadratic time, and no real host comes near this length. */
const LONGEST_AUTHORITY = 4096;
/** Matches the scheme, slashes and authority. Web schemes allow any number of slashes or backslashes. */
const START = /^[^:]*:[/\\]*([^/\\?#]*)/;
/** Whether a URL has a host part: after `//`, or always with a web scheme, where the slashes are optional. */
const HAS_AUTHORITY = /^(?:[\s\0-\x20]*(?:https?|wss?|ftp|file):|[^:]*:\/\/)/i;

/**
 * Matches web addresses that are already canonical, as most are, which is several times faster than parsing them. It
 * leaves out ports, escapes, international host names and dot segments.
 */
const COMMON_URL = /^https?:\/\/(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]+(?:\/(?:[\w~-][\w.~-]*)?)+(?:\?[\w=&.+-]+)?$/;
const COMMON_URL_LENGTH = 1000;

/** A `file:` URL with a relative path, as SQLite and Prisma use them. A drive letter starts an absolute one. */
const RELATIVE_FILE = /^file:(?![/\\]|[a-z][:|]|$)/i;

/** Parses and normalizes a URL by the WHATWG standard, or returns an error message. */
export function canonicalUrl(written: string, preserveEmptyPath: boolean): CanonicalUrl | string {
  if (written.length <= COMMON_URL_LENGTH && COMMON_URL.test(written))
    return { text: written, scheme: written[4] === 's' ? 'https' : 'http', hasHost: true };
  const compact = written.replace(/[\t\n\r]/g, '');
  const start = START.exec(compact);
  if (start === null) return DETAILS.url_no_scheme;
  if (start[1]!.length > LONGEST_AUTHORITY && HAS_AUTHORITY.test(compact)) return 'its host is too long';
  let url: URL;
  try {
    url = new URL(written);
  } catch {
    return 'its scheme, host or port is not valid';
  }
  // The standard would resolve the path against the root of the disk, and so name another file.
  if (RELATIVE_FILE.test(compact.trim()))
    return { text: `file:${compact.trim().slice(5)}`, scheme: 'file', hasHost: false };
  const hasHost = url.host !== '';
  const dropsSlash =
    preserveEmptyPath && hasHost && url.pathname === '/' && !/[/\\]/.test(compact.charAt(start[0].length));
  const text = dropsSlash ? url.href.replace(/^([^/]*\/\/[^/]*)\//, '$1') : url.href;
  return { text, scheme: url.protocol.slice(0, -1), hasHost };
}

/**
 * Parses one host's URL. A comma that reached the host through an escape is rejected: it would later read as two hosts.
 */
function canonicalMember(written: string, preserveEmptyPath: boolean): CanonicalUrl | string {
  const url = canonicalUrl(written, preserveEmptyPath);
  return typeof url === 'object' && /^[^:]*:\/\/[^/?#,]*,/.test(url.text) ? 'one of its hosts is not valid' : url;
}

/** Parses a URL with comma-separated hosts, as in database connection strings, or returns an error message. */
export function canonicalMultiHostUrl(written: string, preserveEmptyPath: boolean): CanonicalUrl | string {
  const parts = /^([^:/]*:\/\/)([^/?#]*)(.*)$/s.exec(written.trim());
  if (parts === null) return canonicalMember(written, preserveEmptyPath);
  const [, prefix = '', authority = '', rest = ''] = parts;
  if (authority.length + prefix.length > LONGEST_AUTHORITY) return 'its list of hosts is too long';
  const hosts = authority.split(',');
  const urls: CanonicalUrl[] = [];
  for (const [index, host] of hosts.entries()) {
    const isLast = index === hosts.length - 1;
    if (host === '' && hosts.length > 1) return 'one of its hosts is empty';
    if (!isLast && host.includes('\\')) return 'one of its hosts is not valid';
    const url = isLast
      ? canonicalMember(prefix + host + rest, preserveEmptyPath)
      : canonicalMember(prefix + host, true);
    if (typeof url === 'string') return url;
    // The URL parser strips tabs and line breaks, which can leave the host empty.
    if (!url.hasHost && hosts.length > 1) return 'one of its hosts is empty';
    urls.push(url);
  }
  const { scheme, hasHost } = urls[0]!;
  return { scheme, hasHost, text: `${scheme}://${urls.map((url) => url.text.slice(scheme.length + 3)).join(',')}` };
}
