import type { Location } from '../errors/location';
import type { Position } from '../formats/position';
import type { JsonErrorContext } from './excerpt';

/** A syntax error found by the JSON parser. The message never quotes the text, which may contain secrets. */
export class JsonSyntaxError extends Error {
  constructor(
    reason: string,
    readonly position: Position,
  ) {
    super(reason);
  }
}

/** Builds the context of a `json_invalid` error. */
export const errorContextAt = (reason: string, { line, column }: Position): JsonErrorContext => ({
  error: `${reason} at line ${line} column ${column}`,
  line,
  column,
});

/** Thrown for an integer with more than `MAX_INTEGER_DIGITS` digits. */
export class JsonIntegerError extends Error {
  constructor(readonly location: Location) {
    super('integer too long');
  }
}

/** Describes a syntax error, recognizing common mistakes such as comments, single quotes and trailing commas. */
export function explain(text: string, offset: number, expected: string): string {
  const rest = text.slice(offset, offset + 10);
  if (rest === '') return text.trim() === '' ? 'the text is empty' : `the text ends where ${expected} should follow`;
  if (/^[/#]/.test(rest)) return 'JSON has no comments; remove the one';
  if (rest.startsWith("'")) return 'JSON has no single quotes; use double quotes in place of those';
  if (/^[‘’“”„]/.test(rest)) return 'JSON has no typographic quotes; use straight double quotes in place of those';
  if (rest.startsWith('`')) return 'JSON has no backticks; remove the Markdown fence or use double quotes';
  if (rest.includes('\0')) return 'the encoding looks partly like UTF-16; save all of it as UTF-8. See the NUL bytes';
  if (/^[\s\u200b]/.test(rest)) return 'JSON has only plain spaces; remove the no-break space or invisible character';
  const before = text.slice(0, offset);
  if (/^[\]}]/.test(rest) && before.trimEnd().endsWith(','))
    return 'JSON has no trailing commas; remove the one before the bracket';
  if (/\d,0?\d$/.test(before.slice(-3) + rest[0]) || /^\d,\d/.test(before.slice(-1) + rest))
    return 'JSON has no decimal commas or thousands separators; write a number like 1234.5';
  if (/^\d/.test(rest) && /(^|\D)0$/.test(before.slice(-2)))
    return 'JSON has no leading zeros; remove them, or put quotes around the number';
  if (/^(True|False|None|TRUE|FALSE|NULL|undefined)/.test(rest)) return 'expected true, false or null, in lower case';
  return `expected ${expected}`;
}
