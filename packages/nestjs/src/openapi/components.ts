import { type JsonSchema, type JsonSchemaMode, modelsJsonSchema, type TypeLike } from 'modelith';
import { componentOf, mapReferences, COMPONENT_PREFIX } from './references';
import { createSwaggerAwareGenerator, type SwaggerSchemas } from './swagger-descriptions';

/**
 * The JSON Schemas of all types in one OpenAPI document. They are generated together, so that their names are unique.
 */
export class Components {
  readonly definitions = new Map<string, JsonSchema>();
  readonly #schemas = { validation: new Map<TypeLike, JsonSchema>(), serialization: new Map<TypeLike, JsonSchema>() };

  /** A model that has the name of one of Swagger's own components gets the suffix `Model`. */
  constructor(uses: readonly (readonly [TypeLike, JsonSchemaMode])[], version: string, swagger: SwaggerSchemas) {
    const takenNames = swagger.byName;
    const target = version.startsWith('3.0') ? 'openapi-3.0' : 'openapi-3.1';
    const { schemas, definitions } = modelsJsonSchema(uses, {
      target,
      schemaGenerator: createSwaggerAwareGenerator(swagger),
      refTemplate: `${COMPONENT_PREFIX}{model}`,
    });
    const rename = (name: string): string => {
      if (!Object.hasOwn(definitions, name) || !takenNames.has(name)) return name;
      let candidate = `${name}Model`;
      while (takenNames.has(candidate) || Object.hasOwn(definitions, candidate)) candidate += '_';
      return candidate;
    };
    for (const [name, schema] of Object.entries(definitions))
      this.definitions.set(rename(name), mapReferences(schema, rename));
    uses.forEach(([type, mode], index) => this.#schemas[mode].set(type, mapReferences(schemas[index]!, rename)));
  }

  schemaOf(type: TypeLike, mode: JsonSchemaMode): JsonSchema {
    return this.#schemas[mode].get(type)!;
  }

  /** Returns the underlying schema, following references and unwrapping a nullable `anyOf` or a one-member `allOf`. */
  resolve(schema: JsonSchema): JsonSchema {
    const name = componentOf(schema.$ref);
    if (name !== undefined) return this.resolve(this.definitions.get(name) ?? {});
    const members = ((schema.allOf ?? schema.anyOf ?? []) as JsonSchema[]).filter(({ type }) => type !== 'null');
    return members.length === 1 ? this.resolve(members[0]!) : schema;
  }
}
