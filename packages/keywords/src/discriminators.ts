// OpenAPI's `discriminator`, for unions and for parent schemas.
import { BaseModel, type CoreSchema, type CoreSchemaHandler, getCoreSchema, toCamel, type TypeLike } from 'modelith';
import { isPlainObject } from '#shared';
import { propertyOf } from './json-data';

/**
 * A discriminator function that reads a union's tag from a key of the input, like OpenAPI's `discriminator`.
 * @example t.union([t.tag('cat', Cat), t.tag('dog', Dog)], { discriminator: tagAt('pet_type') })
 */
export function tagAt(key: string): (input: unknown) => string | undefined {
  function discriminator(input: unknown): string | undefined {
    if (input instanceof BaseModel) return Reflect.get(input, propertyOf(input, key) ?? key) as string | undefined;
    if (!isPlainObject(input)) return undefined;
    // `modelCreate` takes property names instead of aliases.
    return [key, toCamel(key)].filter((name) => Object.hasOwn(input, name)).map((name) => input[name] as string)[0];
  }
  // Error messages show the name of the function.
  return Object.defineProperty(discriminator, 'name', { value: key });
}

/** Options of `Subtypes`. */
export interface SubtypesOptions {
  /** Whether a value that its subtype rejects is validated as the model itself, as in JSON Schema. */
  readonly fallBack?: boolean;
}

type SchemaHook = (this: TypeLike, handler: CoreSchemaHandler) => CoreSchema;

/**
 * Lets a key of the input select a subclass, which then validates and dumps the value wherever the model is expected.
 * With any other tag, the model itself does.
 * @example \@Subtypes('kind', () => ({ card: Card, invoice: Invoice }))
 */
export function Subtypes(
  key: string,
  subtypes: () => Readonly<Record<string, TypeLike>>,
  { fallBack = false }: SubtypesOptions = {},
): (model: abstract new () => object, context?: ClassDecoratorContext) => void {
  const readTag = tagAt(key);
  return (model) => {
    // This may be the hook of `Keywords`, which must still apply to the model and its subclasses.
    const inner = Reflect.get(model, getCoreSchema) as SchemaHook | undefined;

    const coreSchema: SchemaHook = function (handler) {
      const own = inner === undefined ? handler(this) : inner.call(this, handler);
      if (this !== model) return own;
      const byTag = new Map(Object.entries(subtypes()));
      let ownTag = model.name;
      while (byTag.has(ownTag)) ownTag += '_';

      function discriminator(input: unknown): string {
        // An instance has its class already, whatever its tag says.
        if (input instanceof model)
          return [...byTag].find(([, type]) => typeof type === 'function' && input instanceof type)?.[0] ?? ownTag;
        const tag = readTag(input);
        return tag !== undefined && byTag.has(tag) ? tag : ownTag;
      }

      const choices = [...byTag].map(([tag, type]): CoreSchema => {
        const subtype = handler(type);
        return fallBack ? { type: 'union', choices: [subtype, own], mode: 'leftToRight', tag } : { ...subtype, tag };
      });
      return {
        type: 'tagged-union',
        choices: [...choices, { ...own, tag: ownTag }],
        discriminator,
        // A `oneOf` would be wrong, because each value of a subtype also matches the model.
        metadata: { jsonSchema: (_, generate) => generate(own) },
      };
    };
    Object.defineProperty(model, getCoreSchema, { value: coreSchema, configurable: true });
  };
}
