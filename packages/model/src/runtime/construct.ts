import {
  absentFieldRemover,
  type Class,
  emitIsPlain,
  EXTRA,
  GUARD_FIELDS,
  type Instance,
  type ModelHooks,
  isObject,
  js,
  lines,
  literal,
  lookupPaths,
  makeDefault,
  noteDefault,
  preview,
  readPath,
  RECEIVED_DEFAULTS,
  setHidden,
  UsageError,
  warmUp,
  when,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import { classSchemasOf, hasPostInit, needsAssignmentGuards } from '../schemas/class-schema';

/** Implements `modelConstruct` for one class. */
export interface Constructor {
  /** Creates an instance from values keyed by name or alias, with defaults but no validation. */
  construct: (values: unknown) => object;
}

export function createConstructor(model: Class): Constructor {
  const blueprint = blueprintOf(model);
  const { fields, config, abstract } = classSchemasOf(model).fields;
  if (abstract === true)
    throw new UsageError('abstract-model-instantiated', `${model.name} is abstract. Construct a subclass.`);
  const names = Object.keys(fields);
  const absentFields = absentFieldRemover(names);
  const isGuarded = needsAssignmentGuards(blueprint);
  const callsPostInit = hasPostInit(model);

  /** Sets one field, adds the key that it read to `used`, and returns the updated list of received defaults. */
  function setField(
    instance: Instance,
    index: number,
    values: object,
    received: unknown[] | undefined,
    used?: Set<unknown>,
  ): unknown[] | undefined {
    const name = names[index]!;
    const field = fields[name]!;
    for (const path of [[name], ...lookupPaths(name, field.validationAlias, true, false)]) {
      const value = readPath(values, path, true);
      if (value === undefined) continue;
      used?.add(path[0]);
      instance[name] = value;
      return received;
    }
    const value = makeDefault(name, field, { holder: instance, names, count: index });
    if (value !== undefined || Object.hasOwn(instance, name)) instance[name] = value;
    return value === undefined ? received : noteDefault(received, name, value);
  }

  function finish(filled: Instance, hasAbsent: boolean, received: unknown[] | undefined): Instance {
    const instance = hasAbsent ? absentFields.remove(filled) : filled;
    if (received !== undefined) setHidden(instance, RECEIVED_DEFAULTS, received);
    if (isGuarded) (model as ModelHooks)[GUARD_FIELDS](instance);
    if (callsPostInit) (instance.modelPostInit as (context: unknown) => void).call(instance, undefined);
    return instance;
  }

  const constructor: Constructor = {
    construct(given) {
      const values = blueprint.isRoot ? { root: given } : (given ?? {});
      if (!isObject(values))
        throw new UsageError(
          'invalid-option',
          `modelConstruct() takes an object of values, but got ${preview(values)}.`,
        );
      const instance = new (model as new () => Instance)();
      const used = new Set<unknown>();
      let received: unknown[] | undefined;
      for (const index of names.keys()) received = setField(instance, index, values, received, used);
      if (config?.extra === 'allow') {
        const extras = Object.entries(values).filter(([key, value]) => value !== undefined && !used.has(key));
        setHidden(instance, EXTRA, Object.fromEntries(extras));
      }
      return finish(
        instance,
        names.some((name) => instance[name] === undefined),
        received,
      );
    },
  };
  if (blueprint.isRoot || config?.extra === 'allow') return constructor;

  warmUp(constructor, 'construct', (bindings, fallback) => {
    const steps = names.map((key, index) => {
      const { validationAlias, default: fixed, defaultFactory } = fields[key]!;
      const name = literal(key);
      const hasOnlyName = (validationAlias ?? defaultFactory) === undefined && fixed === undefined;
      return js`if ((value = input[${name}]) !== undefined) target[${name}] = value;
  else {
    ${when(hasOnlyName, js`if (target[${name}] !== undefined)`)} received = ${bindings.constant(setField)}(target, ${literal(index)}, input, received);
    hasAbsent ||= target[${name}] === undefined;
  }`;
    });
    return js`function (input) {
  if (typeof input !== 'object' || input === null || !${emitIsPlain(js`input`, bindings)}) return ${fallback}(input);
  const target = new ${bindings.constant(model)}();
  let value, received, hasAbsent = false;
  ${lines(steps)}
  return ${bindings.constant(finish)}(target, hasAbsent, received);
}`;
  });
  return constructor;
}
