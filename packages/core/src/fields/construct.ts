import { isObject, setHidden } from '../base/objects';
import type { Location } from '../errors/location';
import { preview } from '../errors/preview';
import { UsageError } from '../errors/usage-error';
import { aliasPaths } from '../schema/aliases';
import type { ModelSchema } from '../schema/fields';
import { type ResolvedField, resolveFields } from '../schema/resolved-field';
import { EXTRA, type Instance } from '../values/instance';
import { AbsentFieldRemover } from './absent';
import { makeDefault } from './defaults';
import { Filling } from './filling';

/** Creates instances of a model from trusted values, keyed by name or alias, with defaults but no validation. */
export class ModelConstructor {
  readonly fields: readonly ResolvedField[];
  readonly #names: readonly string[];
  readonly #paths: readonly (readonly Location[])[];
  readonly absentFields: AbsentFieldRemover;

  /** `complete` runs on each instance once it is filled. */
  constructor(
    readonly schema: ModelSchema,
    readonly complete: ((instance: Instance) => void) | undefined,
  ) {
    this.fields = resolveFields(schema);
    this.#names = Object.keys(schema.fields);
    this.#paths = this.fields.map(({ name, schema }) => [[name], ...aliasPaths(schema.validationAlias)]);
    this.absentFields = new AbsentFieldRemover(this.#names);
  }

  /** It is a property so that the compiler can replace it. */
  construct = (given: unknown): object => {
    const values = given ?? {};
    if (!isObject(values))
      throw new UsageError('invalid-option', `modelConstruct() takes an object of values, but got ${preview(values)}.`);
    const filling = new Filling(new (this.schema.class as new () => Instance)());
    this.absentFields.noteNew(filling.target);
    const used = new Set<unknown>();
    for (const index of this.fields.keys()) if (this.setField(filling, index, values)) used.add(filling.path[0]);
    if (this.schema.config?.extra === 'allow') {
      const extras = Object.entries(values).filter(([key, value]) => value !== undefined && !used.has(key));
      setHidden(filling.target, EXTRA, Object.fromEntries(extras));
    }
    const instance = filling.finish(this.absentFields);
    this.complete?.(instance);
    return instance;
  };

  /** Gives a field its value or else its default, and returns whether it had a value. */
  setField(filling: Filling, index: number, values: object): boolean {
    const field = this.fields[index]!;
    const value = filling.read(values, this.#paths[index]!, true);
    if (value !== undefined) filling.store(field.name, value);
    else
      filling.storeDefault(
        field.name,
        makeDefault(field, { holder: filling.target, names: this.#names, count: index }),
        true,
      );
    return value !== undefined;
  }
}
