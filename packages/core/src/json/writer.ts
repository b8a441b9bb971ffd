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
 * bare words, and never calls `toJSON`.
 */
export function writeJson(value: unknown, indent = '', margin = '\n'): string {
  if (typeof value === 'string') return `"${escapeString(value)}"`;
  if (value === undefined || value === null) return 'null';
  if (typeof value !== 'object') return `${value as number | bigint | boolean}`;
  const inner = indent === '' ? '' : margin + indent;
  const isArray = Array.isArray(value);
  let text = '';
  if (isArray) {
    for (const item of value) text += (text === '' ? inner : `,${inner}`) + writeJson(item, indent, inner);
  } else {
    for (const key of Object.keys(value)) {
      const item = writeJson(Reflect.get(value, key), indent, inner);
      text += `${text === '' ? '' : ','}${inner}"${escapeString(key)}":${indent === '' ? '' : ' '}${item}`;
    }
  }
  if (text !== '' && indent !== '') text += margin;
  return isArray ? `[${text}]` : `{${text}}`;
}
