import { checkOptions, isObject, objectRule, preview, tupleKind, UsageError, useKind } from '#core';
import type { ModelConfig } from '../types/config';
import { inferType } from '../classes/inference';
import { emittedFor, kindOfMember } from '../decorators/member';
import type { MethodDecorator } from '../decorators/method-checks';
import { moduleRule } from '../classes/registry';
import { TypeAdapter } from './type-adapter';
import { assertList, type InferEach, optional } from '../types/containers';
import { defineType, type Infer, type TypeLike, typeRule } from '../types/type';
import type { AnyFunction } from '../types/wrapping';
import type { Input } from './values';

/** Options of `validateCall` and `@ValidateCall`. */
export interface ValidateCallOptions<Returns extends TypeLike = TypeLike, Rest extends TypeLike = TypeLike> {
  /** The type of the return value. If the function returns a promise, the type of the resolved value. */
  readonly returns?: Returns;
  /** The type of any further arguments. */
  readonly rest?: Rest;
  readonly config?: ModelConfig;
  /** The module in which `t.ref` starts its search. */
  readonly module?: string;
}

/** Makes the trailing parameters that accept `undefined` optional. */
type OptionalTail<List> = List extends readonly [...infer Head, infer Last]
  ? undefined extends Last
    ? OptionalTail<Head> | [...Head, Last]
    : List
  : List;
type WithRest<List extends unknown[], Rest> = [Rest] extends [never] ? List : [...List, ...Infer<Rest>[]];
type Arguments<Types extends readonly TypeLike[]> = { -readonly [Index in keyof Types]: Input<Infer<Types[Index]>> };
type CallResult<Result, Returns> = [Returns] extends [never]
  ? Result
  : Result extends PromiseLike<unknown>
    ? Promise<Infer<Returns>>
    : Infer<Returns>;

const isPromiseLike = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof (value as { then?: unknown }).then === 'function';

/** Returns a function that validates its arguments as a tuple, calls `run`, and validates the result if requested. */
function wrap(types: readonly TypeLike[], run: AnyFunction, options: ValidateCallOptions | undefined): AnyFunction {
  assertList('validateCall()', types);
  checkOptions('validateCall()', options, {
    returns: typeRule,
    rest: typeRule,
    config: objectRule,
    module: moduleRule,
  });
  const { returns, rest, config, module } = options ?? {};
  const name = run.name || 'function';
  useKind('tuple', tupleKind);
  const list = defineType<unknown[]>('arguments', rest ? [...types, rest] : types, undefined, (parts, context) => {
    const schemas = parts.map((part) => context.schemaOf(part));
    return { type: 'tuple', items: schemas.slice(0, types.length), rest: schemas[types.length], ofArguments: true };
  });
  const parameters = new TypeAdapter(list, { config: { title: `The call of ${name}`, ...config }, module });
  // The wrapper type lets the adapter take a title even if `returns` is a model, which has its own configuration.
  const resultType =
    returns && defineType('result', [returns], undefined, ([part], context) => context.schemaOf(part!));
  const results =
    resultType && new TypeAdapter(resultType, { config: { title: `The result of ${name}`, ...config }, module });
  const isAsync = run.constructor.name === 'AsyncFunction';

  function call(self: unknown, args: unknown[]): unknown {
    const result: unknown = Reflect.apply(run, self, args);
    if (results === undefined) return result;
    return isPromiseLike(result)
      ? Promise.resolve(result).then((value) => results.validateAsync(value, { fromValues: true }))
      : results.validate(result, { fromValues: true });
  }

  function validated(this: unknown, ...args: unknown[]): unknown {
    // An async function must reject instead of throwing. Its body still starts synchronously unless there are async
    // checks to await.
    if (!isAsync) return call(this, parameters.validate(args));
    return (async () =>
      call(this, parameters.hasAsyncChecks ? await parameters.validateAsync(args) : parameters.validate(args)))();
  }
  return Object.defineProperties(validated, { name: { value: run.name }, length: { value: run.length } });
}

function notAFunction(what: string): UsageError {
  return new UsageError(
    'validate-call-type',
    `Only calls of functions and methods can be validated, but this is ${what}.`,
  );
}

/**
 * Wraps a function to validate its arguments and, optionally, its result. Async checks require an `async` function.
 * @example const repeat = validateCall([t.string(), t.int({ ge: 0 })], (text, count) => text.repeat(count));
 */
export function validateCall<
  const Types extends readonly TypeLike[],
  Result,
  Returns extends TypeLike = never,
  Rest extends TypeLike = never,
>(
  types: Types,
  run: (...args: NoInfer<WithRest<InferEach<Types>, Rest>>) => Result,
  options?: ValidateCallOptions<Returns, Rest>,
): (...args: WithRest<Extract<OptionalTail<Arguments<Types>>, unknown[]>, Rest>) => CallResult<Result, Returns> {
  if (typeof run !== 'function') throw notAFunction(preview(run));
  if (/^class\b/.test(Function.prototype.toString.call(run))) throw notAFunction(`the class ${run.name}`);
  return wrap(types, run, options) as never;
}

function inferParameters(emitted: unknown, { name, length }: AnyFunction): TypeLike[] {
  const types = (Array.isArray(emitted) ? emitted : [undefined]).map((type) =>
    inferType(type, `a parameter of ${name}`),
  );
  // `Function.length` counts the parameters before the first one with a default. The rest are optional.
  if (types.every((type) => type !== undefined))
    return types.map((type, index) => (index < length ? type : optional(type)));
  throw new UsageError(
    'model-field-missing-annotation',
    `The types of the parameters of ${name} cannot be inferred. List them: @ValidateCall([t.string()]).`,
  );
}

/**
 * The method decorator form of `validateCall`. If `types` is omitted, they are inferred from decorator metadata.
 * @example \@ValidateCall([t.int({ gt: 0 })], { returns: User })
 */
export function ValidateCall(types?: readonly TypeLike[], options?: ValidateCallOptions): MethodDecorator {
  return (target: unknown, keyOrContext: unknown, descriptor?: PropertyDescriptor): unknown => {
    const kind = kindOfMember(keyOrContext, descriptor);
    if (kind !== 'method') throw notAFunction(`a ${kind}`);
    const run = (descriptor?.value ?? target) as AnyFunction;
    const validated = wrap(
      types ?? inferParameters(emittedFor(target, keyOrContext, 'design:paramtypes'), run),
      run,
      options,
    );
    if (descriptor === undefined) return validated;
    // Copy the metadata that other decorators, such as NestJS's `@Get()`, stored on the original function.
    // The light build does not load reflect-metadata.
    for (const key of Reflect.getOwnMetadataKeys?.(run) ?? [])
      Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, run), validated);
    return { ...descriptor, value: validated };
  };
}
