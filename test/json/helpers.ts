import fc from 'fast-check';
import { ValidationError } from 'modelith';

export const SEED = 20261221;

export const utf8 = (text) => Buffer.from(text);
export const utf16le = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
export const utf16be = (text) => utf16le(text).swap16();
export const latin1 = (text) => Buffer.from(text, 'latin1');

/** The ways in which editors and shells save one text. Each must read the same. */
export const savedForms = {
  'UTF-8': utf8,
  'UTF-8 with a byte-order mark': (text) => utf8(`\ufeff${text}`),
  'text with a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': utf16le,
  'UTF-16 BE': utf16be,
  CRLF: (text) => utf8(text.replaceAll('\n', '\r\n')),
  CR: (text) => utf8(text.replaceAll('\n', '\r')),
  "PowerShell's UTF-16 with CRLF": (text) => utf16le(text.replaceAll('\n', '\r\n')),
  'blank lines': (text) => utf8(`\n${text.replaceAll('\n', '\n \t\n\n')}`),
  'no last newline': (text) => utf8(text.trimEnd()),
};

export function errorsOf(run) {
  try {
    run();
  } catch (error) {
    if (error instanceof ValidationError) return error.errors();
    throw error;
  }
  throw new Error('Expected a ValidationError');
}

const space = fc.constantFrom('', '', '', ' ', '\n', '\r\n', '\t', '\r');
const stringPart = fc.oneof(
  fc.constantFrom(
    '\\"',
    '\\\\',
    '\\/',
    '\\n',
    '\\u00e9',
    '\\ud83d\\ude00',
    ',',
    ']',
    '}',
    '[',
    '{',
    '\ufffd',
    '__proto__',
  ),
  fc.string({ unit: 'binary', maxLength: 3 }).map((text) => JSON.stringify(text).slice(1, -1)),
);
const string = fc.array(stringPart, { maxLength: 3 }).map((parts) => `"${parts.join('')}"`);
const number = fc.stringMatching(/^-?(0|[1-9]\d{0,8})(\.\d{1,20})?([eE][+-]?\d{1,2})?$/);

/** JSON as text, in forms that `JSON.stringify` never writes. */
export function jsonText(gap = space) {
  const spaced = (inner) => fc.tuple(gap, inner, gap).map((parts) => parts.join(''));
  return fc.letrec((tie) => ({
    value: spaced(
      fc.oneof({ maxDepth: 3 }, string, number, fc.constantFrom('true', 'false', 'null'), tie('array'), tie('object')),
    ),
    array: fc.array(tie('value'), { maxLength: 4 }).map((items) => `[${items.join(',')}]`),
    object: fc
      .uniqueArray(fc.tuple(spaced(string), tie('value')), { maxLength: 4, selector: ([key]) => JSON.parse(key) })
      .map((members) => `{${members.map((member) => member.join(':')).join(',')}}`),
  })).value;
}

/** Texts with up to three characters inserted, replaced or removed. */
export function mutated(texts) {
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'"\\,:[]{}-+.eE01 \n\0/\'u'));
  return fc.tuple(texts, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([text, edits]) => {
    const characters = [...text];
    for (const [place, removed, inserted] of edits)
      characters.splice(place % (characters.length + 1), removed, inserted);
    return characters.join('');
  });
}

export const REFUSED = Symbol('refused');

export function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return REFUSED;
  }
}

/** Text that distinguishes all JSON values, key order and -0 included. A bigint counts as the double nearest to it. */
export const spell = (value) =>
  value === REFUSED
    ? 'refused'
    : JSON.stringify(value, (_, item) =>
        typeof item === 'number' || typeof item === 'bigint'
          ? { number: Object.is(item, -0) ? '-0' : `${Number(item)}` }
          : item,
      );
