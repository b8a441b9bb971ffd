// `t.jsonValue()`: any data that JSON can hold.
import { ANY, cached, CustomError, isPlainObject, KnownError, ValidationError } from '#core';
import { useValueKinds } from './constraints';
import { defineType, type Type } from './type';

/** Data that survives `JSON.stringify` and `JSON.parse` unchanged. */
export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

/** Copies data whose depth was already checked. `copies` keeps shared references from taking exponential time. */
function copyJson(input: unknown, loc: (string | number)[], copies: Map<object, unknown>): unknown {
  if (input === null || typeof input === 'string' || typeof input === 'boolean' || Number.isFinite(input)) return input;
  // JSON text writes 1e20 in full, and it is then parsed as a bigint.
  if (typeof input === 'bigint' && String(Number(input)) === String(input)) return Number(input);
  const copyMember = (member: unknown, key: string | number): unknown => {
    loc.push(key);
    const copy = copyJson(member, loc, copies);
    loc.pop();
    return copy;
  };
  if (Array.isArray(input)) return cached(copies, input, () => Array.from(input, copyMember));
  if (isPlainObject(input)) {
    return cached(copies, input, () =>
      Object.fromEntries(
        Object.entries(input).flatMap(([key, member]) =>
          member === undefined ? [] : [[key, copyMember(member, key)]],
        ),
      ),
    );
  }
  const { type, message } =
    typeof input === 'bigint'
      ? new KnownError('int_parsing_size')
      : new CustomError('invalid-json-value', 'Expected a value that JSON can hold');
  throw new ValidationError('jsonValue', [{ type, loc, msg: message, input }]);
}

/** Any JSON data: strings, finite numbers, booleans, `null`, and arrays and plain objects of those. */
export function jsonValue(): Type<JsonValue> {
  useValueKinds();
  return defineType('jsonValue', [], undefined, () => ({
    type: 'function-after',
    schema: ANY,
    function: (input: unknown) => copyJson(input, [], new Map()),
  }));
}
