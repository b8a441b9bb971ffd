import { FLOAT_LIST } from '../base/dump-markers';

// eslint-disable-next-line no-control-regex -- JSON must escape exactly these
const NEEDS_ESCAPE = /["\\\u0000-\u001f\ud800-\udfff]/;

/**
 * Escapes a string for JSON, without the quotes. Most strings need no escapes, and the test is cheaper than escaping.
 */
export function escapeString(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}

/**
 * Converts a JSON-mode dump to text. Unlike `JSON.stringify`, it writes bigints as digits, writes NaN and infinities as
 * bare words, and never calls `toJSON`. `isFloat` is true inside a list that is marked with `FLOAT_LIST`.
 */
export function writeJson(value: unknown, indent = '', margin = '\n', isFloat = false): string {
  if (typeof value === 'string') return `"${escapeString(value)}"`;
  if (value === undefined || value === null) return 'null';
  // From 1e21 on, a number is written with an exponent, which already marks it as a float.
  if (isFloat && Number.isInteger(value) && Math.abs(value as number) < 1e21)
    return `${Object.is(value, -0) ? '-0' : (value as number)}.0`;
  if (typeof value !== 'object') return `${value as number | bigint | boolean}`;
  const inner = indent === '' ? '' : margin + indent;
  const isArray = Array.isArray(value);
  let text = '';
  if (isArray) {
    const hasFloats = isFloat || FLOAT_LIST in value;
    for (const item of value) text += (text === '' ? inner : `,${inner}`) + writeJson(item, indent, inner, hasFloats);
  } else {
    for (const key of Object.keys(value)) {
      const item = writeJson(Reflect.get(value, key), indent, inner);
      text += `${text === '' ? '' : ','}${inner}"${escapeString(key)}":${indent === '' ? '' : ' '}${item}`;
    }
  }
  if (text !== '' && indent !== '') text += margin;
  return isArray ? `[${text}]` : `{${text}}`;
}
