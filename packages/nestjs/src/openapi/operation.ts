import type { JsonSchema } from 'modelith';
import type { ErrorResponses } from './error-responses';
import { type InputKey, inputKeysOf } from '../requests/input-keys';
import { isWholeBody } from '../requests/parameter';
import type { Components } from './components';
import type { Content, Operation, ParameterObject } from './document';
import type { DescribedParameter, RouteDescription } from './route-description';

/** The state shared by all operations of the document that is being patched. */
export interface PatchContext {
  readonly components: Components;
  readonly errorResponses: ErrorResponses;
  /** Whether a schema that Swagger generated carries no information, so that the model's schema can replace it. */
  readonly isPlaceholder: (schema: JsonSchema | undefined) => boolean;
}

/** Sets the schema of each media type, and keeps whatever else the user documented there, such as examples. */
function withSchema(content: Content | undefined, mediaTypes: readonly string[], schema: JsonSchema): Content {
  const entries = (content ? Object.keys(content) : mediaTypes).map((type) => [type, { ...content?.[type], schema }]);
  return Object.fromEntries(entries) as Content;
}

/** Replaces the `application/json` that Swagger assumes for a body, which cannot carry files. */
const withMediaTypes = (content: Content | undefined, mediaTypes: readonly string[]): Content =>
  Object.fromEntries(mediaTypes.map((type) => [type, content?.[type] ?? Object.values(content ?? {})[0] ?? {}]));

/** OpenAPI's styles for a list in one query value. With any other separator, a client repeats the name instead. */
const LIST_STYLES = new Map([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

function parameterObject(
  name: string,
  key: InputKey | undefined,
  location: string,
  schema: JsonSchema,
  required: boolean,
  components: Components,
): ParameterObject {
  const { description, deprecated } = schema;
  const isNested = location === 'query' && components.resolve(schema).type === 'object';
  const listStyle = location === 'query' ? LIST_STYLES.get(key?.separator ?? '') : undefined;
  return {
    name: location === 'header' ? (key?.header ?? name) : name,
    in: location,
    required: required || location === 'path',
    ...(description !== undefined && { description }),
    ...(deprecated !== undefined && { deprecated }),
    ...(isNested && { style: 'deepObject', explode: true }),
    ...(listStyle !== undefined && { style: listStyle, explode: false }),
    schema,
  };
}

/** Describes a query, path, header or cookie parameter. A model becomes one OpenAPI parameter per field. */
function parameterObjects(
  { type, source, name, isRequired }: DescribedParameter,
  components: Components,
): ParameterObject[] {
  if (source === 'body' || source === 'custom') return [];
  const schema = components.schemaOf(type, 'validation');
  const keys = inputKeysOf({ type, name });
  if (name !== undefined) return [parameterObject(name, keys.get(name), source, schema, isRequired, components)];
  const { properties, required = [] } = components.resolve(schema) as {
    properties?: Record<string, JsonSchema>;
    required?: string[];
  };
  // A union or a record has no fixed list of keys. OpenAPI describes such a query as one exploded object.
  if (properties === undefined)
    return source === 'query' ? [{ name: 'query', in: source, style: 'form', explode: true, schema }] : [];
  return Object.entries(properties).map(([key, property]) =>
    parameterObject(key, keys.get(key), source, property, required.includes(key), components),
  );
}

const identityOf = ({ name, in: location }: ParameterObject): string =>
  `${location} ${location === 'header' ? name.toLowerCase() : name}`;

/**
 * Adds the route's parameters. Where `@ApiQuery` or a similar decorator already describes one, its description and
 * examples are kept, but `schema` and `required` come from the model.
 */
function patchParameters(
  operation: Operation,
  path: string,
  route: RouteDescription,
  { components }: PatchContext,
): void {
  const parameters = [...(operation.parameters ?? [])];
  for (const generated of route.parameters.flatMap((parameter) => parameterObjects(parameter, components))) {
    // A handler can serve several paths, and this path may not contain the parameter.
    if (generated.in === 'path' && !path.includes(`{${generated.name}}`)) continue;
    const index = parameters.findIndex(
      (other) => other.in !== undefined && identityOf(other) === identityOf(generated),
    );
    if (index < 0) parameters.push(generated);
    else if (parameters[index]!.content === undefined)
      parameters[index] = {
        ...generated,
        ...parameters[index],
        required: generated.required,
        schema: generated.schema,
      };
  }
  operation.parameters = parameters;
}

function patchBody(operation: Operation, route: RouteDescription, { components, isPlaceholder }: PatchContext): void {
  const bodies = route.parameters.filter(({ source }) => source === 'body');
  const content = operation.requestBody?.content;
  if (bodies.length === 0 || !Object.values(content ?? {}).every(({ schema }) => isPlaceholder(schema))) return;
  const schemaOf = ({ type }: DescribedParameter): JsonSchema => components.schemaOf(type, 'validation');
  const acceptsEmptyObject = (schema: JsonSchema): boolean => {
    const { properties, required } = components.resolve(schema);
    return properties !== undefined && required === undefined;
  };
  const parts = bodies.filter(({ name }) => name === undefined).map(schemaOf);
  const picked = bodies.filter(({ name }) => name !== undefined);
  if (picked.length > 0) {
    const properties = Object.fromEntries(picked.map((body) => [body.name!, schemaOf(body)]));
    const required = [...new Set(picked.filter(({ isRequired }) => isRequired).map(({ name }) => name))];
    parts.push({ type: 'object', properties, ...(required.length > 0 && { required }) });
  }
  operation.requestBody = {
    ...operation.requestBody,
    required: bodies.some((body) => body.isRequired && !(isWholeBody(body) && acceptsEmptyObject(schemaOf(body)))),
    content: withSchema(
      route.hasUploads ? withMediaTypes(content, route.consumes) : content,
      route.consumes,
      parts.length === 1 ? parts[0]! : { allOf: parts },
    ),
  };
}

function patchResponses(
  operation: Operation,
  route: RouteDescription,
  { components, errorResponses }: PatchContext,
): void {
  const responses = { ...operation.responses };
  for (const { status, type, isArray } of route.responses) {
    const items = components.schemaOf(type, 'serialization');
    const content = withSchema(responses[status]?.content, route.produces, isArray ? { type: 'array', items } : items);
    responses[status] = { description: '', ...responses[status], content };
  }
  for (const { status, type } of route.parameters.flatMap(({ options }) => errorResponses(options) ?? [])) {
    const content = withSchema(undefined, ['application/json'], components.schemaOf(type, 'serialization'));
    responses[status] = { description: 'The request is invalid.', content, ...responses[status] };
  }
  operation.responses = responses;
}

/** Writes a route's parameters, body and responses into its operation. */
export function patchOperation(
  operation: Operation,
  path: string,
  route: RouteDescription,
  context: PatchContext,
): void {
  patchParameters(operation, path, route, context);
  patchBody(operation, route, context);
  patchResponses(operation, route, context);
}
