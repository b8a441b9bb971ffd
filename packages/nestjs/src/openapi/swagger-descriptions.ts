import { type Class, GenerateJsonSchema, type JsonSchema } from 'modelith';
import type { FieldSchema, SchemaOf } from 'modelith/core';
import { isRecord } from '#shared';
import { ancestorsOf } from '../base/model-classes';
import { PLUGIN_FACTORY, PROPERTY, SCHEMA } from '../metadata/swagger';

/** The documentation in `@ApiProperty()`, or in the JSDoc comment that Swagger's CLI plugin has read. */
interface PropertyDocumentation {
  readonly title?: string;
  readonly description?: string;
  readonly example?: unknown;
  readonly examples?: unknown;
  readonly deprecated?: boolean;
}

/** Collects the documentation of a property. A subclass overrides its base, and a decorator overrides a comment. */
function documentationOf(model: Class, name: string): PropertyDocumentation {
  const layers = ancestorsOf(model).flatMap((owner) => {
    const factory: unknown = Object.hasOwn(owner, PLUGIN_FACTORY) && Reflect.get(owner, PLUGIN_FACTORY);
    const fromComments = typeof factory === 'function' ? (factory.call(owner) as Record<string, object>) : {};
    return [fromComments[name], Reflect.getOwnMetadata(PROPERTY, owner.prototype as object, name) as unknown];
  });
  return Object.assign({}, ...layers) as PropertyDocumentation;
}

function examplesOf({ example, examples }: PropertyDocumentation): unknown[] | undefined {
  if (Array.isArray(examples)) return examples as unknown[];
  // OpenAPI's named examples have the form `{ name: { summary, value } }`.
  if (isRecord(examples)) return Object.values(examples).map((named) => (isRecord(named) ? named.value : named));
  return example === undefined ? undefined : [example];
}

/** Adds the documentation that Swagger has for a model to its JSON Schema. What the model says itself is kept. */
export class SwaggerAwareGenerator extends GenerateJsonSchema {
  override modelSchema(schema: SchemaOf<'model'>): JsonSchema {
    const apiSchema = Reflect.getOwnMetadata(SCHEMA, schema.class) as { description?: string }[] | undefined;
    return { description: apiSchema?.at(-1)?.description, ...super.modelSchema(schema) };
  }

  protected override describeField(name: string, field: FieldSchema, model: Class | undefined): JsonSchema {
    const json = super.describeField(name, field, model);
    if (model === undefined) return json;
    const documentation = documentationOf(model, name);
    const { title, description, deprecated } = documentation;
    const keywords = Object.entries({ title, description, deprecated, examples: examplesOf(documentation) });
    return { ...Object.fromEntries(keywords.filter(([, value]) => value !== undefined)), ...json };
  }
}
