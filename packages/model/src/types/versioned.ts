// `t.versioned()`: stored data that says which version of its shape it has.
import {
  cached,
  checkOptions,
  type CoreSchema,
  countRule,
  type FieldSchema,
  hasAttributes,
  inputKeys,
  inputStructures,
  isModelInstance,
  isPlainObject,
  type JsonSchema,
  type JsonSchemaHandler,
  KnownError,
  mapChildSchemas,
  objectRule,
  type Properties,
  SerializationError,
  type SerializerHandler,
  stringRule,
  structureOf,
  UsageError,
  ValidationError,
  type ValidationInfo,
} from '#core';
import type { Encoded } from './markers';
import { type DeclaredInput, defineType, type Infer, type Type, type TypeLike } from './type';
import { withValidator } from './wrapping';

/** Options of `t.versioned`. */
export interface VersionedOptions<Key extends string = string> {
  /** The key of the stored data that holds its version. */
  readonly key: Key;
  /** The version that the type describes, and that dumps write. */
  readonly version: number;
  /** The version of data that lacks the key. Without this option the key is required. */
  readonly unversioned?: number;
  /** `upgrades[n]` turns the plain data of version n into that of version n + 1. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- old data may have any shape, and has no type
  readonly upgrades?: Readonly<Record<number, (data: any) => object>>;
}

/** The value itself has no version. Input may have the key, and JSON has it. */
type WithVersion<Value, Key extends string> = string extends Key
  ? Value
  : Encoded<Value, Value & Partial<Record<Key, number>>, Value & Record<Key, number>>;

/**
 * Returns a function that adds a field to the models and objects of a type, for JSON Schema. Each model becomes a new
 * definition, with `suffix` in its name.
 */
function fieldAdder(key: string, field: FieldSchema, suffix: string): (schema: CoreSchema) => CoreSchema {
  const references = new Map<unknown, CoreSchema>();
  return function add(schema): CoreSchema {
    if (schema.type === 'model' || schema.type === 'object')
      return inputKeys(schema.fields).has(key) ? schema : { ...schema, fields: { [key]: field, ...schema.fields } };
    // The items of a list do not get the key, and may refer back to the list.
    if (!['wrapper', 'union'].includes(structureOf(schema).form)) return schema;
    if (schema.type !== 'lazy') return mapChildSchemas(schema, add);
    const name = schema.name && schema.name + suffix;
    return cached(references, schema.resolve, () => {
      const target = add(schema.resolve());
      return { ...schema, name, resolve: () => target };
    });
  };
}

/**
 * Stored data of an object or a model. Earlier versions are upgraded before they are validated, and later ones are
 * rejected. A dump writes the version.
 * @example t.versioned(Price, { key: 'v', version: 2, upgrades: { 1: ({ euros }) => ({ cents: euros * 100 }) } })
 */
export function versioned<Inner extends TypeLike, Key extends string = string>(
  inner: Inner,
  options: VersionedOptions<Key>,
): Type<WithVersion<Infer<Inner>, Key>, WithVersion<DeclaredInput<Inner>, Key>> {
  // `null` makes the check report a required option that is absent.
  const { key = null, version = null } = { ...options };
  checkOptions(
    't.versioned()',
    { ...options, key, version },
    { key: stringRule, version: countRule, unversioned: countRule, upgrades: objectRule },
  );
  return defineVersioned(inner, { ...options });
}

function defineVersioned<Output>(inner: TypeLike, options: VersionedOptions): Type<Output> {
  const { key, version, unversioned, upgrades = {} } = options;
  let oldest = version;
  while (typeof upgrades[oldest - 1] === 'function') oldest--;
  const isKnown = (given: unknown): given is number =>
    Number.isInteger(given) && Number(given) >= oldest && Number(given) <= version;
  if (Object.keys(upgrades).length !== version - oldest || !isKnown(unversioned ?? version)) {
    throw new UsageError(
      'invalid-option',
      `t.versioned() needs one upgrade for each version from the oldest to ${version - 1}, and no others.`,
    );
  }

  function rejection(input: unknown): ValidationError {
    const isNewer = Number(input) > version;
    const { type, message } =
      input === undefined
        ? new KnownError('missing')
        : isNewer
          ? {
              type: 'version_too_new',
              message: `The data is newer than version ${version}, the latest that this code knows`,
            }
          : { type: 'version_unknown', message: `Expected a version from ${oldest} to ${version}` };
    return new ValidationError('versioned', [{ type, loc: [key], msg: message, input }]);
  }

  function upgrade(input: unknown, { fromValues }: ValidationInfo, isField: boolean): unknown {
    if (!hasAttributes(input) || isModelInstance(input)) return input;
    const { [key]: given = fromValues ? version : unversioned, ...rest } = input as Properties;
    // Forms and some database drivers give every number as text.
    const stored = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
    if (!isKnown(stored)) throw rejection(given);
    // A copy of an ORM's instance would lose its getters.
    if (stored === version && !isPlainObject(input)) return input;
    let data: Properties = rest;
    for (let from = stored; from < version; from++) {
      const result = upgrades[from]!(data);
      if (!isPlainObject(result))
        throw new UsageError('validator-no-result', `Upgrade ${from} of t.versioned() must return a plain object.`);
      data = result;
    }
    const current: Properties = { ...data, [key]: version };
    if (!isField) delete current[key];
    return current;
  }

  function dump(value: unknown, handler: SerializerHandler): unknown {
    const data = handler(value);
    if (data === null || data === undefined) return data;
    if (isPlainObject(data) && (data[key] === undefined || data[key] === version)) return { [key]: version, ...data };
    throw new SerializationError(`only an object without a "${key}" of its own can hold its version`);
  }

  const literal: CoreSchema = { type: 'literal', values: [version] };
  const withKey = fieldAdder(key, { schema: literal }, `V${version}`);
  const withOptionalKey = fieldAdder(key, { schema: { type: 'optional', schema: literal } }, `V${version}`);

  return defineType('versioned', [inner], options, ([part], context) => {
    const schema = context.schemaOf(part!);
    let isField: boolean | undefined;
    function run(input: unknown, info: ValidationInfo): unknown {
      isField ??= inputStructures(schema).some((one) => one.form === 'fields' && inputKeys(one.fields).has(key));
      return upgrade(input, info, isField);
    }
    function jsonSchema(_: unknown, handler: JsonSchemaHandler): JsonSchema {
      const isInput = handler.mode === 'validation';
      const current = handler((isInput && unversioned === version ? withOptionalKey : withKey)(schema));
      if (!isInput || oldest === version) return current;
      // The shapes of earlier versions are not declared.
      const properties = { [key]: { type: 'integer', minimum: oldest, maximum: version - 1 } };
      return {
        anyOf: [current, { type: 'object', properties, required: (unversioned ?? version) < version ? [] : [key] }],
      };
    }
    // The chain keeps `partial(Model, { deep: true })` out, because an upgrade needs complete data.
    return {
      type: 'chain',
      steps: [withValidator(schema, 'before', run, 't.versioned()')],
      serialization: { mode: 'wrap', function: dump, writesInput: true },
      metadata: { jsonSchema },
    };
  });
}
