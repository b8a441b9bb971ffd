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
import { fieldInfosOf } from '../schemas/field-info';
import { construct } from '../runtime/instances';
import { functionOf } from '../schemas/methods';
import type { AnyFunction } from '../types/wrapping';

// The methods of a model expect an instance of their own class, with its helpers and #private members. For a model
// derived from it they get a stand-in. Whether a method still applies shows in whether it reads a field that is gone.

/** What a derived model takes from one source. */
export interface Part {
  readonly source: Class;
  readonly keeps: (name: string) => boolean;
  /** Set where its fields may be absent. `nested` makes the models in them partial too. */
  readonly partial?: { readonly nested: ((model: Class) => Class) | undefined };
}

const has = ({ keeps, partial }: Part, instance: Instance, name: string): boolean =>
  keeps(name) && (partial === undefined || instance[name] !== undefined);

class AbsentField extends Error {
  constructor(name: string) {
    super(`it needs "${name}", which this model does not have`);
  }
}

const STAND_INS = Symbol('standIns');

/** The derived instance behind each stand-in. */
const owners = new WeakMap<object, Instance>();

/** An instance keeps its stand-ins, so that what `modelPostInit` leaves in one is there for the getters. */
function blankOf(part: Part, instance: Instance): object {
  let find = getOwn(instance, STAND_INS) as ((wanted: Part) => object) | undefined;
  if (find === undefined) {
    const kept = new Map<Part, object>();
    // A Proxy, such as Vue's, would wrap an object and so cut off its #private members. It leaves a function alone.
    find = (wanted) => cached(kept, wanted, () => new (wanted.source as new () => object)());
    Reflect.defineProperty(instance, STAND_INS, { value: find });
  }
  return find(part);
}

function standIn(part: Part, instance: Instance): object {
  const stand = blankOf(part, instance);
  const { fields } = blueprintOf(part.source);
  const holderOf = (name: string): Instance => {
    if (has(part, instance, name)) return instance;
    throw new AbsentField(name);
  };
  for (const name of fields.keys()) {
    Object.defineProperty(stand, name, {
      configurable: true,
      enumerable: has(part, instance, name),
      get: () => holderOf(name)[name],
      set: (value: unknown) => void (holderOf(name)[name] = value),
    });
  }
  // These would read every field of the source.
  const own = instance as Instance & Record<'modelDump' | 'modelDumpJson' | 'modelCopy', AnyFunction>;
  Object.defineProperty(stand, 'modelFieldsSet', { configurable: true, get: () => instance.modelFieldsSet });
  setHidden(stand, 'modelDump', own.modelDump.bind(instance));
  setHidden(stand, 'modelDumpJson', own.modelDumpJson.bind(instance));
  setHidden(stand, 'modelCopy', (options?: { update?: object }) => {
    for (const name of Object.keys(options?.update ?? {})) if (fields.has(name)) holderOf(name);
    return standIn(part, own.modelCopy(options) as Instance);
  });
  if (instance[EXTRA] !== undefined) setHidden(stand, EXTRA, instance[EXTRA]);
  owners.set(stand, instance);
  return stand;
}

/** Gives `undefined` where `run` needs an absent field. */
function ifApplicable(run: () => unknown): unknown {
  const skip = (error: unknown): undefined => {
    if (error instanceof AbsentField) return undefined;
    throw error;
  };
  try {
    const result = run();
    return result instanceof Promise ? result.catch(skip) : result;
  } catch (error) {
    return skip(error);
  }
}

export const readThrough = (part: Part, instance: Instance, name: string): unknown =>
  ifApplicable(() => Reflect.get(standIn(part, instance), name));

export function postInitThrough(part: Part, instance: Instance, context: unknown): unknown {
  return ifApplicable(() => (standIn(part, instance) as Record<'modelPostInit', AnyFunction>).modelPostInit(context));
}

/** An instance of the source that a validator made afresh, as one of the derived model, if it holds all for that. */
function rebuilt(part: Part, fresh: Properties, instance: Instance | undefined, model: Class): object | undefined {
  const { fields } = blueprintOf(part.source);
  const values: Properties = { ...instance?.[EXTRA] };
  for (const [name, field] of Object.entries(fieldInfosOf(model))) {
    const isTaken = fields.has(name) && (instance === undefined ? part.keeps(name) : has(part, instance, name));
    values[name] = isTaken ? fresh[name] : instance?.[name];
    if (values[name] === undefined && field.required) return undefined;
  }
  return construct(model, values);
}

/** What a validator returned, with an instance of the derived model in place of one of the source. */
function translated(part: Part, result: unknown, instance: Instance | undefined, model: Class): unknown {
  if (!(result instanceof part.source)) return result;
  return owners.get(result) ?? rebuilt(part, result as Properties, instance, model);
}

function carryWrapValidator(part: Part, run: AnyFunction): AnyFunction {
  return function (this: Class, data: unknown, handler: ValidatorHandler<Instance>, info: unknown): unknown {
    let instance: Instance | undefined;
    const result = ifApplicable(() => run(data, (input: unknown) => standIn(part, (instance = handler(input))), info));
    return translated(part, result, instance, this) ?? instance ?? handler(data);
  };
}

/** A method of the source, made to run for instances of a model derived from it. */
export function carry(part: Part, method: BlueprintMethod): AnyFunction {
  const run = functionOf(part.source, method);
  if (method.role === 'model-validator' && method.mode === 'wrap') return carryWrapValidator(part, run);
  if (method.isStatic) return run;
  return function (this: Instance, ...args: unknown[]): unknown {
    const stand = standIn(part, this);
    if (method.role === 'model-validator') {
      const result = ifApplicable(() => Reflect.apply(run, stand, args));
      return translated(part, result, this, this.constructor as Class);
    }
    if (method.role === 'model-serializer') {
      const handler = args[0] as SerializerHandler;
      args[0] = (value: object): unknown => handler(owners.get(value) ?? value);
    }
    // A serializer may be there to hide something, so it is never skipped.
    return Reflect.apply(run, stand, args);
  };
}
