import { cached, isObject } from '../base/objects';
import type { ValidationError } from '../errors/validation-error';
import { isFormFor, validateForm } from '../forms/read-form';
import { kindOf } from '../kinds/table';
import { checkOptions } from '../options/rules';
import { settings } from '../options/settings';
import type { CoreConfig } from '../schema/base';
import { Builder, Engine } from '../schema/builder';
import type { InputMode } from '../schema/callbacks';
import type { CoreSchema } from '../schema/core-schema';
import { ignoresRounding } from '../schema/rounding';
import { runChecks } from '../validation/async-checks';
import { holdsLongInteger, readJsonInput } from '../validation/json-input';
import {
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

/** JSON as text, or as bytes in UTF-8 or, with a byte-order mark, UTF-16. */
export type JsonInput = string | Uint8Array | ArrayBuffer;

/** The outcome of a validation that does not throw on bad input. */
export type SafeResult<Output> =
  | { readonly success: true; readonly data: Output; readonly error?: undefined }
  | { readonly success: false; readonly error: ValidationError; readonly data?: undefined };

const NO_OPTIONS = {};

const mayQuoteRounded = ({ input }: Issue): boolean =>
  typeof input === 'number' ? Math.abs(input) > Number.MAX_SAFE_INTEGER : isObject(input);

const hasOnly = (source: object, key: string): boolean => Object.keys(source).every((other) => other === key);

/** Schemas of these kinds without any options are very common, so they share one validator per kind. */
const COMMON_KINDS = ['string', 'int', 'number', 'boolean', 'datetime', 'any'];
const bareValidators = new Map<string, Validator>();

export const validatorEngine = /* @__PURE__ */ new Engine<Validator>((schema, builder) => {
  const make = (): Validator => kindOf(schema).validator(schema, builder);
  const isBare = COMMON_KINDS.includes(schema.type) && hasOnly(schema, 'type') && hasOnly(builder.config, 'title');
  return isBare ? cached(bareValidators, schema.type, make) : make();
});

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
  /** The state of the last call without options. Reusing it saves a third of the time on a small model. */
  #last: ValidationState | undefined;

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
    const state = this.#start('object', options);
    const result = this.#run(input, state);
    // Testing for a form only after a failure keeps the test out of successful calls.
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
    if (isFormFor(this.#schema, input)) return this.safeValidateStrings(input, options);
    const state = this.#start('object', options);
    return this.#finishSafely(this.#run(input, state), state);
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
    if (isFormFor(this.#schema, input)) return this.validateStringsAsync(input, options);
    return this.#runAsync('object', options, (state) => this.#run(input, state));
  }

  validateJsonAsync(input: JsonInput, options?: ValidateJsonOptions): Promise<Output> {
    return this.#runAsync('json', options, (state) => this.#runJson(input, state, options));
  }

  validateStringsAsync(input: unknown, options?: ValidateOptions): Promise<Output> {
    return this.#runAsync('strings', options, (state) => this.#runStrings(input, state));
  }

  #build(): Validator {
    const root = new Builder(validatorEngine, this.#config).build(this.#schema);
    return root.target?.() ?? root;
  }

  /**
   * Returns the state for a call. It is short so that V8 inlines it, and `!== true` is faster than a truthiness test.
   */
  #start(mode: InputMode, options: ValidateOptions | undefined): ValidationState {
    const last = this.#last;
    if (
      options !== undefined ||
      last === undefined ||
      last.isIdle !== true ||
      last.mode !== mode ||
      this.#settings !== settings
    )
      return this.#createState(mode, options);
    last.isIdle = false;
    return last;
  }

  #createState(mode: InputMode, options: ValidateOptions | undefined): ValidationState {
    if (this.#settings !== settings) {
      this.#settings = settings;
      this.#root = this.#build();
      this.#last = undefined;
    }
    if (options === undefined) return (this.#last = new ValidationState(this.#reporter, mode, NO_OPTIONS));
    checkOptions('Validation', options, mode === 'json' ? validateJsonRules : validateRules);
    return new ValidationState(this.#reporter, mode === 'object' && options.fromJson === true ? 'json' : mode, options);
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
    this.#last = undefined;
    if (!isStackOverflow(error, Math.max(state.depth, state.thrownAt))) throw error;
    state.issues.length = 0;
    return state.fail('recursion_loop', undefined);
  }

  #runJson(
    input: unknown,
    state: ValidationState,
    options: ValidateJsonOptions | undefined,
    mayRound = state.allowsFastPath &&
      !options?.allowPartial &&
      (this.#ignoresRounding ??= ignoresRounding(this.#schema, this.#config)),
  ): unknown {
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
    // Drop the cached state, which would keep the input in memory.
    this.#last = undefined;
    return this.#reporter.error(state.issues, state);
  }

  #finishSafely(result: unknown, state: ValidationState): SafeResult<Output> {
    if (result === INVALID) return { success: false, error: this.#error(state) };
    return { success: true, data: this.#finish(result, state) };
  }

  #finish(result: unknown, state: ValidationState): Output {
    if (result === INVALID) throw this.#error(state);
    if (state.allowsFastPath === true && state.truncated === false) state.isIdle = true;
    // Otherwise drop the state, whose tracker would keep the input in memory.
    else this.#last = undefined;
    return result as Output;
  }
}
