import { locationOf, type Part, type SchemaNode } from '../source/schema-node';
import { JSON_TYPE, type Message } from './bodies';
import type { Operation } from './operations';
import { PartReader } from './parts';

/** The end of the class's name for each location of parameters. `formData` is Swagger 2.0's form body. */
const GROUPS = new Map([
  ['path', 'Path'],
  ['query', 'Query'],
  ['header', 'Headers'],
  ['cookie', 'Cookies'],
  ['formData', 'Request'],
]);

/** The locations of a parameter that stands for a whole body (Swagger 2.0) or a whole query (OpenAPI 3.2). */
const WHOLES = new Map([
  ['body', 'Request'],
  ['querystring', 'Query'],
]);

/** By OpenAPI's `style` and Swagger's `collectionFormat`. */
const SEPARATORS = new Map<unknown, string>([
  ...Object.entries({ form: ',', simple: ',', spaceDelimited: ' ', pipeDelimited: '|' }),
  ...Object.entries({ csv: ',', ssv: ' ', tsv: '\t', pipes: '|' }),
]);

const styleOf = ({ value }: Part): unknown =>
  value.style ?? (value.in === 'query' || value.in === 'cookie' ? 'form' : 'simple');

/** What stands between the items of a list, or `undefined` if the parameter is repeated for each item. */
function separatorOf(parameter: Part): string | undefined {
  const { document, value } = parameter;
  if (document.dialect.isSwagger) return SEPARATORS.get(value.collectionFormat ?? 'csv');
  const style = styleOf(parameter);
  const isRepeated = style !== 'simple' && (value.explode ?? style === 'form') === true;
  return isRepeated || 'content' in value ? undefined : SEPARATORS.get(style);
}

function schemaOf(reader: PartReader, parameter: Part): SchemaNode | undefined {
  const { document, pointer, value } = parameter;
  if (document.dialect.isSwagger && value.in !== 'body') return reader.schemas.nodeAt(document, pointer);
  const [[, holder] = ['', parameter]] = reader.children(reader.child(parameter, 'content'));
  return reader.schemaAt(holder, 'schema');
}

/** A parameter's schema as it is written. A broken reference is reported when it is converted, so not here. */
const writtenSchemaOf = ({ schemas }: PartReader, parameter: Part): Part['value'] =>
  new PartReader(schemas).child(parameter, 'schema')?.value ?? {};

/** Whether the properties of an object are sent as query parameters of their own, as Spring's `Pageable` is. */
function isSpread(reader: PartReader, parameter: Part): boolean {
  const { in: location, style = 'form', explode = true, required } = parameter.value;
  if (location !== 'query' || style !== 'form' || explode !== true) return false;
  const schema = writtenSchemaOf(reader, parameter);
  // The object's own rules must not apply to the other parameters, or to a query that omits it.
  return (
    'properties' in schema && !('additionalProperties' in schema) && (required === true || !('required' in schema))
  );
}

/** Warns if a field cannot read the parameter as it is sent, as in `;id=5`, `.5` or `color=R,100,G,200`. */
function checkStyle(reader: PartReader, parameter: Part): void {
  const style = styleOf(parameter);
  const schema = writtenSchemaOf(reader, parameter);
  const isFlatObject = (schema.type === 'object' || 'properties' in schema) && style !== 'deepObject';
  if (isFlatObject || style === 'matrix' || style === 'label')
    reader.warnings.add(
      `${locationOf(parameter)}: models do not read this parameter in the style "${String(style)}". Decode it first.`,
    );
}

/** Combines parameters, by name, into the schema of one object. */
function objectOf(reader: PartReader, operation: Operation, all: readonly [string, Part][]): SchemaNode {
  const spread = all.filter(([, part]) => isSpread(reader, part));
  const parts = all.filter((entry) => !spread.includes(entry));
  const properties = parts.map(([name, part]) => {
    const schema = schemaOf(reader, part);
    const { description, deprecated } = part.value;
    checkStyle(reader, part);
    const isJson = reader.children(reader.child(part, 'content')).some(([type]) => JSON_TYPE.test(type));
    const parameter = { isHeader: part.value.in === 'header', isJson, separator: separatorOf(part) };
    const more = { raw: { description, deprecated }, parameter };
    return [name, reader.schemas.derive(part, { allOf: schema ? [schema] : [] }, more)] as const;
  });
  const required = parts.filter(([, { value }]) => value.required === true || value.in === 'path');
  return reader.schemas.derive(operation, {
    type: ['object'],
    allOf: spread.map(([, part]) => schemaOf(reader, part)!),
    properties: new Map(properties),
    required: required.map(([name]) => name),
  });
}

/** The schemas of an operation's parameters: one for each location. */
export function parametersOf(reader: PartReader, operation: Operation): Message[] {
  const byLocation = new Map<string, Map<string, Part>>();
  for (const [, parameter] of operation.parameterLists.flatMap((list) => reader.children(list))) {
    const [name, location] = [parameter.value.name, String(parameter.value.in)];
    if (typeof name !== 'string' || !(GROUPS.has(location) || WHOLES.has(location))) {
      reader.skip(parameter, 'a parameter needs a "name", and a known location in "in"');
      continue;
    }
    // The operation's own parameter comes later, and replaces the path's of the same name.
    byLocation.set(location, (byLocation.get(location) ?? new Map<string, Part>()).set(name, parameter));
  }
  return [...byLocation].flatMap(([location, parameters]): Message[] => {
    const name = `${operation.name} ${GROUPS.get(location) ?? WHOLES.get(location)!}`;
    const node = WHOLES.has(location)
      ? schemaOf(reader, [...parameters.values()].at(-1)!)
      : objectOf(reader, operation, [...parameters]);
    return node === undefined ? [] : [{ name, node, use: location === 'formData' ? 'multipart' : 'request' }];
  });
}
