import { UsageError } from '#core';

/** Marks the error that `omitFromJsonSchema` throws. A global symbol also works across installed copies. */
const OMISSION = Symbol.for('modelith.omitsFromJsonSchema');

/**
 * Leaves the nearest field or union member out of the JSON Schema. Call it in a hook or a generator's method.
 * @example t.callable().meta({ jsonSchema: omitFromJsonSchema })
 */
export function omitFromJsonSchema(): never {
  // The enclosing field or union catches this error. The user sees the message only if there is neither.
  const message = 'Only a field or a member of a union can be left out of a JSON Schema, not the whole type.';
  throw Object.assign(new UsageError('invalid-for-json-schema', message), { [OMISSION]: true });
}

/** Whether an error was thrown by `omitFromJsonSchema`. */
export const isOmission = (error: unknown): boolean => error instanceof UsageError && OMISSION in error;
