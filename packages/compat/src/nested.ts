import { type Class, t, type Type, type TypeLike, type ValidationInfo } from 'modelith';
import { isRecord } from '#shared';
import { assignToNew, CONVERTED, createInstance } from './instances';
import { modelSchemaOf, schemaOfInstance, type Untyped } from './schemas';

/**
 * Creates an instance of a class from an object **without validating it**, as `@Type` does without `@ValidateNested`.
 * Any other value is kept as it is. To validate the object, use the model itself as the type.
 * @example \@Field(unchecked(() => Role)) role!: Role;
 */
export function unchecked<Instance>(getClass: () => Class<Instance>): Type<Instance> {
  function instantiate(value: unknown, info: ValidationInfo): unknown {
    if (Array.isArray(value)) return value.map((item) => instantiate(item, info));
    if (!isRecord(value) || info.context === CONVERTED) return value;
    const owner = getClass() as Class;
    const model = modelSchemaOf(owner);
    return model === undefined ? assignToNew(owner, value) : createInstance(model, value, 'keep', info.context);
  }
  // A dump rejects an instance of a class that is not a model.
  const toData = (value: unknown): unknown =>
    isRecord(value) && value instanceof getClass() && schemaOfInstance(value) === undefined ? { ...value } : value;
  return t.custom(() => ({
    type: 'function-before',
    function: instantiate,
    schema: { type: 'any' },
    serialization: { function: toData },
  }));
}

/** Options of `subTypes`. They are those of class-transformer's `@Type`. */
export interface SubTypeOptions {
  readonly discriminator: {
    readonly property: string;
    readonly subTypes: readonly { readonly name: string; readonly value: TypeLike }[];
  };
  /** Keeps the discriminator in the data that the selected model validates. By default it is removed. */
  readonly keepDiscriminatorProperty?: boolean;
}

/**
 * Selects a model by a key of the input, as `@Type` does with a discriminator. Unlike in `t.union`, the models need no
 * literal field for the key, and an unknown name selects the base model.
 * @example subTypes(() => Photo, { discriminator: { property: 'kind', subTypes: [{ name: 'tall', value: Portrait }] } })
 */
export function subTypes(getBase: () => TypeLike, options: SubTypeOptions): Type<Untyped> {
  const { property, subTypes: members } = options.discriminator;
  function withoutKey(input: unknown): unknown {
    if (options.keepDiscriminatorProperty === true || !isRecord(input)) return input;
    return Object.fromEntries(Object.entries(input).filter(([key]) => key !== property));
  }
  return t.lazy(() => {
    const named = members.filter(({ name }, index) => members.findIndex((other) => other.name === name) === index);
    // A tag must be a string, while class-transformer compares names of any type.
    const tags = new Map<unknown, string>(named.map(({ name }) => [name, String(name)]));
    let baseTag = 'default';
    while (tags.has(baseTag)) baseTag += '_';
    const choices = [...named, { name: baseTag, value: getBase() }].map(({ name, value }) =>
      t.tag(
        String(name),
        t.custom((handler) => ({ type: 'function-before', function: withoutKey, schema: handler(value) })),
      ),
    );
    const discriminator = (input: unknown): string => (isRecord(input) && tags.get(input[property])) || baseTag;
    return t.union(choices, { discriminator });
  });
}
