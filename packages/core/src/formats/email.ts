const LONGEST_ADDRESS = 254;
const LONGEST_LOCAL_PART = 64;
const TOO_LONG = { problem: `it is longer than ${LONGEST_ADDRESS} characters` };
/** A part of the name before the `@`, between dots. */
const ATOM = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~-]+$/u;
/** A part of the domain, between dots: up to 63 characters, with no hyphen at either end. */
const LABEL = /^[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}-]{0,61}[\p{L}\p{M}\p{N}])?$/u;

/** A fast path that matches only valid addresses in canonical form. It is unambiguous, so it runs in linear time. */
export const COMMON_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]{2,}$/;
/** Up to this length, no part of an address can exceed its own length limit. */
export const COMMON_EMAIL_LENGTH = 64;

/** Validates an email address and lowercases its domain. Quoted local parts and bracketed domains are rejected. */
export function canonicalEmail(text: string): string | { readonly problem: string } {
  if (text.length <= COMMON_EMAIL_LENGTH && COMMON_EMAIL.test(text)) return text;
  const trimmed = text.trim();
  if (trimmed.length > LONGEST_ADDRESS) return TOO_LONG;
  const [local = '', domain, ...rest] = trimmed.normalize('NFC').split('@');
  if (domain === undefined || rest.length > 0) return { problem: 'it must have one @' };
  if (local.length > LONGEST_LOCAL_PART || !local.split('.').every((atom) => ATOM.test(atom))) {
    return { problem: 'the part before the @ is not valid' };
  }
  const labels = domain.toLowerCase().normalize('NFC').split('.');
  if (labels.length < 2 || !labels.every((label) => LABEL.test(label)) || /^\d+$/.test(labels.at(-1)!)) {
    return { problem: 'the part after the @ is no domain such as example.com' };
  }
  // Lowercasing can make a string longer, so check the length again.
  const address = `${local}@${labels.join('.')}`;
  return address.length > LONGEST_ADDRESS ? TOO_LONG : address;
}
