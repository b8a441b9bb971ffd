import type { TimeParts } from 'modelith/core';

/** A time of day with no offset, for JSON Schema. It uses only the regex features that every LLM provider supports. */
export const TIME_PATTERN = String.raw`([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?`;

/** Converts a parsed time of day to the arguments of Temporal's constructors, which split the fraction in three. */
export const toTimeArguments = ({ hour, minute, second, nanosecond }: TimeParts) =>
  [hour, minute, second, Math.floor(nanosecond / 1e6), Math.floor(nanosecond / 1e3) % 1000, nanosecond % 1000] as const;
