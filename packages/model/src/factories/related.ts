// Lets a model read an instance of a related class. Derived classes carry this code, so that other programs lack it.
import {
  aliasPaths,
  buildInstance,
  cached,
  type Class,
  type CoreSchema,
  EXTRA,
  getOwn,
  hasTypeOf,
  type Instance,
  INVALID,
  isFieldSet,
  isPlainObject,
  type ModelParts,
  type Properties,
  READ_RELATED,
  readPath,
  RECEIVED_DEFAULTS,
  type RelatedReader,
  setHidden,
  type ValidationState,
  withFieldSchemas,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import {
  areRelated,
  converts,
  hasFields,
  methodsBeyond,
  orCleared,
  SELECTIONS,
  sharedFields,
  unchanged,
} from './lineage';
import type { SourceSelection } from './source-view';

const KEPT = /* @__PURE__ */ unchanged();

function createReader(parts: ModelParts, source: Class): RelatedReader {
  const { plan, lifecycle } = parts;
  const model = lifecycle.schema.class;
  const sourceBlueprint = blueprintOf(source);
  const shared =
    (plan.config.revalidateInstances ?? 'never') === 'never'
      ? sharedFields(model, source)
      : new Map<string, CoreSchema>();
  const isPrepared = !methodsBeyond(blueprintOf(model), sourceBlueprint).some(
    ({ role, mode }) => role === 'model-validator' && mode === 'before',
  );
  const lacksFields = plan.names.some((name) => !sourceBlueprint.fields.has(name));
  const typeTests = new Map<string, (value: unknown) => boolean>();

  /**
   * `fromAttributes` is for instances that an ORM has filled without validation. Their values are validated, unless
   * that would convert one that has the field's type already.
   */
  function isConverted(name: string, value: unknown): boolean {
    const { schema } = plan.fields[plan.names.indexOf(name)]!.schema;
    const createTest = (): ((value: unknown) => boolean) =>
      converts(schema, plan.config, false) ? hasTypeOf(schema, plan.config) : () => false;
    return cached(typeTests, name, createTest)(value);
  }

  function valuesOf(instance: Instance, fromAttributes: boolean): Properties {
    const entries = plan.fields.map(({ name, schema }) => {
      const aliases = fromAttributes && !shared.has(name) ? aliasPaths(schema.validationAlias) : [];
      // An extra key must not fill a field that the source leaves out on purpose.
      const paths = [...aliases, [name]].filter(
        ([key]) => sourceBlueprint.fields.has(String(key)) || getOwn(instance[EXTRA] ?? {}, key!) === undefined,
      );
      const value = paths.map((path) => readPath(instance, path, true)).find((found) => found !== undefined);
      return [name, sourceBlueprint.fields.get(name)?.addsNull ? orCleared(value, schema.schema) : value];
    });
    return { ...instance[EXTRA], ...Object.fromEntries(entries) } as Properties;
  }

  function read(instance: Instance, state: ValidationState): unknown {
    const fromAttributes = (state.options.fromAttributes ?? plan.config.fromAttributes) === true;
    const values = valuesOf(instance, fromAttributes);
    // The source has run the before validators. They run again only to supply the fields that it lacks.
    const prepared = isPrepared && lacksFields ? lifecycle.prepare({ ...values }, state) : values;
    if (prepared === INVALID) return prepared;
    for (const name of isPlainObject(prepared) ? plan.names : [])
      if (!sourceBlueprint.fields.has(name)) values[name] = (prepared as Properties)[name];
    const variant = withFieldSchemas(plan, (name) => {
      if (values[name] === undefined || !shared.has(name)) return undefined;
      // A default was never validated, and need not be valid. One with fields may be partial, and must be completed.
      if (!isFieldSet(instance, name)) return (hasFields(values[name]) ? shared.get(name) : undefined) ?? KEPT;
      return fromAttributes && !isConverted(name, values[name]) ? undefined : shared.get(name);
    });
    setHidden(values, RECEIVED_DEFAULTS, instance[RECEIVED_DEFAULTS]);
    const result = buildInstance({ ...parts, plan: variant }, values, values, state);
    // A union prefers a member that keeps the instance. With `fromAttributes`, any model reads it, so none is special.
    state.hasRebuilt ||= !fromAttributes;
    return result;
  }

  return { isPrepared, read: (instance, state) => state.readValues(() => read(instance, state)) };
}

const readers = new WeakMap<object, WeakMap<Class, RelatedReader | null>>();

function readerOf(parts: ModelParts, source: Class): RelatedReader | undefined {
  const create = (): RelatedReader | null =>
    areRelated(parts.lifecycle.schema.class, source) ? createReader(parts, source) : null;
  return (
    cached(
      cached(readers, parts.plan, () => new WeakMap()),
      source,
      create,
    ) ?? undefined
  );
}

/** Records where a derived class comes from, so that it and its sources take each other's instances. */
export function relateToSources(model: Class, selections: readonly SourceSelection[]): void {
  setHidden(model, SELECTIONS, selections);
  setHidden(model, READ_RELATED, readerOf);
}
