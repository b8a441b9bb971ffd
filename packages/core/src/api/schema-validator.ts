import { isObject, setHidden } from '../base/objects';
import type { ValidationError } from '../errors/validation-error';
import { isFormFor, rejectsFormAtOnce, validateForm } from '../forms/read-form';
import { ignoresRounding } from '../kinds/rounding';
import { IS_LIGHT, leftOut } from '../options/light-build';
import { checkOptions } from '../options/rules';
import { settings } from '../options/settings';
import type { CoreConfig } from '../schema/base';
import { Builder } from '../schema/builder';
import type { InputMode } from '../schema/callbacks';
import type { CoreSchema } from '../schema/core-schema';
import { runChecks } from '../validation/async-checks';
import { holdsLongInteger, readJsonInput } from '../validation/json-input';
import {
  isSameOptions,
  reusableOptions,
  type ValidateJsonOptions,
  validateJsonRules,
  type ValidateOptions,
  validateRules,
} from '../validation/options';
import { allowUnfinishedRoot } from '../validation/partial-json';
import { PathTracker } from '../validation/path-tracker';
import { Reporter } from '../validation/reporter';
import { INVALID, type Issue, ValidationState } from '../validation/state';
import type { Validator } from '../validation/validator';
import { isStackOverflow } from '../values/depth';
import { validatorEngine } from './engines';

/** JSON as text, or as bytes in UTF-8 or, with a byte-order mark, UTF-16. */
export type JsonInput = string | Uint8Array | ArrayBuffer;

/** The outcome of a validation that does not throw on bad input. */
export type SafeResult<Output> =
  | { readonly success: true; readonly data: Output; readonly error?: undefined }
  | { readonly success: false; readonly error: ValidationError; readonly data?: undefined };

const NO_OPTIONS = {};

const READ_ERROR = Symbol('readError');

/** All failed results share this getter, because V8 is slow to create and collect an object with one of its own. */
const LAZY_ERROR = {
  enumerable: true,
  configurable: true,
  get(this: { [READ_ERROR]: () => ValidationError }): ValidationError {
    return this[READ_ERROR]();
  },
};

const mayQuoteRounded = ({ input }: Issue): boolean =>
  typeof input === 'number' ? Math.abs(input) > Number.MAX_SAFE_INTEGER : isObject(input);

/**
 * Validates input against a core schema. `Output` is the result type, which is not checked against the schema.
 * @example new SchemaValidator({ type: 'array', items: { type: 'int' } }).validate(['1']); // [1]
 */
export class SchemaValidator<Output = unknown> {
  readonly #schema: CoreSchema;
  readonly #config: CoreConfig;
  readonly #reporter: Reporter;
  #settings = settings;
  #root: Validator;
  #ignoresRounding: boolean | undefined;
  #rejectsForms: boolean | undefined;
  // The states of the last calls without and with options. Reusing one saves most of the time on a small model.
  #last: ValidationState | undefined;
  #lastWithOptions: ValidationState | undefined;

  constructor(schema: CoreSchema, config: CoreConfig = {}) {
    this.#schema = schema;
    this.#config = config;
    this.#root = this.#build();
    this.#reporter = new Reporter(schema, config, () => config.title ?? this.#root.label);
  }

  /** Whether the schema reaches an async check, so that it may need the async methods. */
  get hasAsyncChecks(): boolean {
    return this.#reporter.features.hasAsyncChecks;
  }

  /** Returns the validated value, or throws a `ValidationError`. */
  validate(input: unknown, options?: ValidateOptions): Output {
    if (this.#isForm(input)) return this.validateStrings(input, options);
    const state = this.#start('object', options);
    if (state.mode === 'strings') return this.#finish(this.#runStrings(input, state), state);
    const result = this.#run(input, state);
    if (result === INVALID && isFormFor(this.#schema, input)) return this.validateStrings(input, options);
    return this.#finish(result, state);
  }

  validateJson(input: JsonInput, options?: ValidateJsonOptions): Output {
    const state = this.#start('json', options);
    return this.#finish(this.#runJson(input, state, options), state);
  }

  /** Validates data whose scalars are all text: a record of strings, `URLSearchParams` or `FormData`. */
  validateStrings(input: unknown, options?: ValidateOptions): Output {
    const state = this.#start('strings', options);
    return this.#finish(this.#runStrings(input, state), state);
  }

  /** Like `validate`, but bad input gives a result instead of an exception. */
  safeValidate(input: unknown, options?: ValidateOptions): SafeResult<Output> {
    if (this.#isForm(input)) return this.safeValidateStrings(input, options);
    const state = this.#start('object', options);
    if (state.mode === 'strings') return this.#finishSafely(this.#runStrings(input, state), state);
    const result = this.#run(input, state);
    if (result === INVALID && isFormFor(this.#schema, input)) return this.safeValidateStrings(input, options);
    return this.#finishSafely(result, state);
  }

  /** Like `validateJson`, but bad input gives a result instead of an exception. */
  safeValidateJson(input: JsonInput, options?: ValidateJsonOptions): SafeResult<Output> {
    const state = this.#start('json', options);
    return this.#finishSafely(this.#runJson(input, state, options), state);
  }

  /** Like `validateStrings`, but bad input gives a result instead of an exception. */
  safeValidateStrings(input: unknown, options?: ValidateOptions): SafeResult<Output> {
    const state = this.#start('strings', options);
    return this.#finishSafely(this.#runStrings(input, state), state);
  }

  /** Like `validate`, and then runs the async checks. */
  validateAsync(input: unknown, options?: ValidateOptions): Promise<Output> {
    if (options?.form === true || isFormFor(this.#schema, input)) return this.validateStringsAsync(input, options);
    return this.#runAsync('object', options, (state) => this.#run(input, state));
  }

  validateJsonAsync(input: JsonInput, options?: ValidateJsonOptions): Promise<Output> {
    return this.#runAsync('json', options, (state) => this.#runJson(input, state, options));
  }

  validateStringsAsync(input: unknown, options?: ValidateOptions): Promise<Output> {
    return this.#runAsync('strings', options, (state) => this.#runStrings(input, state));
  }

  /**
   * Looking for a form takes a fifth of the time of a small model. If the schema rejects one at once, the synchronous
   * methods look only after a failure.
   */
  #isForm(input: unknown): boolean {
    if (this.#rejectsForms === true) return false;
    this.#rejectsForms ??= rejectsFormAtOnce(this.#schema);
    return isFormFor(this.#schema, input);
  }

  #build(): Validator {
    const root = new Builder(validatorEngine, this.#config).build(this.#schema);
    return root.parts?.form === 'reference' ? root.parts.target() : root;
  }

  /**
   * Returns the state for a call. It is short so that V8 inlines it, and `!== true` is faster than a truthiness test.
   */
  #start(mode: InputMode, options: ValidateOptions | undefined): ValidationState {
    if (options !== undefined) return this.#startWithOptions(mode, options);
    const last = this.#last;
    if (last === undefined || last.isIdle !== true || last.mode !== mode || this.#settings !== settings)
      return (this.#last = this.#createState(mode, NO_OPTIONS));
    last.isIdle = false;
    return last;
  }

  #startWithOptions(mode: InputMode, options: ValidateOptions): ValidationState {
    const inputMode = mode === 'object' && options?.fromJson === true ? 'json' : mode;
    let state = this.#lastWithOptions;
    if (
      state?.isIdle === true &&
      state.mode === inputMode &&
      this.#settings === settings &&
      isSameOptions(options, state.options)
    ) {
      state.isIdle = false;
    } else {
      checkOptions('Validation', options, mode === 'json' ? validateJsonRules : validateRules);
      const reusable = reusableOptions(options);
      state = this.#createState(
        mode === 'object' && options.form === true ? 'strings' : inputMode,
        reusable ?? options,
      );
      this.#lastWithOptions = reusable && state;
    }
    state.context = options.context;
    return state;
  }

  #createState(mode: InputMode, options: ValidateOptions): ValidationState {
    if (this.#settings !== settings) {
      this.#settings = settings;
      this.#root = this.#build();
      this.#dropStates();
    }
    return new ValidationState(this.#reporter, mode, options);
  }

  /** A state that has issues or a tracker cannot be reused, and would keep the input in memory. */
  #dropStates(): void {
    this.#last = this.#lastWithOptions = undefined;
  }

  #run(input: unknown, state: ValidationState): unknown {
    try {
      return this.#root.validate(input, state);
    } catch (error) {
      return this.#recover(error, state);
    }
  }

  #runStrings(input: unknown, state: ValidationState): unknown {
    try {
      return validateForm(input, this.#schema, this.#root, state);
    } catch (error) {
      return this.#recover(error, state);
    }
  }

  #recover(error: unknown, state: ValidationState): unknown {
    this.#dropStates();
    if (!isStackOverflow(error, Math.max(state.depth, state.thrownAt))) throw error;
    state.issues.length = 0;
    return state.fail('recursion_loop', undefined);
  }

  #runJson(
    input: unknown,
    state: ValidationState,
    options: ValidateJsonOptions | undefined,
    mayRound?: boolean,
  ): unknown {
    if (IS_LIGHT) throw leftOut('Reading JSON text');
    mayRound ??=
      state.allowsFastPath &&
      !options?.allowPartial &&
      (this.#ignoresRounding ??= ignoresRounding(this.#schema, this.#config));
    const value = readJsonInput(input, state, options?.allowPartial, mayRound);
    if (value === INVALID || value === undefined) return value;
    const result = this.#run(value, state);
    if (result !== INVALID) return result;
    if (!mayRound || !state.issues.some(mayQuoteRounded) || !holdsLongInteger(input, state))
      return allowUnfinishedRoot(value, state);
    // Parse again with exact numbers, so that errors show the input as it was written.
    state.issues.length = 0;
    return this.#runJson(input, state, options, false);
  }

  async #runAsync(
    mode: InputMode,
    options: ValidateOptions | undefined,
    run: (state: ValidationState) => unknown,
  ): Promise<Output> {
    const state = this.#start(mode, options);
    if (!this.hasAsyncChecks) return this.#finish(run(state), state);
    const checks = (PathTracker.of(state).checks = []);
    const result = run(state);
    if (result !== INVALID) await runChecks(checks, state);
    return this.#finish(state.issues.length > 0 ? INVALID : result, state);
  }

  #error(state: ValidationState): ValidationError {
    this.#dropStates();
    return this.#reporter.error(state.issues, state);
  }

  #finishSafely(result: unknown, state: ValidationState): SafeResult<Output> {
    return result === INVALID ? this.#failure(state) : { success: true, data: this.#finish(result, state) };
  }

  /** Creating an error takes microseconds, mostly for its stack trace, so that waits until the error is read. */
  #failure(state: ValidationState): SafeResult<Output> {
    const readError = this.#reporter.deferredError(state);
    if (readError === undefined) return { success: false, error: this.#error(state) };
    this.#dropStates();
    const result = { success: false };
    setHidden(result, READ_ERROR, readError);
    return Object.defineProperty(result, 'error', LAZY_ERROR) as SafeResult<Output>;
  }

  #finish(result: unknown, state: ValidationState): Output {
    if (result === INVALID) throw this.#error(state);
    state.context = undefined;
    if (state.allowsFastPath === true && state.truncated === false) state.isIdle = true;
    else this.#dropStates();
    return result as Output;
  }
}
