import { UsageError } from '../errors/usage-error';
import { ValidationError } from '../errors/validation-error';
import { CustomError, ValueError } from '../errors/validator-errors';
import type { CoreConfig } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { InputMode, ValidationInfo, ValidatorFunction } from '../schema/callbacks';
import { dataOf, type EarlierFields } from './earlier-fields';
import { COERCED, type Invalid, INVALID, type Issue, type ValidationState } from './state';
import type { Validator } from './validator';

class Info implements ValidationInfo {
  readonly context: unknown;
  readonly mode: InputMode;
  readonly strict: boolean | undefined;
  readonly #state: ValidationState;
  readonly #earlier: EarlierFields | undefined;

  constructor(
    state: ValidationState,
    readonly config: CoreConfig,
    readonly fieldName: string | undefined,
  ) {
    this.context = state.options.context;
    this.#earlier = fieldName === undefined ? undefined : state.earlier;
    this.mode = state.textual ? 'strings' : state.mode;
    this.strict = state.strict;
    this.#state = state;
  }

  get data(): Readonly<Record<string, unknown>> {
    return this.#earlier === undefined ? {} : dataOf(this.#earlier);
  }

  markCoerced(): void {
    this.#state.exactness = COERCED;
  }

  numberText(value: number): string | undefined {
    const { trail } = this.#state;
    // A default is validated as an object, and is no part of the text.
    return trail === undefined || this.mode === 'object' ? String(value) : trail.numberText(value);
  }
}

/** Prepares to make the `info` of a callback at this place in a schema. */
export function infoMaker(builder: Builder<Validator>): (state: ValidationState) => ValidationInfo {
  const { config, fieldName } = builder;
  builder.callbacks++;
  return (state) => new Info(state, config, fieldName);
}

/** Turns what a user's function threw into issues. Anything that is no refusal is a bug or an outage, and goes on. */
export function reportThrown(error: unknown, input: unknown, state: ValidationState): Invalid {
  const { name, message } = (error ?? {}) as Partial<Error>;
  const add = (issue: Omit<Issue, 'level'>): unknown =>
    state.issues.push({ ...issue, level: state.depth, isThrown: true });
  if (error instanceof CustomError) {
    add({ type: error.type, input, ctx: error.ctx, message, path: [] });
  } else if (error instanceof ValueError || name === 'AssertionError') {
    const type = error instanceof ValueError ? 'value_error' : 'assertion_error';
    add({ type, input, ctx: { error: message }, message: undefined, path: [] });
  } else if (error instanceof ValidationError && error.errorCount() > 0) {
    for (const { type, loc, msg, input: refused, ctx } of error.errors())
      add({ type, input: refused, ctx, message: msg, path: loc.reverse() });
    state.truncated ||= error.truncated;
  } else {
    throw error;
  }
  return INVALID;
}

/** A promise from a synchronous validator would pass for a valid value, with its check never awaited. */
export function refusePromise(result: unknown): unknown {
  if (!(result instanceof Promise)) return result;
  result.catch(() => undefined);
  throw new UsageError(
    'async-validator',
    "A validator returned a promise. Declare it with mode: 'async' or .checkAsync(), and validate with an async method.",
  );
}

/** Calls a validator function on `value`. A refusal is reported against `input`, the value before any conversion. */
export function callValidator(
  run: ValidatorFunction,
  value: unknown,
  input: unknown,
  info: ValidationInfo,
  state: ValidationState,
): unknown {
  try {
    // The schema, not the compiler, vouches for the type of the value.
    const result = run(value as never, info);
    return result === value ? result : refusePromise(result);
  } catch (error) {
    return reportThrown(error, input, state);
  }
}
