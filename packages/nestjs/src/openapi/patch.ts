import { Logger } from '@nestjs/common';
import type { JsonSchema, JsonSchemaMode, TypeLike } from 'modelith';
import { isObject, isRecord } from '#shared';
import { createErrorResponses, type ErrorResponses } from './error-responses';
import { Components } from './components';
import type { Document, Operation } from './document';
import { ROUTE_EXTENSION, type RouteDescription } from './route-description';
import type { ReferencedModel } from './referenced-models';
import { patchOperation } from './operation';
import { componentOf, mapReferences, reachableComponents } from './references';

/** Set on a patched document, so that patching it again does not log a warning. */
const PATCHED = Symbol.for('modelith.nestjs.patched');

/** An operation of the document together with the description of its route. */
interface DescribedOperation {
  readonly path: string;
  readonly operation: Operation;
  readonly route: RouteDescription;
}

function describedOperations({ paths, webhooks }: Document): DescribedOperation[] {
  return [...Object.entries(paths), ...Object.entries(webhooks ?? {})].flatMap(([path, item]) => {
    const { additionalOperations, ...standardOperations } = item as { additionalOperations?: object };
    return Object.values<unknown>({ ...standardOperations, ...additionalOperations }).flatMap((operation) => {
      const describe = isRecord(operation) ? operation[ROUTE_EXTENSION] : undefined;
      if (typeof describe !== 'function') return [];
      return { path, operation: operation as Operation, route: (describe as () => RouteDescription)() };
    });
  });
}

/** Lists every type that a route needs a schema for, with the mode: `validation` for input, `serialization` for output. */
function usesOf(route: RouteDescription, errorResponses: ErrorResponses): (readonly [TypeLike, JsonSchemaMode])[] {
  const inputs = route.parameters.filter(({ source }) => source !== 'custom');
  const outputs = [...route.responses, ...route.parameters.flatMap(({ options }) => errorResponses(options) ?? [])];
  return [
    ...inputs.map(({ type }) => [type, 'validation'] as const),
    ...outputs.map(({ type }) => [type, 'serialization'] as const),
    ...route.referencedModels.map(({ model, mode }) => [model, mode] as const),
  ];
}

const isEmpty = ({ properties }: JsonSchema): boolean => isObject(properties) && Object.keys(properties).length === 0;

/** Finds the placeholder components that Swagger generated for models, by component name. */
function findPlaceholders(
  described: readonly DescribedOperation[],
  schemas: ReadonlyMap<string, JsonSchema>,
): Map<string, ReferencedModel> {
  const placeholders = described
    .flatMap(({ route }) => route.referencedModels)
    .filter(
      ({ component, hasSwaggerProperties }) =>
        schemas.has(component) && (hasSwaggerProperties || isEmpty(schemas.get(component)!)),
    );
  return new Map(placeholders.map((referenced) => [referenced.component, referenced]));
}

/**
 * Adds the schemas of all routes' models to a document from @nestjs/swagger, in the document's OpenAPI version.
 * It requires `ModelithModule`. The document is modified in place and returned.
 * @example SwaggerModule.setup('docs', app, patchOpenApi(SwaggerModule.createDocument(app, config)));
 */
export function patchOpenApi<Given extends { openapi: string; paths: object }>(given: Given): Given {
  const document = given as Document;
  const described = describedOperations(document);
  if (described.length === 0) {
    if (!(PATCHED in document) && Object.keys(document.paths).length > 0) {
      new Logger('patchOpenApi').warn(
        'Nothing was added. Import ModelithModule.forRoot(), and pass the object that createDocument() returned, not a copy.',
      );
    }
    return given;
  }

  const swaggerSchemas = new Map(Object.entries(document.components?.schemas ?? {}));
  const placeholders = findPlaceholders(described, swaggerSchemas);
  const byModel = new Map([...placeholders].map(([name, { model }]) => [model, swaggerSchemas.get(name)!]));
  for (const name of placeholders.keys()) swaggerSchemas.delete(name);
  const errorResponses = createErrorResponses();
  const uses = described.flatMap(({ route }) => usesOf(route, errorResponses));
  const components = new Components(uses, document.openapi, { byModel, byName: swaggerSchemas });

  // Point the references to each placeholder at the model's real component, which may have a different name.
  const replacements = new Map<string, string>();
  for (const [name, { model, mode }] of placeholders) {
    const schema = components.schemaOf(model, mode);
    const replacement = componentOf(schema.$ref);
    if (replacement === undefined) swaggerSchemas.set(name, schema);
    replacements.set(name, replacement ?? name);
  }
  const { paths, webhooks, components: shared } = document;
  const parts = {
    paths,
    ...(webhooks && { webhooks }),
    components: { ...shared, schemas: Object.fromEntries(swaggerSchemas) },
  };
  const copy = mapReferences(parts, (name) => replacements.get(name) ?? name);

  const modelComponents = new Set(replacements.values());
  // Swagger writes `{ type: 'string' }` for an `@ApiBody()` without a type, so that counts as a placeholder too.
  const isPlaceholder = (schema: JsonSchema | undefined): boolean =>
    schema === undefined ||
    (schema.type === 'string' && Object.keys(schema).length === 1) ||
    modelComponents.has(componentOf(((schema.items ?? schema) as JsonSchema).$ref) ?? '');
  describedOperations({ ...document, ...copy }).forEach(({ path, operation }, index) => {
    Reflect.deleteProperty(operation, ROUTE_EXTENSION);
    patchOperation(operation, path, described[index]!.route, { components, errorResponses, isPlaceholder });
  });

  // Add only the components that are referenced. A model that was expanded into parameters does not need one.
  const kept = reachableComponents(
    [copy, [...placeholders.values()].map(({ model, mode }) => components.schemaOf(model, mode))],
    components.definitions,
  );
  for (const [name, schema] of components.definitions) if (kept.has(name)) copy.components.schemas[name] = schema;
  return Object.defineProperty(Object.assign(given, copy), PATCHED, { value: true, configurable: true });
}
