import { UsageError } from '../errors/usage-error';
import { ValidationError } from '../errors/validation-error';
import { CustomError, OmitValue, UseDefault, ValueError } from '../errors/validator-errors';
import type { CoreConfig } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { InputMode, ValidationInfo, ValidatorFunction } from '../schema/callbacks';
import { dataOf, type EarlierFields, expose } from './earlier-fields';
import { COERCED, type Invalid, INVALID, type Issue, type ValidationState, type Visible } from './state';
import type { Validator } from './validator';

/** The `info` argument of validator functions. */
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
    this.context = state.context;
    this.#earlier = fieldName === undefined ? undefined : state.useEarlier();
    this.mode = state.textual ? 'strings' : state.mode;
    this.strict = state.strict;
    this.#state = state;
  }

  get data(): Readonly<Record<string, unknown>> {
    return this.#earlier === undefined ? {} : dataOf(this.#earlier);
  }

  get parentInput(): object | undefined {
    return this.#earlier?.input;
  }

  get parent(): object | undefined {
    return this.#earlier && expose(this.#earlier.holder);
  }

  get fromValues(): boolean {
    return this.#state.fromValues;
  }

  markCoerced(): void {
    this.#state.exactness = COERCED;
  }

  numberText(value: number): string | undefined {
    const { tracker } = this.#state;
    // Defaults are validated in object mode, and have no JSON source text.
    return tracker === undefined || this.mode === 'object' ? String(value) : tracker.numberText(value);
  }
}

/** Returns a factory for the `info` argument of a callback at the builder's current position. */
export function infoMaker(builder: Builder<Validator>): (state: ValidationState) => ValidationInfo {
  const { config, fieldName } = builder;
  builder.callbacks++;
  return (state) => new Info(state, config, fieldName);
}

/** Whether a validator function threw this to reject its input, and not because of a bug or an outage. */
export const isValidationFailure = (error: unknown): error is Error =>
  error instanceof CustomError ||
  error instanceof ValueError ||
  error instanceof UseDefault ||
  error instanceof OmitValue ||
  (error instanceof ValidationError && error.errorCount() > 0) ||
  (error as Partial<Error> | undefined)?.name === 'AssertionError';

/** Converts an error thrown by a validator function to issues. Other errors, such as bugs or outages, are rethrown. */
export function reportThrown(
  error: unknown,
  input: unknown,
  state: ValidationState,
  visible: Visible = { earlier: state.earlier },
): Invalid {
  if (!isValidationFailure(error)) throw error;
  const { message } = error;
  const add = (issue: Omit<Issue, 'level'>): unknown => state.issues.push({ ...issue, level: state.depth, visible });
  if (error instanceof CustomError) {
    add({ type: error.type, input, ctx: error.ctx, message, path: [] });
  } else if (error instanceof UseDefault || error instanceof OmitValue) {
    // If no container can recover, a value is lacking.
    const recovery = error instanceof UseDefault ? 'default' : 'omit';
    add({ type: 'missing', input: undefined, ctx: undefined, message: undefined, path: [], recovery });
  } else if (error instanceof ValidationError) {
    for (const { type, loc, msg, input: rejected, ctx } of error.errors())
      add({ type, input: rejected, ctx, message: msg, path: loc.reverse(), rethrownDepth: loc.length });
    state.truncated ||= error.truncated;
  } else {
    const type = error instanceof ValueError ? 'value_error' : 'assertion_error';
    add({ type, input, ctx: { error: message }, message: undefined, path: [] });
  }
  return INVALID;
}

/**
 * Throws if a synchronous callback returned a promise or another thenable, which would otherwise be accepted without
 * being awaited. `callback` names it, unless it is a validator.
 */
export function assertNotPromise(result: unknown, callback?: string): unknown {
  if (typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then !== 'function') return result;
  // Avoid an unhandled rejection. Other thenables are left alone, because `then` may start their work.
  if (Reflect.get(result as object, Symbol.toStringTag) === 'Promise')
    (result as Promise<unknown>).catch(() => undefined);
  throw new UsageError(
    'async-validator',
    callback === undefined
      ? "A validator returned a promise. Declare it with mode: 'async' or .checkAsync(), and validate with an async method."
      : `${callback} returned a promise, but it must be synchronous.`,
  );
}

/** Calls a validator function on `value`. Failures are reported against `input`, the value before any conversion. */
export function callValidator(
  run: ValidatorFunction,
  value: unknown,
  input: unknown,
  info: ValidationInfo,
  state: ValidationState,
): unknown {
  try {
    // The cast is safe because the schema guarantees the value's type.
    const result = run(value as never, info);
    return result === value ? result : assertNotPromise(result);
  } catch (error) {
    return reportThrown(error, input, state, { value, earlier: state.earlier });
  }
}
