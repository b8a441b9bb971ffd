// Runs the methods of a source model for instances of a model derived from it (`partial`, `pick`, `omit`, `merge`).
// Those methods expect `this` to be an instance of their own class, with its helper methods and #private members. They
// are therefore called on a source view: a real instance of the source whose fields forward to the derived instance.
import {
  cached,
  type Class,
  EXTRA,
  getOwn,
  type Instance,
  type Properties,
  type SerializerHandler,
  setHidden,
  type ValidatorHandler,
} from '#core';
import { type BlueprintMethod, blueprintOf } from '../classes/blueprint';
import { classSchemasOf } from '../schemas/class-schema';
import { fieldInfosOf } from '../schemas/field-info';
import { runtimeOf } from '../runtime/runtime';
import { functionOf } from '../schemas/methods';
import { declaresNull, type AnyFunction } from '../types/wrapping';
import { assertAvailable, ifApplicable, ifApplicableAsync } from './missing-fields';
import type { PartialMode } from './partial-field';

/** Describes what a derived model takes from one source model. */
export interface SourceSelection {
  readonly source: Class;
  /** Whether the derived model has the source's field or getter of this name. */
  readonly keeps: (name: string) => boolean;
  /** Set for a partial model. */
  readonly partial?: PartialMode;
}

/**
 * Whether the derived model's data has a field that the source's code can use. In a partial model that requires a
 * value, and a `null` that the source would reject does not count as one.
 */
export function has({ source, keeps, partial }: SourceSelection, data: Properties, name: string): boolean {
  if (!keeps(name)) return false;
  if (partial === undefined) return true;
  // `data` may itself be a source view, whose missing fields are not enumerable and must not be read.
  if (!Object.prototype.propertyIsEnumerable.call(data, name)) return false;
  return data[name] === null && partial.nullable
    ? declaresNull(classSchemasOf(source).fields.fields[name]!.schema)
    : data[name] !== undefined;
}

const SOURCE_VIEWS = Symbol('sourceViews');

/** Maps each source view to the derived instance that it forwards to. */
const owners = new WeakMap<object, Instance>();

/**
 * Returns the source instance cached on a derived instance, so that getters see the state that `modelPostInit` left.
 */
function sourceInstanceOf(selection: SourceSelection, instance: Instance): object {
  let find = getOwn(instance, SOURCE_VIEWS) as ((wanted: SourceSelection) => object) | undefined;
  if (find === undefined) {
    const kept = new Map<SourceSelection, object>();
    // The cache is stored behind a function, because a reactive Proxy such as Vue's wraps nested objects, which breaks
    // access to #private members, but does not wrap functions.
    find = (wanted) => cached(kept, wanted, () => new (wanted.source as new () => object)());
    Reflect.defineProperty(instance, SOURCE_VIEWS, { value: find });
  }
  return find(selection);
}

/** Returns the source view of a derived instance. */
function sourceView(selection: SourceSelection, instance: Instance): object {
  const view = sourceInstanceOf(selection, instance);
  const { fields } = blueprintOf(selection.source);
  const holderOf = (name: string): Instance => {
    assertAvailable(view, name, has(selection, instance, name));
    return instance;
  };
  for (const name of fields.keys()) {
    Object.defineProperty(view, name, {
      configurable: true,
      enumerable: has(selection, instance, name),
      get: () => holderOf(name)[name],
      set: (value: unknown) => void (holderOf(name)[name] = value),
    });
  }
  // These members read every field of the source, so forward them to the derived instance.
  const own = instance as Instance & Record<'modelDump' | 'modelDumpJson' | 'modelCopy', AnyFunction>;
  if ('modelDump' in instance) {
    Object.defineProperty(view, 'modelFieldsSet', { configurable: true, get: () => instance.modelFieldsSet });
    setHidden(view, 'modelDump', own.modelDump.bind(instance));
    setHidden(view, 'modelDumpJson', own.modelDumpJson.bind(instance));
    setHidden(view, 'modelCopy', (options?: { update?: object }) => {
      for (const name of Object.keys(options?.update ?? {})) if (fields.has(name)) holderOf(name);
      return sourceView(selection, own.modelCopy(options) as Instance);
    });
  }
  if (instance[EXTRA] !== undefined) setHidden(view, EXTRA, instance[EXTRA]);
  owners.set(view, instance);
  return view;
}

/** Evaluates one of the source's getters for a derived instance. */
export const readSourceGetter = (selection: SourceSelection, instance: Instance, name: string): unknown =>
  ifApplicable((watch) => Reflect.get(watch(sourceView(selection, instance)), name));

export function runSourcePostInit(selection: SourceSelection, instance: Instance, context: unknown): unknown {
  return ifApplicable((watch) =>
    (watch(sourceView(selection, instance)) as Record<'modelPostInit', AnyFunction>).modelPostInit(context),
  );
}

/**
 * Converts a new source instance, returned by a validator, to the derived model. Returns `undefined` if a required
 * field would be missing.
 */
function toDerivedInstance(
  selection: SourceSelection,
  fresh: Properties,
  instance: Instance | undefined,
  model: Class,
): object | undefined {
  const { fields } = blueprintOf(selection.source);
  const values: Properties = { ...instance?.[EXTRA] };
  for (const [name, field] of Object.entries(fieldInfosOf(model))) {
    const isTaken =
      fields.has(name) && (instance === undefined ? selection.keeps(name) : has(selection, instance, name));
    values[name] = isTaken ? fresh[name] : instance?.[name];
    if (values[name] === undefined && field.required) return undefined;
  }
  return runtimeOf(model).construction.construct(values);
}

/** Converts a validator's result to an instance of the derived model, if it is an instance of the source. */
function convertResult(
  selection: SourceSelection,
  result: unknown,
  instance: Instance | undefined,
  model: Class,
): unknown {
  if (!(result instanceof selection.source)) return result;
  return owners.get(result) ?? toDerivedInstance(selection, result as Properties, instance, model);
}

function adaptWrapValidator(selection: SourceSelection, run: AnyFunction): AnyFunction {
  return function (this: Class, data: unknown, handler: ValidatorHandler<Instance>, info: unknown): unknown {
    let instance: Instance | undefined;
    const result = ifApplicable((watch) =>
      run(data, (input: unknown) => watch(sourceView(selection, (instance = handler(input)))), info),
    );
    return convertResult(selection, result, instance, this) ?? instance ?? handler(data);
  };
}

/** Adapts a method of the source so that it can be called for instances of the derived model. */
export function adaptMethod(selection: SourceSelection, method: BlueprintMethod): AnyFunction {
  const run = functionOf(selection.source, method);
  if (method.role === 'model-validator' && method.mode === 'wrap') return adaptWrapValidator(selection, run);
  if (method.isStatic) return run;
  return function (this: Instance, ...args: unknown[]): unknown {
    const view = sourceView(selection, this);
    if (method.role === 'model-validator') {
      const isPresent = (name: string): boolean => has(selection, this, name);
      if (method.fields?.every(isPresent) === false) return undefined;
      if (method.mode === 'async' && ![...blueprintOf(selection.source).fields.keys()].every(isPresent))
        return ifApplicableAsync(view, () => Reflect.apply(run, view, args));
      const result = ifApplicable((watch) => Reflect.apply(run, watch(view), args));
      return convertResult(selection, result, this, this.constructor as Class);
    }
    if (method.role === 'model-serializer') {
      const handler = args[0] as SerializerHandler;
      args[0] = (value: object): unknown => handler(owners.get(value) ?? value);
    }
    // A serializer is never skipped for a missing field, because its purpose may be to hide data.
    return Reflect.apply(run, view, args);
  };
}
