// Type checks and formatting for unknown input values.

import { tagOf } from '#shared';

const MAX_TEXT_LENGTH = 120;

/** Formats a value for an error message. Long text is truncated, and lists and objects are only summarized. */
export function formatValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return `an object (${tagOf(value)})`;
  const text = String(value);
  const short = text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
  return typeof value === 'string' ? JSON.stringify(short) : short;
}

export const isRecord = (value: unknown): value is InputObject => tagOf(value) === 'Object';

/** Whether a value is a non-negative safe integer. */
export const isSize = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

/** An input object whose properties have not been validated yet. */
export type InputObject = Readonly<Record<string, unknown>>;
