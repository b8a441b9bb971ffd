import { isObject, setHidden } from '../base/objects';
import { preview } from '../errors/preview';
import { UsageError } from '../errors/usage-error';
import { lookupPaths } from '../schema/aliases';
import type { ModelSchema } from '../schema/fields';
import { EXTRA, type Instance, RECEIVED_DEFAULTS } from '../values/instance';
import { AbsentFieldRemover } from './absent';
import { makeDefault, noteDefault } from './defaults';
import { readPath } from './reading';

/** Creates instances of a model from trusted values, keyed by name or alias, with defaults but no validation. */
export class ModelConstructor {
  readonly names: readonly string[];
  readonly absentFields: AbsentFieldRemover;

  /** `complete` runs on each instance once it is filled. */
  constructor(
    readonly schema: ModelSchema,
    readonly complete: ((instance: Instance) => void) | undefined,
  ) {
    this.names = Object.keys(schema.fields);
    this.absentFields = new AbsentFieldRemover(this.names);
  }

  /** It is a property so that the compiler can replace it. */
  construct = (given: unknown): object => {
    const { names, schema } = this;
    const values = given ?? {};
    if (!isObject(values))
      throw new UsageError('invalid-option', `modelConstruct() takes an object of values, but got ${preview(values)}.`);
    let instance = new (schema.class as new () => Instance)();
    const used = new Set<unknown>();
    let received: unknown[] | undefined;
    for (const index of names.keys()) received = this.setField(instance, index, values, received, used);
    if (schema.config?.extra === 'allow') {
      const extras = Object.entries(values).filter(([key, value]) => value !== undefined && !used.has(key));
      setHidden(instance, EXTRA, Object.fromEntries(extras));
    }
    if (names.some((name) => instance[name] === undefined)) instance = this.absentFields.remove(instance);
    return this.finish(instance, received);
  };

  /** Sets one field, adds the key that it read to `used`, and returns the updated list of received defaults. */
  setField(
    instance: Instance,
    index: number,
    values: object,
    received: unknown[] | undefined,
    used?: Set<unknown>,
  ): unknown[] | undefined {
    const { names } = this;
    const name = names[index]!;
    const field = this.schema.fields[name]!;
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

  finish(instance: Instance, received: unknown[] | undefined): Instance {
    if (received !== undefined) setHidden(instance, RECEIVED_DEFAULTS, received);
    this.complete?.(instance);
    return instance;
  }
}
