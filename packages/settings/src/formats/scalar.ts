import { inferTimestampUnit } from 'modelith/core';
import { isPlainObject } from '#shared';
import type { TypeInfo } from '../schema/type-info';

/**
 * A parsed value from a settings file, together with its source text. Both are kept because the right one depends on
 * the field: `1.10` is the number 1.1 for `t.number()`, but "1.10" for `t.string()` or `decimal()`.
 */
export class Scalar {
  constructor(
    readonly value: unknown,
    readonly text: string,
    /** Whether the parser only inferred the type from the text, as it does for unquoted YAML. */
    readonly isTypeInferred = false,
    readonly line?: number,
  ) {}

  /** Whether nothing was written, as after the colon in YAML's `key:`. */
  get isBlank(): boolean {
    return this.value === null && this.text === '';
  }

  /** Whether a numeric field would get different numbers from YAML 1.1 and 1.2. `0755` is octal only in 1.1. */
  isAmbiguousFor(type: TypeInfo): boolean {
    const isNumericField = !type.acceptsString && type.has('int', 'bigint', 'number');
    return this.#hasLeadingZero && isNumericField && !/^.?0+[0-7]$/.test(this.text);
  }

  /** The parsed value or the source text, whichever suits a field of the given type. */
  valueFor(type: TypeInfo): unknown {
    const { value, text } = this;
    if (value === null || typeof value === 'string') return value;
    // YAML's `!!binary`. An untyped field gets the base64 text, so that it holds only JSON data.
    if (value instanceof Uint8Array) return type.has('any') ? text : value;
    // As a number, `20240101` would be a timestamp in 1970. As text it gets an error that says how to write a date.
    const isDateField = type.acceptsDate && !type.has('int', 'bigint', 'number');
    if (this.isTypeInferred && isDateField && inferTimestampUnit(text) === undefined) return text;
    if (this.#hasLeadingZero || (this.isTypeInferred && type.acceptsOnlyStrings)) return text;
    const needsText = /^[-+]?[\d._]+(?:e[-+\d_]+)?$/i.test(text) && type.needsNumberAsText(text);
    return needsText ? text.replaceAll('_', '') : value;
  }

  get #hasLeadingZero(): boolean {
    return this.isTypeInferred && typeof this.value !== 'string' && /^[-+]?0\d+$/.test(this.text);
  }
}

/** A YAML `!!set`, which is written as a mapping whose values are all null. */
export class KeySet {
  constructor(
    readonly keys: readonly string[],
    readonly line: number,
  ) {}

  /** The keys as a list if the field accepts one, and otherwise the mapping as it was written. */
  valueFor(type: TypeInfo): unknown {
    if (type.acceptsList) return this.keys.map((key) => new Scalar(key, key, true, this.line));
    return Object.fromEntries(this.keys.map((key) => [key, null]));
  }
}

/**
 * Wraps each number and date of a parsed document in a `Scalar`. Parsers discard source text, so the caller parses
 * the document a second time with those values in quotes, and passes the result as `quoted`.
 *
 * A date is replaced by its text. A `Date` would lose precision, and would turn 30 February into a day in March.
 */
export function attachSourceText(data: unknown, quoted: unknown): unknown {
  const quotedAt = (key: string | number): unknown => (Object(quoted) as Record<string, unknown>)[key];
  if (Array.isArray(data)) return data.map((item, index) => attachSourceText(item, quotedAt(index)));
  if (isPlainObject(data))
    return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, attachSourceText(item, quotedAt(key))]));
  if (typeof quoted !== 'string' || typeof data === 'string') return data;
  return typeof data === 'object' ? new Scalar(quoted, quoted, true) : new Scalar(data, quoted);
}
