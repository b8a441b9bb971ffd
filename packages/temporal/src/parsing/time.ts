import type { TimeParts } from 'modelith/core';

/** Converts a parsed time of day to the arguments of Temporal's constructors, which split the fraction in three. */
export const toTimeArguments = ({ hour, minute, second, nanosecond }: TimeParts) =>
  [hour, minute, second, Math.floor(nanosecond / 1e6), Math.floor(nanosecond / 1e3) % 1000, nanosecond % 1000] as const;
