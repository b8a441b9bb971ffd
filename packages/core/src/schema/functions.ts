import type { BaseSchema } from './base';
import type { ValidationInfo, ValidatorFunction, ValidatorHandler } from './callbacks';
import type { CoreSchema } from './core-schema';

/** Runs a function on the input, and validates what it returns. */
export interface FunctionBeforeSchema extends BaseSchema {
  readonly type: 'function-before';
  /** The function receives `null` and may return `undefined`, so `partial()` accepts both inside it, not around it. */
  readonly decidesAbsence?: boolean | undefined;
  readonly function: ValidatorFunction;
  readonly schema: CoreSchema;
  /** What the function accepts, for JSON Schema. */
  readonly inputSchema?: CoreSchema;
}

/** Runs a function on the validated value. */
export interface FunctionAfterSchema extends BaseSchema {
  readonly type: 'function-after';
  readonly function: ValidatorFunction;
  readonly schema: CoreSchema;
}

/** Runs a function that decides if and when the inner schema validates. */
export interface FunctionWrapSchema extends BaseSchema {
  readonly type: 'function-wrap';
  /** The function only checks, and returns the handler's result, so the value is dumped exactly as by `schema`. */
  readonly keepsValue?: boolean;
  readonly function: (input: never, handler: ValidatorHandler<never>, info: ValidationInfo) => unknown;
  readonly schema: CoreSchema;
  readonly inputSchema?: CoreSchema;
}

/** A function that does all the validation. Most custom types are one of these with a `serialization`. */
export interface FunctionPlainSchema extends BaseSchema {
  readonly type: 'function-plain';
  readonly function: ValidatorFunction;
  /** Names the type in errors. */
  readonly name?: string;
  readonly inputSchema?: CoreSchema;
  /** The schema used to dump the result. By default it is dumped by its runtime type. */
  readonly outputSchema?: CoreSchema;
  /** The function calls `info.numberText`, so long fractions in JSON must be kept as they are written. */
  readonly readsNumberText?: boolean;
  /** The sets of constraints that the function enforces. Validation ignores them, and `modelith/testing` reads them. */
  readonly constraints?: readonly object[];
  /** Returns the schema with added constraints, such as a field's options. Without it, constraints are unsupported. */
  readonly constrain?: (constraints: Readonly<Record<string, unknown>>) => CoreSchema;
}

/** Checks the validated value without changing it, once all synchronous validation has passed. */
export interface AsyncCheckSchema extends BaseSchema {
  readonly type: 'async-check';
  /** Where errors are reported, relative to the value. */
  readonly at?: readonly (string | number)[];
  readonly function: ValidatorFunction;
  readonly schema: CoreSchema;
}
