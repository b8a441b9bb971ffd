import { TypeAdapter, type ValidateOptions, ValidationError } from 'modelith';
import type { ModelPipeOptions } from '../options';
import type { RequestState } from '../application/request-state';
import { createException } from './errors';
import { type InputKey, inputKeysOf } from './input-keys';
import { errorIfAbsent, type Parameter } from './parameter';
import { expandBracketKeys, readHeaders } from './string-inputs';

const FROM_JSON: ValidateOptions = { fromJson: true };

/** Validates the value of one handler parameter on each request, and throws the exception that the client will see. */
export class ParameterValidator {
  readonly #adapter: TypeAdapter;
  #absentResult: { readonly error: ValidationError | undefined } | undefined;
  #inputKeys: ReadonlyMap<string, InputKey> | undefined;

  constructor(readonly parameter: Parameter) {
    this.#adapter = new TypeAdapter(parameter.type);
  }

  /** Returns the validated value. It returns a promise only if the `context` option or an async check requires one. */
  validate(value: unknown, options: ModelPipeOptions, state?: RequestState): unknown {
    const context = state?.context;
    if (context === undefined) return this.#validate(value, options, state, undefined);
    return context.then((resolved) => this.#validate(value, options, state, resolved));
  }

  #validate(value: unknown, options: ModelPipeOptions, state: RequestState | undefined, context: unknown): unknown {
    const { source } = this.parameter;
    const adapter = this.#adapter;
    const input = this.#inputOf(value, state);
    if (input === undefined) return this.#handleAbsent(options);

    const isStrings = source === 'body' ? state?.isForm === true : source !== 'custom';
    const { strict, extra } = options;
    let validateOptions = source === 'body' && !isStrings ? FROM_JSON : undefined;
    if (strict !== undefined || extra !== undefined || context !== undefined)
      validateOptions = { ...validateOptions, strict, extra, context };

    if (adapter.hasAsyncChecks) {
      const result = isStrings
        ? adapter.validateStringsAsync(input, validateOptions)
        : adapter.validateAsync(input, validateOptions);
      return result.catch((error) => this.#reject(error, options));
    }
    try {
      return isStrings ? adapter.validateStrings(input, validateOptions) : adapter.validate(input, validateOptions);
    } catch (error) {
      return this.#reject(error, options);
    }
  }

  get #keys(): ReadonlyMap<string, InputKey> {
    return (this.#inputKeys ??= inputKeysOf(this.parameter.type));
  }

  /** Converts the value that Nest passes into the shape that the type expects. `undefined` means it was not sent. */
  #inputOf(value: unknown, state: RequestState | undefined): unknown {
    const { source, name } = this.parameter;
    if (source === 'header') return readHeaders(value as Record<string, unknown>, this.#keys);
    if (source === 'body' && state?.hasEmptyBody) return undefined;
    if (source !== 'query' && !(source === 'body' && state?.isForm)) return value;
    if (name === undefined) return expandBracketKeys(value, this.#keys);
    // For `@Query('tag')`, Nest passes only the key `tag`. Look in the request for keys such as `tag[]` as well.
    const original = state?.request?.[source];
    const expanded = expandBracketKeys(original, new Set([name]));
    return expanded === original ? value : (expanded as Record<string, unknown>)[name];
  }

  #handleAbsent(options: ModelPipeOptions): unknown {
    const { error } = (this.#absentResult ??= { error: errorIfAbsent(this.parameter.type) });
    return error && this.#reject(error, options);
  }

  /** Throws the exception for a validation error, after adding the parameter's source and key to each location. */
  #reject(error: unknown, options: ModelPipeOptions): Promise<never> {
    if (!(error instanceof ValidationError)) throw error;
    const { source, name, isMessage } = this.parameter;
    const prefix = name === undefined ? [source] : [source, name];
    const details = error.errors().map(({ loc, ...detail }) => {
      const header = source === 'header' ? this.#keys.get(loc[0] as string)?.header : undefined;
      return { ...detail, loc: [...prefix, ...(header === undefined ? loc : [header, ...loc.slice(1)])] };
    });
    const located = new ValidationError(error.title, details, { truncated: error.truncated });
    const exception = createException(located, options, isMessage);
    if (!(exception instanceof Promise)) throw exception;
    return exception.then((resolved) => {
      throw resolved;
    });
  }
}
