import { type Class, GenerateJsonSchema, type JsonSchema, omitFromJsonSchema } from 'modelith';
import type { FieldSchema, SchemaOf } from 'modelith/core';
import { isRecord } from '#shared';
import { ancestorsOf } from '../base/model-classes';
import { SCHEMA } from '../metadata/swagger';
import { COMPONENT_PREFIX } from './references';
import {
  decoratedPropertiesOf,
  documentationOf,
  isBinaryProperty,
  isHiddenField,
  isUntyped,
  type PropertyDocumentation,
} from './swagger-properties';

/** What Swagger has generated. */
export interface SwaggerSchemas {
  readonly byModel: ReadonlyMap<Class, JsonSchema>;
  readonly byName: ReadonlyMap<string, JsonSchema>;
}

function examplesOf({ example, examples }: PropertyDocumentation): unknown[] | undefined {
  if (Array.isArray(examples)) return examples as unknown[];
  // OpenAPI's named examples have the form `{ name: { summary, value } }`.
  if (isRecord(examples)) return Object.values(examples).map((named) => (isRecord(named) ? named.value : named));
  return example === undefined ? undefined : [example];
}

const valuesOf = (schema: JsonSchema | undefined): string =>
  JSON.stringify((schema?.enum as unknown[] | undefined)?.filter((value) => value !== null).sort());

/** Replaces an enum by a reference to Swagger's component of the same values, also in a list or a nullable type. */
function referToEnum(json: JsonSchema, name: string, component: JsonSchema): JsonSchema {
  const refer = (part: unknown): JsonSchema => referToEnum(part as JsonSchema, name, component);
  if (isRecord(json.items)) return { ...json, items: refer(json.items) };
  if (Array.isArray(json.anyOf)) return { ...json, anyOf: json.anyOf.map(refer) };
  if (valuesOf(json) !== valuesOf(component)) return json;
  return { ...json, type: undefined, enum: undefined, allOf: [{ $ref: COMPONENT_PREFIX + name }] };
}

/** Returns a generator that adds what Swagger knows about a model to its JSON Schema. What the model says is kept. */
export function createSwaggerAwareGenerator({ byModel, byName }: SwaggerSchemas): typeof GenerateJsonSchema {
  const propertyOf = (model: Class, name: string): JsonSchema | undefined =>
    ancestorsOf(model)
      .map((owner) => (byModel.get(owner)?.properties as Record<string, JsonSchema> | undefined)?.[name])
      .findLast(isRecord);

  return class extends GenerateJsonSchema {
    override modelSchema(schema: SchemaOf<'model'>): JsonSchema {
      const model = schema.class;
      const apiSchema = Reflect.getOwnMetadata(SCHEMA, model) as { description?: string }[] | undefined;
      const json = super.modelSchema(schema);
      const files = decoratedPropertiesOf(model).filter(
        (name) => !Object.hasOwn(schema.fields, name) && isBinaryProperty(model, name) && propertyOf(model, name),
      );
      const requiredFiles = files.filter((name) =>
        (byModel.get(model)?.required as string[] | undefined)?.includes(name),
      );
      return {
        description: apiSchema?.at(-1)?.description,
        ...json,
        properties: {
          ...(json.properties as object),
          ...Object.fromEntries(files.map((name) => [name, propertyOf(model, name)])),
        },
        ...(requiredFiles.length > 0 && { required: [json.required ?? [], requiredFiles].flat() }),
      };
    }

    protected override describeField(name: string, field: FieldSchema, model: Class | undefined): JsonSchema {
      if (model !== undefined && isHiddenField(model, name)) omitFromJsonSchema();
      let json = super.describeField(name, field, model);
      const documentation = model && documentationOf(model, name);
      if (documentation === undefined) return json;
      const { title, description, deprecated, enumName } = documentation;
      const documented = isUntyped(field) ? propertyOf(model!, name) : undefined;
      // Swagger writes a bare `{ type: 'object' }` for a type that it does not know.
      const isInformative =
        documented !== undefined &&
        (documented.type !== 'object' || 'properties' in documented || 'additionalProperties' in documented);
      if (isInformative) json = { ...json, ...documented };
      else if (enumName !== undefined && byName.has(enumName))
        json = referToEnum(json, enumName, byName.get(enumName)!);
      const keywords = Object.entries({ title, description, deprecated, examples: examplesOf(documentation) });
      return { ...Object.fromEntries(keywords.filter(([, value]) => value !== undefined)), ...json };
    }
  };
}
