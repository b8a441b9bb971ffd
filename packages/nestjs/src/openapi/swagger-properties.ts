// What Swagger's decorators and CLI plugin have recorded about the properties of a model.
import type { Class } from 'modelith';
import { type FieldSchema, structureOf, unwrapSchema } from 'modelith/core';
import { ancestorsOf, isModelClass } from '../base/model-classes';
import { membersOf } from '../base/schemas';
import { getMetadata } from '../metadata/nest';
import { PLUGIN_FACTORY, PROPERTY, PROPERTY_NAMES } from '../metadata/swagger';

/** The options of `@ApiProperty()`, or what the CLI plugin has read from a property and its JSDoc comment. */
export interface PropertyDocumentation {
  readonly title?: string;
  readonly description?: string;
  readonly example?: unknown;
  readonly examples?: unknown;
  readonly deprecated?: boolean;
  readonly enumName?: string;
  readonly format?: string;
  readonly items?: { readonly format?: string };
}

function pluginPropertiesOf(owner: Class): Readonly<Record<string, object>> | undefined {
  const factory: unknown = Object.hasOwn(owner, PLUGIN_FACTORY) && Reflect.get(owner, PLUGIN_FACTORY);
  return typeof factory === 'function' ? (factory.call(owner) as Record<string, object>) : undefined;
}

/** Collects the documentation of a property. A subclass overrides its base, and a decorator overrides a comment. */
export function documentationOf(model: Class, name: string): PropertyDocumentation | undefined {
  const layers = ancestorsOf(model)
    .flatMap((owner) => [
      pluginPropertiesOf(owner)?.[name],
      Reflect.getOwnMetadata(PROPERTY, owner.prototype as object, name) as unknown,
    ])
    .filter((layer) => layer !== undefined);
  return layers.length === 0 ? undefined : (Object.assign({}, ...layers) as PropertyDocumentation);
}

/** Lists the properties of a class that have `@ApiProperty()`. Swagger puts a colon before each name. */
export const decoratedPropertiesOf = ({ prototype }: Class): string[] =>
  (getMetadata<string[]>(PROPERTY_NAMES, prototype as object) ?? []).map((name) => name.slice(1));

/**
 * Whether a field has `@ApiHideProperty()`. That decorator records nothing. Its only trace is that the CLI plugin has
 * read the class that declares the field, and has left the field out.
 */
export function isHiddenField(model: Class, name: string): boolean {
  const declaring = ancestorsOf(model).find((owner) => isModelClass(owner) && membersOf(owner)?.[name] !== undefined);
  return (
    declaring !== undefined &&
    // The plugin lists no getter, so a computed field is always left out.
    !(name in (declaring.prototype as object)) &&
    pluginPropertiesOf(declaring) !== undefined &&
    documentationOf(model, name) === undefined
  );
}

/** Whether a field accepts any value, or a list or record of any values, so that Swagger knows more about it. */
export function isUntyped({ schema }: FieldSchema): boolean {
  return unwrapSchema(schema).some((inner) => {
    const structure = structureOf(inner);
    if (structure.form === 'list') return structure.rest?.type === 'any';
    return structure.form === 'mapping' ? structure.values.type === 'any' : inner.type === 'any';
  });
}

/** Whether a property is documented as a file. It need not be a field, since `@UploadedFile()` may receive it. */
export function isBinaryProperty(model: Class, name: string): boolean {
  const { format, items } = documentationOf(model, name) ?? {};
  return (format ?? items?.format) === 'binary';
}

/** Whether the model's schema needs something that only Swagger can build: a named enum, a class or a file. */
export function needsSwaggerSchema(model: Class): boolean {
  const members = membersOf(model) ?? {};
  return (
    decoratedPropertiesOf(model).some((name) => isBinaryProperty(model, name)) ||
    Object.entries(members).some(([name, field]) => {
      const documentation = documentationOf(model, name);
      return documentation !== undefined && (documentation.enumName !== undefined || isUntyped(field));
    })
  );
}
