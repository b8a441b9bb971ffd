import { type Messages, t, TypeAdapter, UsageError, type ValidateOptions, ValidationError } from 'modelith';
import type { Application } from '../application/application';
import type { RequestState } from '../application/request-state';
import { withLongs } from '../base/grpc';
import { hasFields } from '../base/schemas';
import type { ModelPipeOptions } from '../options';
import { Failure, throwException } from './errors';
import { FailureCollector } from './failure-collector';
import { isOptionalType, isWholeBody, type Parameter } from './parameter';
import { type InputFormat, ParameterInput } from './parameter-input';
import { containsFiles, convertMulterFiles } from './uploads';

const FORMAT_OPTIONS: Readonly<Record<InputFormat, ValidateOptions | undefined>> = {
  form: undefined,
  strings: { form: false },
  json: { fromJson: true },
  object: undefined,
};

/** One validation of a parameter. */
interface Attempt {
  readonly options: ModelPipeOptions;
  readonly format: InputFormat;
  readonly validateOptions: ValidateOptions | undefined;
  readonly application: Application | undefined;
}

function messagesFor({ messages }: ModelPipeOptions, state: RequestState | undefined): Messages | undefined {
  if (typeof messages !== 'function') return messages;
  if (state !== undefined) return state.request && messages(state.request);
  throw new UsageError(
    'invalid-option',
    'A function as "messages" needs the request. Import ModelithModule, and for a GraphQL field resolver, set ' +
      "fieldResolverEnhancers: ['interceptors'].",
  );
}

/** Validates the value of one handler parameter on each request, and throws the exception that the client will see. */
export class ParameterValidator {
  readonly #adapter: TypeAdapter;
  /** Validates an object whose only field is the parameter, so that the rules for absent and nested fields apply. */
  readonly #asField: TypeAdapter<Record<string, unknown>>;
  readonly #input: ParameterInput;
  #isOptional: boolean | undefined;
  #takesMulterFiles: boolean | undefined;

  /** There is no `application` if `ModelPipe` is used without the module. */
  constructor(
    readonly parameter: Parameter,
    private readonly application?: Application,
  ) {
    const { name, source } = parameter;
    const type = parameter.isGrpc ? withLongs(parameter.type) : parameter.type;
    this.#adapter = new TypeAdapter(type);
    this.#asField = new TypeAdapter(t.object({ [name ?? source]: type }, { name: 'The request' }));
    this.#input = new ParameterInput(parameter);
  }

  /** Returns the validated value, or a promise if it has to wait for a context, an async check or other parameters. */
  validate(value: unknown, options: ModelPipeOptions, state?: RequestState): unknown {
    const { source, type } = this.parameter;
    const context = state?.context;
    this.#takesMulterFiles ??= source === 'custom' && containsFiles(type);
    const converted = this.#takesMulterFiles ? convertMulterFiles(value) : undefined;
    const result =
      context === undefined && converted === undefined
        ? this.#validate(value, options, state, undefined)
        : Promise.all([converted, context]).then(([files, built]) =>
            this.#validate(files ?? value, options, state, built),
          );
    if (!(result instanceof Promise)) return this.#throwIfFailed(result, state);
    if (state?.hasSeveralParameters) FailureCollector.of(state).waitFor(result);
    return result.then((resolved) => this.#throwIfFailed(resolved, state));
  }

  #throwIfFailed(result: unknown, state: RequestState | undefined): unknown {
    if (!(result instanceof Failure)) return result;
    return state?.hasSeveralParameters ? FailureCollector.of(state).reject(result) : throwException([result]);
  }

  /** Returns the validated value or a `Failure`. If the type has async checks, it may return a promise of either. */
  #validate(value: unknown, options: ModelPipeOptions, state: RequestState | undefined, context: unknown): unknown {
    const { source, name, type } = this.parameter;
    // GraphQL has already rejected a missing or null argument, unless the schema declares it as nullable.
    if (source === 'args' && (value === undefined || value === null)) return value;

    const format = this.#input.formatOf(value, state);
    const { strict, extra } = options;
    const messages = messagesFor(options, state);
    let validateOptions = FORMAT_OPTIONS[format];
    if (strict !== undefined || extra !== undefined || context !== undefined || messages !== undefined)
      validateOptions = { ...validateOptions, strict, extra, context, messages };
    const attempt = { options, format, validateOptions, application: state?.application ?? this.application };

    const isPicked = format === 'form' && name !== undefined;
    const input = isPicked ? this.#input.readPickedEntries(name, value, state) : this.#input.read(value, state);
    if (input !== undefined)
      return isPicked ? this.#runAsField(input, attempt) : this.#run(this.#adapter, input, attempt);
    if ((this.#isOptional ??= isOptionalType(type))) return undefined;
    // A body that was sent in a format the server does not parse is also `undefined`. That must not pass as empty.
    const mayBeEmpty = isWholeBody(this.parameter) && !state?.hasUnparsedBody && hasFields(this.#adapter.coreSchema);
    return mayBeEmpty ? this.#validateEmptyBody(attempt) : this.#reportMissing(attempt);
  }

  /** Validates `{}`. If fields are required, the client is told that the body is missing, and not that each field is. */
  #validateEmptyBody(attempt: Attempt): unknown {
    // `ValidationPipe` does name each field.
    const namesFields = attempt.options.errorFormat === 'class-validator';
    return chain(this.#run(this.#adapter, {}, attempt), (result) =>
      !namesFields && result instanceof Failure && result.error.errors().some(({ type }) => type === 'missing')
        ? this.#reportMissing(attempt)
        : result,
    );
  }

  #reportMissing(attempt: Attempt): Failure {
    return this.#toFailure(this.#asField.safeValidate({}, attempt.validateOptions).error, attempt, true);
  }

  #runAsField(input: unknown, attempt: Attempt): unknown {
    const { name, source } = this.parameter;
    return chain(this.#run(this.#asField, input, attempt), (result) =>
      result instanceof Failure ? result : (result as Record<string, unknown>)[name ?? source],
    );
  }

  #run(adapter: TypeAdapter, input: unknown, attempt: Attempt): unknown {
    const { format, validateOptions } = attempt;
    const isText = format === 'form' || format === 'strings';
    if (adapter.hasAsyncChecks) {
      const result = isText
        ? adapter.validateStringsAsync(input, validateOptions)
        : adapter.validateAsync(input, validateOptions);
      return result.catch((error) => this.#toFailure(error, attempt, adapter === this.#asField));
    }
    try {
      return isText ? adapter.validateStrings(input, validateOptions) : adapter.validate(input, validateOptions);
    } catch (error) {
      return this.#toFailure(error, attempt, adapter === this.#asField);
    }
  }

  /** Wraps a validation error, starting each location with the parameter's source and key. Other errors are rethrown. */
  #toFailure(error: unknown, { options, application }: Attempt, isField: boolean): Failure {
    if (!(error instanceof ValidationError)) throw error;
    const { source, name } = this.parameter;
    const prefix = name === undefined ? [source] : [source, name];
    const details = error.errors().map(({ loc, ...detail }) => {
      const path = isField ? loc.slice(1) : loc;
      const header = source === 'header' ? this.#input.keys.get(path[0] as string)?.header : undefined;
      return { ...detail, loc: [...prefix, ...(header === undefined ? path : [header, ...path.slice(1)])] };
    });
    return new Failure(
      this.parameter,
      options,
      new ValidationError(error.title, details, { truncated: error.truncated }),
      application,
    );
  }
}

/** Applies `next` to a result now, or once it has resolved if it is a promise. */
const chain = (result: unknown, next: (resolved: unknown) => unknown): unknown =>
  result instanceof Promise ? result.then(next) : next(result);
